"""Pulses in a PPG of either polarity.

Pulses are found with two moving averages, as in Elgendi et al. (2013), and timed by their steepest
rise, which reflected waves move less than the top. Quality is likeness to the usual pulse, as in
Orphanidou et al. (2015).
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import uniform_filter1d

from analysis.arrays import Bools, Floats, Ints, running_mean, running_quantile, runs
from devices.waveforms import shapes

BAND_HZ = (0.6, 6.0)
WORKING_HZ = 100
PEAK_S, BEAT_S, LEVEL_S = 0.111, 0.667, 5.0
THRESHOLD = 0.02
RISE_S = 0.4
SHORTEST_S = 0.25
# A wave this soon after a pulse, and this much flatter, is its reflection.
ECHO_S, ECHO_SLOPE = 0.45, 0.6
LEAST_LIKENESS = 0.86
# Chance makes a few waves of noise look like pulses, but not most of a stretch, nor in step.
STRETCH_BEATS = 5
LEAST_SHARE = 0.6
LARGEST_CHANGE = 0.25


def find_beats(samples: Floats, rate_hz: float) -> tuple[Floats, Bools]:
    """Return the position of each pulse in samples, and whether the signal is good there."""
    step = rate_hz / WORKING_HZ
    filtered = shapes.band_pass(samples, *BAND_HZ, rate_hz)
    wave = CubicSpline(np.arange(len(samples)), filtered)(np.arange(0, len(samples) - 1, step))
    slope = np.gradient(wave)
    if shapes.lean(slope, 3 * WORKING_HZ) < 0:  # a pulse rises faster than it falls
        wave, slope = -wave, -slope
    rises = _rises(wave, slope)
    if len(rises) < STRETCH_BEATS:
        return np.empty(0), np.empty(0, dtype=bool)
    alive = np.ptp(shapes.around(samples, (rises * step).astype(np.int64), 2, 2), axis=1) > 0
    return shapes.between_samples(slope, rises) * step, alive & _quality(wave, rises)


def _rises(wave: Floats, slope: Floats) -> Ints:
    energy = np.maximum(wave, 0) ** 2
    peak, beat, level = (
        uniform_filter1d(energy, round(width_s * WORKING_HZ))
        for width_s in (PEAK_S, BEAT_S, LEVEL_S)
    )
    starts, stops = runs(peak > beat + THRESHOLD * level)
    middles = ((starts + stops) // 2)[stops - starts >= PEAK_S * WORKING_HZ]
    rises = shapes.highest_near(slope, middles, round(RISE_S * WORKING_HZ), 0)
    # The edge of the search may lie on the flank of a rise that is already found.
    left, top, right = shapes.around(slope, rises, 1, 1).T
    rises = rises[(top >= left) & (top >= right) & (top > 0)]
    soon = np.diff(rises) < ECHO_S * WORKING_HZ
    echo = soon & (slope[rises[1:]] < ECHO_SLOPE * slope[rises[:-1]])
    echo |= np.diff(rises) < SHORTEST_S * WORKING_HZ
    return np.delete(rises, np.flatnonzero(echo) + 1)


def _quality(wave: Floats, rises: Ints) -> Bools:
    lengths = np.diff(rises).astype(np.float64)
    usual = float(np.median(lengths))
    alike = shapes.likeness(shapes.around(wave, rises, round(0.3 * usual), round(0.7 * usual)))
    level = running_quantile(lengths, 2 * STRETCH_BEATS + 1, 0.5)
    in_step = np.append(True, np.abs(np.log(lengths / level)) < LARGEST_CHANGE)
    passing = alike >= LEAST_LIKENESS
    share = running_mean((passing & in_step).astype(np.float64), STRETCH_BEATS, STRETCH_BEATS)
    good: Bools = passing & (share >= LEAST_SHARE)
    return good
