"""The whole analysis on simulated days. This proves the plumbing, not the accuracy."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.assessment import Inputs
from analysis.body_states.classify import BodyState
from analysis.days.contexts import Origin, Segment
from analysis.days.names import STANDARD
from analysis.pipeline import analyse, assess
from tests.builders import hours, recording_of, sinus


def test_the_demo_has_three_days_and_its_alcohol_night_stands_out(demo):
    assert [day.score.state.number for day in demo.days] == [1, 4, 2]
    assert [day.notes.alcohol_units for day in demo.days] == [0, 4, 0]
    assert demo.summary.circumstances.length_hours == pytest.approx(24)
    assert demo.summary.score.contradictions == (5,)


def test_variables_are_what_the_minutes_say(demo):
    day, minutes = demo.days[1], demo.timeline.minutes
    whole = demo.timeline.states.state[minutes.rows(day.period)]
    night = demo.timeline.states.state[minutes.rows(day.night.period)]
    recovery, stress = ((night == s).sum() for s in (BodyState.RECOVERY, BodyState.STRESS))
    resources = demo.timeline.resources[minutes.rows(day.period)]
    expected = {
        "night_stress_balance": 100 * (recovery - stress) / (recovery + stress),
        "sleep_hours": 7.9,
        "sleep_recovery_pct": 100 * recovery / np.count_nonzero(night),
        "first_hour_recovery_min": (night[:60] == BodyState.RECOVERY).sum(),
        "awake_recovery_min": (whole == BodyState.RECOVERY).sum() - recovery,
        "day_stress_pct": 100 * (whole == BodyState.STRESS).sum() / np.count_nonzero(whole),
        "unidentified_hours": np.isin(whole, [BodyState.OTHER, BodyState.MISSING]).sum() / 60,
        "resources_restored": bool(resources[-1] >= resources[0]),
        "sleep_quality": 3,
    }
    assert {name: day.variables[name] for name in expected} == pytest.approx(expected)
    assert 120 < day.variables["minutes_to_recovery"] < 170


def test_the_diary_changes_no_body_state_and_detection_stands_in_for_it(demo):
    bare = assess(demo.signals, Inputs(demo.inputs.profile), demo.protocol)
    assert np.array_equal(bare.timeline.states.state, demo.timeline.states.state)
    found, stated = bare.days[0].night, demo.days[0].night
    assert (found.origin, stated.origin) == (Origin.DETECTED, Origin.DIARY)
    assert found.period.start_s == pytest.approx(stated.period.start_s, abs=900)
    assert found.period.end_s == pytest.approx(stated.period.end_s, abs=900)


def test_a_night_without_signal_is_grey_and_has_no_weight(demo):
    recording = demo.signals.recording
    lost = np.isin((recording.times_s - hours(47, 53).start_s) // 3600, range(6))
    result = analyse(replace(recording, rr_ms=np.where(lost, 0, recording.rr_ms)), demo.inputs)
    day = result.days[1]
    assert (day.score.state.number, day.score.reliability.score) == (9, 0)
    assert day.variables["night_rmssd_ms"] is None
    assert result.summary.variables["sleep_hours"] == pytest.approx(7.7)
    assert any("less than half of the night" in warning for warning in result.warnings)


@pytest.mark.parametrize(("minutes", "cause"), [(20, "too short to score"), (360, "No night")])
def test_a_recording_without_a_night_gets_hrv_and_no_score(minutes, cause):
    result = analyse(recording_of(sinus(minutes)))
    assert result.days == ()
    assert result.summary.score.light == "grey"
    assert result.summary.measures["day"].rmssd_ms == pytest.approx(25, abs=1)
    assert any(cause in warning for warning in result.warnings)


def test_a_diary_of_other_dates_is_pointed_out(demo):
    stray = Segment("sleep", hours(500, 508), Origin.DIARY)
    result = assess(demo.signals, Inputs(segments=(stray,)), demo.protocol)
    assert any("outside the recording: 1" in warning for warning in result.warnings)


def test_a_day_has_the_variables_that_a_protocol_may_name(demo):
    assert set(demo.days[0].variables) == set(STANDARD)
