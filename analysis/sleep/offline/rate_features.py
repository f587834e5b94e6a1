"""What a heart rate every 5 s can tell. Every rate here is a logarithm, so 0.1 is about 10 %."""

from itertools import pairwise

import numpy as np

from analysis.arrays import Bools, Floats, running_quantile_of
from analysis.sleep.hypnogram import EPOCH_SAMPLES
from analysis.sleep.offline.scaling import around, calm_lengths, ranked, standardised

# In epochs to each side: about 5 and 15 minutes in all.
NEAR, WIDE = 5, 15
# The rate drifts through a night. These are the widths of a stage and of a sleep cycle, and the
# quantile is a little low because arousals only ever raise the rate.
BASELINE_EPOCHS, BASELINE_QUANTILE = (41, 181), 0.4
LEAST_RATE_SPREAD, SMALL_RISE = 0.03, 0.05
# An arousal, by its size and by its rank in the night: the highest twentieth.
SURGE, SURGE_RANK = 0.15, 0.9

# In samples to each side. Neighbouring pairs bound a band of the rate's swings.
SWING_REACHES = (0, 1, 4, 16)
LEAST_SWING, USUAL_SWING, LEAST_SWING_SPREAD = 0.002, 0.015, 0.2
# In samples too. The lags span the cycles of periodic breathing and apnoea, 10-60 s.
TREND_REACH, SHAPE_REACH = 12, 24
LAGS = (1, 2, 4, 7, 11)
LEAST_VARIANCE = 1e-6


def rate_features(hr: Floats, known: Bools) -> list[Floats]:
    """Return columns with a row for each epoch."""
    heard = ~np.isnan(hr)
    position = np.arange(len(hr))
    rate = np.interp(position, position[heard], np.log(hr[heard]))
    return [*_levels(_by_epoch(rate, known), known), *_swings(rate, known), *_shapes(rate, known)]


def _by_epoch(samples: Floats, known: Bools) -> Floats:
    return np.where(known[:, None], samples.reshape(-1, EPOCH_SAMPLES), np.nan)


def _levels(epochs: Floats, known: Bools) -> list[Floats]:
    level = epochs.mean(1)
    near, wide = (running_quantile_of(level, known, n, BASELINE_QUANTILE) for n in BASELINE_EPOCHS)
    peak = epochs.max(1) - near
    columns = [standardised(level, LEAST_RATE_SPREAD), ranked(level), ranked(around(level, NEAR))]
    for offset in (level - near, level - wide, peak, epochs.min(1) - near):
        columns += [standardised(offset, LEAST_RATE_SPREAD), np.arcsinh(offset / SMALL_RISE) / 2]
    return [
        *columns,
        ranked(around(level - wide, NEAR)),
        *calm_lengths(peak > SURGE),
        *calm_lengths(ranked(peak) > SURGE_RANK),
    ]


def _swings(rate: Floats, known: Bools) -> list[Floats]:
    bands = [
        np.log(_by_epoch(np.abs(fine - coarse), known).mean(1) + LEAST_SWING)
        for fine, coarse in pairwise(around(rate, reach) for reach in SWING_REACHES)
    ]
    # Breathing and apnoea swing the rate quickly and evenly; REM sleep makes it wander.
    columns = [standardised(around(bands[-1] - bands[0], NEAR), LEAST_SWING_SPREAD)]
    for swing in bands:
        columns += [
            standardised(swing, LEAST_SWING_SPREAD),
            standardised(around(swing, NEAR), LEAST_SWING_SPREAD),
            ranked(around(swing, WIDE)),
            1.5 * (around(swing, NEAR // 2) - np.log(USUAL_SWING)),
        ]
    return columns


def _shapes(rate: Floats, known: Bools) -> list[Floats]:
    """Return each epoch's six samples, and how periodic and lopsided the nearby swings are."""
    swing = rate - around(rate, TREND_REACH)
    usual = 2 * np.median(np.abs(swing[np.repeat(known, EPOCH_SAMPLES)])) + LEAST_SWING
    variance = around(swing**2, SHAPE_REACH) + LEAST_VARIANCE
    shapes = [
        2 * around(swing * np.pad(swing, (lag, 0))[:-lag], SHAPE_REACH) / variance for lag in LAGS
    ]
    shapes += [_skew(swing), _skew(np.diff(rate, prepend=rate[0]))]
    middles = [shape[EPOCH_SAMPLES // 2 :: EPOCH_SAMPLES] for shape in shapes]
    return [*_by_epoch(np.arcsinh(swing / usual), known).T, *middles]


def _skew(values: Floats) -> Floats:
    squares = values**2
    variance = around(squares, SHAPE_REACH) + LEAST_VARIANCE
    return around(squares * values, SHAPE_REACH) / variance**1.5
