"""The sleep stages of an assessment. They are worked out when first asked for."""

from dataclasses import replace
from weakref import WeakKeyDictionary

from analysis.assessment import Assessment, Day
from analysis.clock import Period
from analysis.days.contexts import SLEEP, Origin, periods_of
from analysis.signals import Signals
from analysis.sleep.staging import Hypnogram, SleepFigures, sleep_figures, stage_sleep

_staged: WeakKeyDictionary[Signals, dict[Period, Hypnogram]] = WeakKeyDictionary()


def night_stages(assessment: Assessment, day: Day) -> Hypnogram | None:
    return _hypnogram(assessment.signals, day.night.period) if day.night else None


def all_stages(assessment: Assessment) -> list[Hypnogram]:
    """Return those of the nights and the naps, in order."""
    nights = [day.night.period for day in assessment.days if day.night]
    sleeps = periods_of(SLEEP, assessment.timeline.segments)
    naps = [sleep for sleep in sleeps if not any(sleep.overlap(night) for night in nights)]
    return [_hypnogram(assessment.signals, period) for period in sorted({*nights, *naps})]


def figures_of(assessment: Assessment, hypnogram: Hypnogram) -> SleepFigures:
    """A detected night begins where sleep does, so it cannot tell how long that took."""
    figures = sleep_figures(hypnogram)
    detections = (s for s in assessment.timeline.segments if s.origin is Origin.DETECTED)
    detected = any(s.context == SLEEP and s.period.start_s == hypnogram.start_s for s in detections)
    return replace(figures, latency_min=None) if detected else figures


def _hypnogram(signals: Signals, period: Period) -> Hypnogram:
    known = _staged.setdefault(signals, {})
    if period not in known:
        known[period] = stage_sleep(signals, period)
    return known[period]
