"""Fit the weights of the signs of sleep, and score the markers on people held out."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.clock import MINUTE_S, Clock, Period
from analysis.minutes.table import Minutes
from analysis.sleep.markers import DetectedSleep, detect_sleep
from analysis.sleep.periods.evidence import model_name, terms
from analysis.sleep.periods.signs import read_signs
from analysis.sleep.weights import Weights

# The hours around a night hold the sofa and the lie-in, which are what must be told from sleep.
NEAR_MIN, FAR_WEIGHT = 120, 0.3
# A copy of each night has its rate raised, as after alcohol or late exercise, fading by the hour.
RAISED_RATE, RAISED_FADING_MIN = 0.3, 240
# Excerpts stand in for recordings of less than a day.
EXCERPT_MIN, EXCERPT_EVERY_MIN = 8 * 60, 2 * 60
RIDGE, NEWTON_STEPS = 0.005, 12


@dataclass(frozen=True, eq=False)
class MarkedDay:
    """A day of one person, with motion and a known night."""

    person: str
    minutes: Minutes
    night: Period


def fit_markers(days: Sequence[MarkedDay]) -> Weights:
    examples: dict[str, list[tuple[Floats, Bools, Floats]]] = {}
    for day in days:
        for minutes in _versions(day):
            signs = read_signs(minutes)
            middles_s = minutes.starts_s + MINUTE_S / 2
            outside_s = np.maximum(day.night.start_s - middles_s, middles_s - day.night.end_s)
            weight = np.where(outside_s < NEAR_MIN * MINUTE_S, 1.0, FAR_WEIGHT)
            for with_motion in (False, True):
                table, rows = terms(signs, with_motion)
                example = (table[rows], outside_s[rows] < 0, weight[rows])
                examples.setdefault(model_name(signs.whole_cycle, with_motion), []).append(example)
    return {
        name: _logistic(*map(np.concatenate, zip(*pairs, strict=True))).astype(np.float32)
        for name, pairs in sorted(examples.items())
    }


def held_out_nights(days: Sequence[MarkedDay]) -> dict[str, list[DetectedSleep | None]]:
    """Return each day's longest sleep, found with weights from the other people alone."""
    by_sensors: dict[str, list[DetectedSleep | None]] = {  # untranslated
        "with motion": [],
        "without motion": [],
    }
    for day in days:
        weights = fit_markers([other for other in days if other.person != day.person])
        no_motion = replace(day.minutes, motion=np.full(len(day.minutes), np.nan))
        for nights, minutes in zip(by_sensors.values(), (day.minutes, no_motion), strict=True):
            sleeps = detect_sleep(minutes, Clock(), weights)
            nights.append(max(sleeps, key=lambda sleep: sleep.period.hours, default=None))
    return by_sensors


def errors_min(days: Sequence[MarkedDay], found: Sequence[DetectedSleep | None]) -> Floats:
    """Return how late each start and each end is; infinitely so where no sleep was found."""
    errors_s = [
        (sleep.period.start_s - day.night.start_s, sleep.period.end_s - day.night.end_s)
        if sleep
        else (np.inf, np.inf)
        for day, sleep in zip(days, found, strict=True)
    ]
    errors: Floats = np.array(errors_s) / MINUTE_S
    return errors


def excerpt(minutes: Minutes, rows: slice) -> Minutes:
    names = [field.name for field in fields(minutes) if field.name != "start_s"]
    columns = {name: getattr(minutes, name)[rows] for name in names}
    return replace(minutes, start_s=minutes.start_s + MINUTE_S * rows.start, **columns)


def _versions(day: MarkedDay) -> list[Minutes]:
    minutes = day.minutes
    since_min = (minutes.starts_s - day.night.start_s) / MINUTE_S
    rise = RAISED_RATE * np.exp(-np.abs(since_min) / RAISED_FADING_MIN) * (since_min >= 0)
    firsts = range(0, len(minutes) - EXCERPT_MIN + EXCERPT_EVERY_MIN, EXCERPT_EVERY_MIN)
    excerpts = [excerpt(minutes, slice(first, first + EXCERPT_MIN)) for first in firsts]
    return [minutes, replace(minutes, hr=minutes.hr * (1 + rise)), *excerpts]


def _logistic(table: Floats, asleep: Bools, weight: Floats) -> Floats:
    """Fit by Newton's method, with sleep and waking weighing the same."""
    weight = weight / np.where(asleep, weight[asleep].sum(), weight[~asleep].sum()) / 2
    ridge = RIDGE * np.diag(np.arange(table.shape[1]) > 0)
    coefficients = np.zeros(table.shape[1])
    for _ in range(NEWTON_STEPS):
        chance = (1 + np.tanh(table @ coefficients / 2)) / 2
        slope = table.T @ (weight * (chance - asleep)) + ridge @ coefficients
        curvature = (table.T * (weight * chance * (1 - chance))) @ table + ridge
        coefficients -= np.linalg.solve(curvature, slope)
    return coefficients
