import gc
import weakref
from dataclasses import replace

import numpy as np

from analysis.clock import HOUR_S, Period
from analysis.coaching.history import measured_days
from analysis.days.contexts import SLEEP, Origin, Segment
from analysis.editing import periods
from analysis.last_results import LastResults
from analysis.pipeline import assess
from analysis.screening.screen import screen


class Source:
    pass


def test_work_is_done_again_only_for_another_source_place_or_basis():
    results, one, other = LastResults(), Source(), Source()
    asked = [(one, 1, "a"), (one, 1, "a"), (one, 2, "a"), (other, 1, "a"), (one, 1, "b")]
    got = [results.get(*each, lambda n=number: n) for number, each in enumerate(asked)]
    assert got == [0, 0, 2, 3, 4]


def test_a_result_goes_with_its_source():
    results, source = LastResults(), Source()
    kept = weakref.ref(results.get(source, 0, None, Source))
    assert kept() is not None
    del source
    gc.collect()
    assert kept() is None


def figures(assessment):
    found = screen(assessment)
    return (
        [day.variables for day in assessment.days],
        measured_days(assessment),
        found.pattern.curve.tolist(),
        [rates.counts.tolist() for _, rates in found.resting.days],
        [(night.period, np.nan_to_num(night.marks).tolist()) for night in found.apnoea.nights],
    )


def test_edits_give_what_a_fresh_analysis_gives(demo, monkeypatch):
    night = demo.days[1].night
    start_s, end_s = night.period.start_s, night.period.end_s
    # It leaves the night as it is, and changes the hours that follow.
    nap = Segment(SLEEP, Period(end_s + HOUR_S, end_s + 1.5 * HOUR_S), Origin.MANUAL)
    edits = (
        demo.inputs,
        periods.change(demo, night, Period(start_s + HOUR_S, end_s)),
        replace(demo.inputs, segments=(*demo.inputs.segments, nap)),
    )

    def in_turn():
        return [figures(assess(demo.signals, inputs, demo.protocol)) for inputs in edits]

    kept = in_turn()
    monkeypatch.setattr(LastResults, "get", lambda *arguments: arguments[-1]())
    assert kept == in_turn()
    assert kept[0][2] != kept[1][2] != kept[2][2] != kept[0][2]
