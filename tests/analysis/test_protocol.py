import pytest

from analysis.errors import ProtocolError
from analysis.pipeline import assess
from analysis.protocol.parsing import default_protocol, default_text, parse_protocol
from analysis.scoring.reliability import Circumstances
from analysis.scoring.score import score_day
from tests.builders import WORKED_EXAMPLE

FIRST_STATE = 'name = "Good recovery"\n'


def edited(old="", new="", more=""):
    assert old in default_text()
    return parse_protocol(default_text().replace(old, new, 1) + more, "ours.toml")


def scored(protocol, answers=(), **changes):
    return score_day({**WORKED_EXAMPLE, **changes}, Circumstances(0, 0, 24), answers, protocol)


def line(name, low, high):
    return (
        f'\n[variables."{name}"]\nline = [{{at = {low}, points = [0, 0, 0, 0, 0, 0, 0, 0]}},'
        f"{{at = {high}, points = [0, 40, 0, 0, 0, 0, 0, 0]}}]\n"
    )


def test_a_line_interpolates_and_is_level_beyond_its_ends():
    protocol = edited(more=line("minutes_to_recovery", 10, 30))
    points = [scored(protocol, minutes_to_recovery=m).matches.points[1] for m in (0, 15, 99)]
    assert points == [18, 28, 58]
    assert scored(protocol, minutes_to_recovery=0).matches.max_points[1] == 68


def test_a_threshold_at_the_maximum_needs_every_variable():
    protocol = edited(FIRST_STATE, FIRST_STATE + "least_match_pct = 100\n")
    assert scored(protocol).state.number == 2
    best = {"night_stress_balance": 60, "night_rmssd_ms": 50, "awake_recovery_min": 70}
    assert scored(protocol, **best, day_recovery_pct=35).state.number == 1


def test_answers_change_the_state_only_where_the_protocol_says_so():
    stressed = (3, 3, 3, 3, 5, 3, 3, 4, 3, 4)
    assert scored(default_protocol(), stressed).state.number == 1
    ruling = edited(FIRST_STATE, FIRST_STATE + "ruled_out_by = [5]\n")
    assert scored(ruling, stressed).state.number == 2
    assert scored(edited(more=line("answer_5", 1, 5)), stressed).state.number == 2


def test_any_measure_of_any_context_can_score(demo_signals, demo_inputs):
    protocol = edited(more=line("stress_pct@work", 0, 100))
    day = assess(demo_signals, demo_inputs, protocol).days[0]
    assert day.variables["stress_pct@work"] == day.measures["work"].stress_pct > 50
    assert day.score.matches.by_variable["stress_pct@work"][1] > 20


def test_the_fingerprint_follows_content_and_not_comments():
    assert edited(more="# a remark\n").fingerprint == default_protocol().fingerprint
    assert edited("good_from = 60", "good_from = 61").fingerprint != default_protocol().fingerprint


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format = 1", "format = 2", "has format 2"),
        ("format = 1", "format = ", "not valid TOML"),
        ('"x > 50"', '"x > 51"', "night_stress_balance: no band holds the value 51"),
        ('"x > 50"', '"x >= 50"', "both hold 50"),
        ('"x > 50"', '"__import__(1)"', "is no condition"),
        ("[  3,   3,   2,", "[  3,   2,", "7 points for 8 states"),
        ("[  3,   3,   2,", "[  nan, 3,   2,", "a number is expected"),
        ("variables.sleep_hours", "variables.sleep_hour", "no variable named 'sleep_hour'"),
        ("variables.sleep_hours", 'variables."hours@gym"', "'gym' in the list of contexts"),
        ('light = "green"', 'light = "blue"', "state 1: the light 'blue'"),
        (FIRST_STATE, FIRST_STATE + "least_match = 5\n", "'least_match' is not known"),
        (FIRST_STATE, "", "state 1: 'name' is missing"),
        ('{ 4 = "x > 2"', '{ 11 = "x > 2"', "no statement 11"),
    ],
)
def test_a_faulty_protocol_is_refused_with_the_place(old, new, cause):
    with pytest.raises(ProtocolError, match=f"Cannot use ours.toml.*{cause}"):
        edited(old, new)
