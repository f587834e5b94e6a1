"""Weigh the signs into each minute's evidence for sleep, by logistic regression."""

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.clock import HOUR_S, Clock
from analysis.minutes.table import Minutes
from analysis.sleep.periods.signs import Signs
from analysis.sleep.weights import Weights

# In log odds. No minute may count for much, so that a night survives a trip to the bathroom.
LIMITS = (-2.5, 2.0)
# A gap speaks only faintly against sleep, and so a night goes on through it.
UNHEARD = -0.2
# With no beats, stillness may be a sensor on a table. Movement still shows waking.
UNHEARD_BY_MOVING = ((0.0, 0.3, 1.0), (0.1, -0.2, -2.5))
# Where there is no whole day to compare with, the hour tips a doubtful case.
HOUR_WEIGHT, SLEEPIEST_HOUR = 0.7, 3.0
# There, a calm heart could also be a calm day at a desk. So however calm, it is no sleep amid
# constant movement, nor by day at a rate that few sleepers have.
CEILING_BY_MOVING = ((0.5, 1.0), (2.0, -2.0))
CEILING_BY_HR = ((66.0, 80.0), (2.0, -2.0))
# Nor by day with a rate that stays within 5 %, as a paced one does: sleep has cycles and arousals.
LEAST_RATE_RANGE = 0.05


def model_name(whole_cycle: bool, with_motion: bool) -> str:
    return f"{'day' if whole_cycle else 'part'}.{'motion' if with_motion else 'beats'}"


def terms(signs: Signs, with_motion: bool) -> tuple[Floats, Bools]:
    """Return the inputs of a regression, and the minutes that have them all."""
    columns = [np.ones(len(signs.heard)), signs.heart, *([signs.moving] if with_motion else [])]
    table = np.column_stack(columns)
    return table, signs.heard & ~np.isnan(table[:, -1])


def weigh(signs: Signs, minutes: Minutes, clock: Clock, weights: Weights) -> Floats:
    evidence = np.nan_to_num(np.interp(signs.moving, *UNHEARD_BY_MOVING), nan=UNHEARD)
    for with_motion in (False, True):
        table, rows = terms(signs, with_motion)
        evidence[rows] = table[rows] @ weights[model_name(signs.whole_cycle, with_motion)]
    if not signs.whole_cycle:
        evidence = _with_priors(evidence, signs, minutes, clock)
    return np.clip(evidence, *LIMITS)


def _with_priors(evidence: Floats, signs: Signs, minutes: Minutes, clock: Clock) -> Floats:
    hour = clock.hour_of_day(minutes.start_s) + (minutes.starts_s - minutes.start_s) / HOUR_S
    night = np.cos(2 * np.pi * (hour - SLEEPIEST_HOUR) / 24)
    rate = np.where(night < 0, minutes.hr, np.nan)
    ceiling = np.fmin(np.interp(signs.moving, *CEILING_BY_MOVING), np.interp(rate, *CEILING_BY_HR))
    known = np.log(minutes.hr[~np.isnan(minutes.hr)])
    if known.size and np.ptp(known) < LEAST_RATE_RANGE:
        ceiling[night < 0] = LIMITS[0]
    capped: Floats = np.fmin(evidence + signs.heard * HOUR_WEIGHT * night, ceiling)
    return capped
