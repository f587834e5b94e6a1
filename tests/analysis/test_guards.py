"""The guards lower a light or a reliability, and leave the matrix's answer alone."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.coaching.points import strengths, suggestions
from analysis.days.contexts import Origin, Segment
from analysis.editing import diary
from analysis.errors import ProtocolError
from analysis.explanation.improvement import smallest_improvement
from analysis.person.profile import EarlierRate, Profile, complete
from analysis.pipeline import analyse, assess
from analysis.protocol.model import Light
from analysis.protocol.parsing import default_protocol, default_text, parse_protocol
from analysis.scoring.mean_day import held_to_middle_day, middle_light
from analysis.scoring.reliability import Circumstances
from analysis.scoring.score import score_day
from tests import released
from tests.builders import WORKED_EXAMPLE, at, hours

CLEAN = Circumstances(2, 2, 24)
LIGHTS = {"g": Light.GREEN, "y": Light.YELLOW, "r": Light.RED, "-": Light.GREY}


def scored(circumstances=CLEAN, protocol=None, **variables):
    return score_day(WORKED_EXAMPLE | variables, circumstances, (), protocol or default_protocol())


def again(assessment, inputs):
    return assess(assessment.signals, inputs, assessment.protocol)


@pytest.mark.parametrize(
    ("days", "middle"),
    [
        ("ygg", "g"),
        ("yyg", "y"),
        ("gy", "y"),
        ("grr", "r"),
        ("g-y-g", "g"),
        ("g--r", "r"),
        ("--", ""),
    ],
)
def test_the_middle_day_leaves_grey_aside_and_is_the_worse_of_two(days, middle):
    assert middle_light([LIGHTS[day] for day in days]) == LIGHTS.get(middle)


def test_the_overall_light_and_its_words_follow_the_middle_day(demo):
    result = again(demo, diary.set_night(demo, demo.days[2], hours(74.5, 77)))
    score = result.summary.score
    assert [day.score.light for day in result.days] == ["green", "yellow", "yellow"]
    assert (score.state.light, score.light, score.guards[0]) == ("green", "yellow", "middle_day")
    told = next(
        day for day in result.days if day.score.feedback.headline == score.feedback.headline
    )
    assert (told.score.light, told.score.feedback.advice) == ("yellow", score.feedback.advice)
    assert f"2 of 3 had this light or a worse one. Day {told.number}" in score.feedback.text
    assert smallest_improvement(result, result.summary) is None
    assert "sleep_length" not in [point.key for point in strengths(result)]
    assert ("short_night", 150) in [(point.key, point.value) for point in suggestions(result)]


def test_a_mean_that_fits_no_state_does_not_hide_red_days():
    protocol = default_protocol()
    grey = replace(scored(), light=Light.GREY, state=protocol.unidentified)
    red = replace(scored(), light=Light.RED)
    assert held_to_middle_day(grey, [red, scored(), red], protocol).light == "red"
    assert held_to_middle_day(grey, [scored(), scored(), red], protocol).light == "grey"


def test_the_overall_reliability_is_at_most_the_days_mean(demo):
    drinks = tuple(Segment("alcohol", hours(h, h), Origin.DIARY, 9) for h in (21, 45, 69))
    result = again(demo, replace(demo.inputs, segments=(*demo.inputs.segments, *drinks)))
    reliability = result.summary.score.reliability
    assert (
        reliability.score == int(np.mean([day.score.reliability.score for day in result.days])) < 60
    )
    assert sum(entry.points for entry in reliability.entries) == reliability.score
    assert sum(result.weights) == pytest.approx(1)


@pytest.mark.parametrize(("night", "light"), [(2.5, "yellow"), (5.49, "yellow"), (5.5, "green")])
def test_a_short_night_is_never_green(night, light):
    score = scored(sleep_hours=night, day_recovery_pct=35)
    assert (score.state.number, score.light) == (1, light)
    assert score.feedback.headline == {"yellow": "Short night", "green": "Good recovery"}[light]


def test_an_unreliable_green_loses_its_words_too():
    score = scored(Circumstances(30, 2, 24))
    assert (score.state.number, score.light) == (1, "yellow")
    assert score.feedback.headline == "Uncertain result"
    assert not set(score.feedback.advice) & set(score.state.advice)


def test_a_light_that_two_beats_would_change_is_at_most_moderately_reliable(demo):
    def at_rest(rate):
        return again(
            demo, replace(demo.inputs, profile=replace(demo.inputs.profile, resting_hr=rate))
        )

    days = {rate: (*(result := at_rest(rate)).days, result.summary) for rate in range(40, 60, 2)}
    seen = set()
    for rate in range(42, 58, 2):
        for lower, day, higher in zip(days[rate - 2], days[rate], days[rate + 2], strict=True):
            changes = {lower.score.light, higher.score.light} != {day.score.light}
            says_so = any("2 beats a minute" in reason for reason in day.score.reliability.reasons)
            assert says_so == changes
            assert day.score.reliability.score <= (59 if changes else 100)
            seen.add((changes, day.score.reliability.grade))
    assert {(True, "moderate"), (False, "good")} <= seen


def test_a_detected_night_does_not_end_in_a_long_gap(demo):
    recording = demo.signals.recording
    lost = (recording.times_s > at(29)) & (recording.times_s < at(33))
    day = analyse(replace(recording, rr_ms=np.where(lost, 0, recording.rr_ms), motion=None)).days[0]
    assert day.night.period.end_s == pytest.approx(at(29), abs=120)


def test_a_night_that_runs_into_a_gap_is_not_held_against_the_client(demo):
    recording = demo.signals.recording
    lost = (recording.times_s > at(22.5)) & (recording.times_s < at(25.5))
    result = analyse(replace(recording, rr_ms=np.where(lost, 0, recording.rr_ms)))
    day = result.days[0]
    assert day.night.period.start_s == pytest.approx(at(25.5), abs=120)
    assert "partial_night" in day.score.guards
    assert "short_night" not in [point.key for point in suggestions(result)]


@pytest.mark.parametrize(
    ("variables", "untrue"),
    [
        ({"awake_recovery_min": 10, "sleep_hours": 8}, "moments of rest"),
        ({"sleep_recovery_pct": 53}, "recovered well"),
        ({"resources_restored": False}, "in balance"),
    ],
)
def test_a_state_does_not_say_what_the_figures_deny(variables, untrue):
    state = default_protocol().state(1)
    assert untrue in state.feedback_for(WORKED_EXAMPLE).text
    assert untrue not in state.feedback_for(WORKED_EXAMPLE | variables).text


def test_a_protocol_of_the_first_release_gets_every_safeguard():
    old, new = parse_protocol(released.text("protocol.toml"), "old"), default_protocol()
    assert replace(old, version=new.version, fingerprint=new.fingerprint) == new


def test_so_does_a_translated_one_but_it_keeps_its_own_words():
    text = released.text("protocol.toml")
    for english, finnish in (
        ("I feel stressed.", "Olen stressaantunut."),
        ("Exhaustion or deviant physiology", "Uupumus"),
        ("Load and recovery are in balance.", "Tasapainossa."),
    ):
        text = text.replace(english, finnish)
    protocol = parse_protocol(text, "ours")
    assert [s.number for s in protocol.statements if s.topic == "stress"] == [5]
    assert [state.name for state in protocol.states if state.refer] == ["Uupumus"]
    assert "Tasapainossa" in scored(protocol=protocol, resources_restored=False).feedback.text


def test_a_practice_can_move_a_guard_or_turn_it_off():
    def light(entry):
        text = f"{released.text('protocol.toml')}\n[guards.short_night]\n{entry}"
        return scored(
            protocol=parse_protocol(text, "ours"), sleep_hours=5, day_recovery_pct=35
        ).light

    assert [light(e) for e in ("", "under_hours = 4.5", "active = false")] == [
        "yellow",
        "green",
        "green",
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("under_hours = 5.5", "under_hour = 5.5", "short_night: the key 'under_hour'"),
        ("resting_bpm = 2", "resting_bpm = 20", "at most 5"),
        ("[guards.days_mean]", "[guards.day_mean]", "'day_mean' is not known"),
        ("severe = -80", "severe = 80", "-100 to 0"),
        ("refer = true", 'refer = "yes"', "true or false"),
        ('topic = "stress"', 'topic = "sleep"', "topic 'sleep'"),
        (
            '{ exercise_hours = "x <= 2" }',
            '{ exercise = "x <= 2" }',
            "no variable named 'exercise'",
        ),
    ],
)
def test_a_faulty_entry_is_named(old, new, cause):
    with pytest.raises(ProtocolError, match=cause):
        parse_protocol(default_text().replace(old, new), "ours")


@pytest.mark.parametrize(
    ("earlier", "resting_hr", "note"),
    [
        ((46,), 46, "is from"),
        ((45,), 45, "is from"),
        ((39,), 50, "too far"),
        ((39, 48, 47), 47, "too far"),
    ],
)
def test_an_earlier_resting_rate_is_borrowed_only_within_five_beats(earlier, resting_hr, note):
    person = complete(Profile(earlier_rates=tuple(map(EarlierRate, earlier))), 50, None)
    assert person.resting_hr == resting_hr
    assert note in person.notes[-1]


def test_sleeping_too_little_does_not_disagree_with_a_short_night():
    variables = WORKED_EXAMPLE | {"sleep_hours": 4, "day_recovery_pct": 35}
    score = score_day(variables, CLEAN, (*[None] * 7, 1, None, None), default_protocol())
    assert (score.contradictions, score.disagreements) == ((8,), ())
