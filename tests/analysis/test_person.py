import pytest

from analysis.errors import InputError
from analysis.person.profile import Profile, complete, estimate_vo2max


def test_vo2max_follows_jackson_and_caps_the_activity_class():
    assert estimate_vo2max(40, "male", 25, 5) == pytest.approx(42.865)
    assert estimate_vo2max(40, "female", 25, 10) == pytest.approx(35.72)


def test_maximum_rate_is_raised_by_a_measured_one_and_overridden_by_the_coach():
    assert complete(Profile(age=40), 50, 150).max_hr == 184
    assert complete(Profile(age=40), 50, 191).max_hr == 191
    assert complete(Profile(age=40, max_hr=175), 50, 191).max_hr == 175


def test_resting_rate_is_the_lower_of_this_and_earlier_unless_overridden():
    assert complete(Profile(earlier_resting_hr=47), 50, None).resting_hr == 47
    assert complete(Profile(earlier_resting_hr=55), 50, None).resting_hr == 50
    assert complete(Profile(resting_hr=58, earlier_resting_hr=47), 50, None).resting_hr == 58


def test_defaults_are_named():
    person = complete(Profile(age=30, sex="male", activity_class=0), 50, None)
    assert person.notes == ("The profile is incomplete. Assumed: height 178 cm, weight 78 kg.",)
    assert "age" not in person.estimated
    assert "resting_hr" in person.estimated


@pytest.mark.parametrize(
    ("weight_kg", "noted"), [(68, True), (69, False), (119, False), (120, True)]
)
def test_an_extreme_bmi_gets_a_note(weight_kg, noted):
    notes = complete(Profile(height_cm=200, weight_kg=weight_kg), 50, None).notes
    assert any("BMI" in note for note in notes) == noted


@pytest.mark.parametrize(
    "values", [{"age": -1}, {"age": float("nan")}, {"height_cm": 1.8}, {"sex": "x"}]
)
def test_an_impossible_value_is_refused(values):
    with pytest.raises(InputError, match="must be"):
        Profile(**values)


def test_a_maximum_below_the_resting_rate_is_refused():
    with pytest.raises(InputError, match="above the resting"):
        complete(Profile(resting_hr=100, max_hr=90), 50, None)
