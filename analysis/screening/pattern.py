"""The course of the heart rate over a day and its night, after Medibio's method of 2015."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from analysis.arrays import Bools, Floats, ratio, sum_by
from analysis.assessment import Assessment
from analysis.clock import HOUR_S, Period
from analysis.days.contexts import SLEEP, periods_of
from analysis.last_results import LastResults
from analysis.messages import message
from analysis.minutes.table import Minutes
from analysis.screening.rest import during

# Each curve is stretched so that these three parts line up. A point is about 20 minutes.
BEFORE_POINTS, SLEEP_POINTS, AFTER_POINTS = 24, 24, 12
POINTS = BEFORE_POINTS + SLEEP_POINTS + AFTER_POINTS
BEFORE_HOURS, AFTER_HOURS = 8, 4
LEAST_BEFORE_MIN, LEAST_AFTER_MIN = 120, 30
LEAST_SLEEP_HOURS = 3
# Of each half of sleep. A slope through less says little about the half.
LEAST_USABLE_SHARE = 0.5
NEEDS = message(
    "model.pattern_needs",
    least_sleep_hours=LEAST_SLEEP_HOURS,
    before_hours=LEAST_BEFORE_MIN // 60,
    least_after_min=LEAST_AFTER_MIN,
)


@dataclass(frozen=True)
class Metrics:
    waking_hr: float
    waking_to_sleeping: float
    first_slope_bpm_per_h: float
    second_slope_bpm_per_h: float

    def as_array(self) -> Floats:
        return np.array(astuple(self))


@dataclass(frozen=True, eq=False)
class Pattern:
    """The mean over a measurement's nights.

    Attributes:
        curve: `POINTS` heart rates, as multiples of their own mean.
    """

    metrics: Metrics
    curve: Floats
    nights: int


_found: LastResults[Pattern | None] = LastResults()


def find_pattern(assessment: Assessment) -> Pattern | None:
    minutes, sleeps = assessment.timeline.minutes, periods_of(SLEEP, assessment.timeline.segments)

    def of_day(number: int, night: Period, day: Period) -> Pattern | None:
        reach = Period(
            min(day.start_s, night.start_s - BEFORE_HOURS * HOUR_S),
            max(day.end_s, night.end_s + AFTER_HOURS * HOUR_S),
        )
        near = [sleep for sleep in sleeps if sleep.overlap(reach)]
        return _found.get(
            minutes,
            number,
            (night, day, near),
            lambda: _of_night(minutes, night, day, during(near, minutes)),
        )

    nights = (of_day(d.number, d.night.period, d.period) for d in assessment.days if d.night)
    return mean_pattern([night for night in nights if night])


def mean_pattern(nights: Sequence[Pattern]) -> Pattern | None:
    if not nights:
        return None
    metrics = np.mean([night.metrics.as_array() for night in nights], axis=0)
    curve = np.mean([night.curve for night in nights], axis=0)
    return Pattern(Metrics(*metrics.tolist()), curve, len(nights))


def _of_night(minutes: Minutes, night: Period, day: Period, asleep: Bools) -> Pattern | None:
    def regular(period: Period) -> Floats:
        rows = minutes.rows(period)
        return np.where(minutes.usable[rows], minutes.hr[rows], np.nan)

    def awake(period: Period) -> Floats:
        return np.where(asleep[minutes.rows(period)], np.nan, regular(period))

    before = awake(Period(night.start_s - BEFORE_HOURS * HOUR_S, night.start_s))
    after = awake(Period(night.end_s, night.end_s + AFTER_HOURS * HOUR_S))
    sleep = regular(night)
    halves = np.array_split(sleep, 2)
    if (
        night.hours < LEAST_SLEEP_HOURS
        or _known_min(before) < LEAST_BEFORE_MIN
        or _known_min(after) < LEAST_AFTER_MIN
        or not _known_min(awake(day))
        or any(_known_min(half) < LEAST_USABLE_SHARE * len(half) for half in halves)
    ):
        return None
    waking_hr = float(np.nanmean(awake(day)))
    metrics = Metrics(waking_hr, waking_hr / float(np.nanmean(sleep)), *map(_slope, halves))
    parts = ((before, BEFORE_POINTS), (sleep, SLEEP_POINTS), (after, AFTER_POINTS))
    curve = np.concatenate([_stretched(*part) for part in parts])
    return Pattern(metrics, curve / curve.mean(), 1)


def _known_min(hr: Floats) -> int:
    return int((~np.isnan(hr)).sum())


def _slope(hr: Floats) -> float:
    rows = np.flatnonzero(~np.isnan(hr))
    return float(np.polyfit(rows / 60, hr[rows], 1)[0])


def _stretched(hr: Floats, points: int) -> Floats:
    """Average into so many points, and bridge those without a signal."""
    rows = np.flatnonzero(~np.isnan(hr))
    point = rows * points // len(hr)
    means = ratio(sum_by(point, hr[rows], points), sum_by(point, np.ones(len(rows)), points))
    known = np.flatnonzero(~np.isnan(means))
    return np.interp(np.arange(points), known, means[known])
