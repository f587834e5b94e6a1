from dataclasses import replace

import numpy as np
import pytest

from analysis.assessment import Inputs
from analysis.clock import Period
from analysis.days.contexts import BAD_SIGNAL, Origin, Segment
from analysis.editing import periods
from analysis.explanation.checks import Doubt, checks
from analysis.explanation.improvement import smallest_improvement
from analysis.explanation.stability import stability
from analysis.explanation.summary import light_is_unsteady, summary_remarks
from analysis.pipeline import analyse, assess
from analysis.scoring.score import score_day
from tests.builders import WORKED_EXAMPLE, at, hours


def test_a_clear_day_holds_and_one_at_an_edge_does_not(demo):
    inputs = periods.change(demo, demo.days[1].night, hours(48.9, 55.3))
    first, shaky, *_ = stability(assess(demo.signals, inputs, demo.protocol))
    assert (first.trials, first.held, first.otherwise) == (26, 26, ())
    assert 0 < shaky.held < 26
    assert shaky.held + sum(times for _, times in shaky.otherwise) == 26


def test_the_smallest_change_really_brings_the_better_light(demo):
    variables = {
        **WORKED_EXAMPLE,
        "sleep_hours": 6,
        "day_recovery_pct": 19,
        "awake_recovery_min": 30,
    }
    circumstances = demo.days[0].circumstances
    score = score_day(variables, circumstances, (), demo.protocol)
    found = smallest_improvement(demo, replace(demo.days[0], variables=variables, score=score))
    assert score.light == "yellow"
    assert (found.variable.name, found.light) == ("day_recovery_pct", "green")
    for value, light in ((found.needed, "green"), (found.needed - 0.01, "yellow")):
        changed = {**variables, "day_recovery_pct": value}
        assert score_day(changed, circumstances, (), demo.protocol).light == light
    assert smallest_improvement(demo, demo.days[0]) is None


def test_a_doubtful_marker_is_listed_until_the_coach_confirms_it(demo):
    sure = [replace(f, start_confidence=1, end_confidence=1) for f in demo.signals.detected_sleep]
    longest = max(sure, key=lambda found: found.period.hours)
    sure[sure.index(longest)] = replace(longest, end_confidence=0.1)
    signals = replace(demo.signals, detected_sleep=tuple(sure))
    result = assess(signals, Inputs(), demo.protocol)
    [check] = checks(result)
    assert (check.doubt, check.period) == (Doubt.WAKING, longest.period)
    night = next(day.night for day in result.days if day.night.period == longest.period)
    assert checks(assess(signals, periods.change(result, night, night.period), demo.protocol)) == ()


def test_contradictions_and_poor_signal_are_listed(demo):
    recording = demo.signals.recording
    lost = (recording.times_s > at(34)) & (recording.times_s < at(36))
    result = analyse(replace(recording, rr_ms=np.where(lost, 0, recording.rr_ms)), demo.inputs)
    answer, signal = checks(result)
    assert (answer.statement, signal.doubt) == (5, Doubt.POOR_SIGNAL)
    assert signal.period.hours == pytest.approx(2, abs=0.1)
    seen = assess(result.signals, periods.draw(result, BAD_SIGNAL, signal.period), demo.protocol)
    assert checks(seen) == (answer,)


def test_moving_one_marker_leaves_the_other_in_doubt(demo):
    unsure = [replace(f, start_confidence=0, end_confidence=0) for f in demo.signals.detected_sleep]
    result = assess(replace(demo.signals, detected_sleep=tuple(unsure)), Inputs(), demo.protocol)
    night = result.days[0].night
    longer = Period(at(18), night.period.end_s)
    moved = assess(result.signals, periods.change(result, night, longer), demo.protocol)
    assert [c.doubt for c in checks(moved) if c.period == longer] == [Doubt.ODD_NIGHT, Doubt.WAKING]


def test_without_the_guards_a_summary_that_outshines_its_days_is_remarked_on(demo):
    ill = Segment("illness", hours(17, 89), Origin.DIARY, 75)
    inputs = replace(demo.inputs, segments=(*demo.inputs.segments, ill))
    assert summary_remarks(demo) == ["worse_day"]
    assert summary_remarks(assess(demo.signals, inputs, demo.protocol)) == []
    guards = {k: g for k, g in demo.protocol.guards.items() if k not in ("middle_day", "days_mean")}
    assert summary_remarks(assess(demo.signals, inputs, replace(demo.protocol, guards=guards))) == [
        "worse_days",
        "less_sure_days",
    ]


def test_an_illness_without_points_is_listed(demo):
    ill = Segment("illness", hours(47, 47), Origin.DIARY)
    inputs = replace(demo.inputs, segments=(*demo.inputs.segments, ill), answers=())
    [check] = checks(assess(demo.signals, inputs, demo.protocol))
    assert (check.doubt, check.period) == (Doubt.ILLNESS, demo.days[1].period)


def test_a_light_at_a_border_is_unsteady(demo):
    def with_resting_hr(rate):
        inputs = replace(demo.inputs, profile=replace(demo.inputs.profile, resting_hr=rate))
        return assess(demo.signals, inputs, demo.protocol)

    border = next(
        a for a in map(with_resting_hr, range(52, 30, -1)) if a.summary.score.state.light != "green"
    )
    assert light_is_unsteady(border)
    assert not light_is_unsteady(demo)
