"""Describe each epoch to the offline model: its time, heart rate, motion and beats."""

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.clock import HOUR_S
from analysis.sleep.hypnogram import EPOCH_S
from analysis.sleep.offline.beat_features import beat_features
from analysis.sleep.offline.night import Night
from analysis.sleep.offline.rate_features import NEAR, WIDE, rate_features
from analysis.sleep.offline.scaling import around, calm_lengths
from analysis.sleep.weights import Singles

# The groups that a sensor may lack come first, so that training can hide them.
BEAT_COLUMNS, MOTION_COLUMNS = slice(0, 27), slice(27, 33)

# Counts have no common scale. A sleeper lies still for most of a night, so the lower quantile is
# the sensor's own noise, and the upper one a turn in bed.
STILL_QUANTILE, LARGE_MOVEMENT_QUANTILE = 0.4, 0.98
MOVEMENT_RANGE = 30
SETTLING_HOURS, FIRST_CYCLE_HOURS, NIGHT_HOURS, RISING_HOURS = 0.25, 1.0, 8.0, 0.1


def describe(night: Night) -> Singles:
    """Return a row for each epoch of a night in which at least one is known.

    Each group starts with a column that says whether it was measured. If not, the group is 0.
    """
    epochs = len(night.known)
    if night.beats is None:
        beats = np.zeros((epochs, BEAT_COLUMNS.stop))
    else:
        beats = _group(beat_features(night.beats, night.known), night.known)
    motion = _group(_motion(night.motion), ~np.isnan(night.motion))
    rate = _group(rate_features(night.hr, night.known), night.known)
    return np.column_stack([beats, motion, rate, *_time(epochs)]).astype(np.float32)


def _group(columns: list[Floats], measured: Bools) -> Floats:
    table = np.column_stack([np.ones(len(measured)), *columns])
    return np.where(measured[:, None] & ~np.isnan(table), table, 0.0)


def _time(epochs: int) -> list[Floats]:
    """Return the time in bed so far, and the nearness of its end. The hour of day plays no part."""
    hours = np.arange(epochs) * EPOCH_S / HOUR_S
    return [
        2 * np.minimum(hours / NIGHT_HOURS, 1) - 1,
        2 * np.exp(-hours / FIRST_CYCLE_HOURS) - 1,
        2 * np.exp(-hours / SETTLING_HOURS),
        2 * np.exp(-hours[::-1] / RISING_HOURS),
    ]


def _motion(amount: Floats) -> list[Floats]:
    known = amount[~np.isnan(amount)]
    quantiles = [STILL_QUANTILE, LARGE_MOVEMENT_QUANTILE, 1]
    still, large, largest = np.quantile(known, quantiles) if known.size else (0, 0, 0)
    size = np.clip((amount - still) / (large - still or largest - still or 1), 0, 2)
    movement = np.log1p(MOVEMENT_RANGE * size) / 2
    return [
        movement,
        2 * np.sqrt(np.abs(around(movement, NEAR))),
        2 * np.sqrt(np.abs(around(movement, WIDE))),
        *calm_lengths(size > 1 / MOVEMENT_RANGE),
    ]
