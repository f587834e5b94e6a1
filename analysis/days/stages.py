"""The sleep stages of an assessment. They are worked out when first asked for."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from analysis.assessment import Assessment, Day
from analysis.beats.cleaning import CleanBeats
from analysis.clock import Period
from analysis.days.contexts import SLEEP, Origin, periods_of
from analysis.signals import Signals
from analysis.sleep.causal.finished import stage_after
from analysis.sleep.causal.inputs import NightAverage
from analysis.sleep.hypnogram import EPOCH_S, Stage, Stager
from analysis.sleep.staging import Hypnogram, SleepFigures, sleep_figures, stage_sleep
from analysis.stopping import stop_if_unwanted

_staged: WeakKeyDictionary[Signals, dict[Period, Hypnogram]] = WeakKeyDictionary()
_Causal = tuple[Hypnogram, NightAverage | None]
# By the beats, which outlast the signals of an optical recording from one edit to the next.
_staged_causally: WeakKeyDictionary[
    CleanBeats, dict[tuple[Period, NightAverage | None], _Causal]
] = WeakKeyDictionary()
# Two periods are the same night if they share this much of the longer one.
SAME_NIGHT_SHARE = 0.75


def night_stages(assessment: Assessment, day: Day) -> Hypnogram | None:
    return (
        _hypnogram(assessment, day.night.period)
        if day.night and not assessment.rates_alone
        else None
    )


def all_stages(assessment: Assessment) -> list[Hypnogram]:
    """Return those of the nights and the naps, in order."""
    return [_hypnogram(assessment, period) for period in _sleeps(assessment)]


def night_average(assessment: Assessment) -> NightAverage | None:
    """Return that of the last night with 4 h of sleep. No earlier measurement has a part in it."""
    signals = assessment.signals
    if assessment.rates_alone:
        return None
    for night in reversed([day.night.period for day in assessment.days if day.night]):
        # The method finds the sleep inside by itself, so a moved marker need not stage it again.
        detected = (s.period for s in signals.detected_sleep if _same_night(s.period, night))
        if average := _causal(signals, next(detected, night), None)[1]:
            return average
    return None


def figures_of(assessment: Assessment, hypnogram: Hypnogram) -> SleepFigures:
    """A detected night begins where sleep does, so it cannot tell how long that took."""
    figures = sleep_figures(hypnogram)
    detections = (s for s in assessment.timeline.segments if s.origin is Origin.DETECTED)
    detected = any(s.context == SLEEP and s.period.start_s == hypnogram.start_s for s in detections)
    return replace(figures, latency_min=None) if detected else figures


def _sleeps(assessment: Assessment) -> list[Period]:
    nights = [day.night.period for day in assessment.days if day.night]
    sleeps = periods_of(SLEEP, assessment.timeline.segments)
    naps = [sleep for sleep in sleeps if not any(sleep.overlap(night) for night in nights)]
    return sorted({*nights, *naps})


def _same_night(one: Period, other: Period) -> bool:
    shared = one.overlap(other)
    return shared is not None and shared.hours >= SAME_NIGHT_SHARE * max(one.hours, other.hours)


def _hypnogram(assessment: Assessment, period: Period) -> Hypnogram:
    stop_if_unwanted()
    signals, average = assessment.signals, assessment.earlier_average
    if assessment.rates_alone:
        epochs = int((period.end_s - period.start_s) // EPOCH_S)
        return Hypnogram(period.start_s, np.full(epochs, Stage.UNKNOWN, dtype=np.uint8))
    if assessment.stager is Stager.CAUSAL:
        for earlier in (sleep for sleep in _sleeps(assessment) if sleep < period):
            average = _causal(signals, earlier, average)[1]
        return _causal(signals, period, average)[0]
    known = _staged.setdefault(signals, {})
    if period not in known:
        known[period] = stage_sleep(signals, period)
    return known[period]


def _causal(signals: Signals, period: Period, average: NightAverage | None) -> _Causal:
    known = _staged_causally.setdefault(signals.beats, {})
    if (period, average) not in known:
        known[period, average] = stage_after(signals, period, average)
    return known[period, average]
