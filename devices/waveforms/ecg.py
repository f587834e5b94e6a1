"""R peaks in an ECG of either polarity, by SleepECG's form of Pan and Tompkins (1985)."""

import numpy as np
from scipy.ndimage import maximum_filter1d, median_filter
from sleepecg.heartbeats import detect_heartbeats

from analysis.arrays import Bools, Floats, Ints, running_quantile
from devices.waveforms import shapes

QRS_BAND_HZ = (5.0, 30.0)
SHAPE_BAND_HZ = (2.0, 35.0)
SEARCH_S, SHAPE_S, BACKGROUND_S = 0.1, 0.12, 0.5
LONGEST_BEAT_S = 2.0
# One jolt many times the size of a beat would raise the detector's thresholds for half a minute.
TALLEST = 1.5
# Quality is that of a stretch, so that an ectopic beat stays for the analysis to judge.
STRETCH_BEATS = 11
# Pairs of likeness and prominence, of which a beat must reach one. The peaks of noise stand about
# four times above its median size; so do those of a fast heart, but they are all alike.
CLEAR = ((0.8, 5.0), (0.97, 2.5))
# Less will do for a beat that comes when it is due, which the peaks of noise do not.
PUNCTUAL_LIKENESS, PUNCTUAL_PROMINENCE, PUNCTUAL_CHANGE = 0.7, 3.0, 0.1
SPLIT_INTERVAL = 1.3


def find_beats(samples: Floats, rate_hz: float) -> tuple[Floats, Bools]:
    """Return the position of each beat in samples, and whether the signal is good there."""
    qrs = shapes.band_pass(samples, *QRS_BAND_HZ, rate_hz)
    wide = shapes.band_pass(samples, *SHAPE_BAND_HZ, rate_hz)
    if shapes.lean(qrs, round(LONGEST_BEAT_S * rate_hz)) < 0:
        wide, qrs = -wide, -qrs
    search, half, background = (round(s * rate_hz) for s in (SEARCH_S, SHAPE_S, BACKGROUND_S))
    rough = detect_heartbeats(wide * _damping(qrs, rate_hz), rate_hz)
    peaks = shapes.highest_near(qrs, rough, search, search)
    if len(peaks) < 3:
        return np.empty(0), np.empty(0, dtype=bool)

    alike = shapes.likeness(shapes.around(wide, peaks, half, half))
    true = ~_false_peaks(peaks, alike)
    peaks, alike = peaks[true], alike[true]
    floor = np.median(shapes.around(np.abs(qrs), peaks, background, background), axis=1)
    # In a flat stretch, the filter's last ripples would stand out from nothing.
    alive = np.ptp(shapes.around(samples, peaks, half, half), axis=1) > 0
    prominence = np.where(alive, qrs[peaks] / np.maximum(floor, 1e-30), 0.0)
    passing = _punctual(peaks) & (alike >= PUNCTUAL_LIKENESS) & (prominence >= PUNCTUAL_PROMINENCE)
    for least_likeness, least_prominence in CLEAR:
        passing |= (alike >= least_likeness) & (prominence >= least_prominence)
    good = alive & (median_filter(passing.astype(np.float64), STRETCH_BEATS, mode="mirror") > 0)
    return shapes.between_samples(qrs, peaks), good


def _damping(qrs: Floats, rate_hz: float) -> Floats:
    size, width = np.abs(qrs), round(LONGEST_BEAT_S * rate_hz)
    heights = size[: len(size) // width * width].reshape(-1, width).max(axis=1)
    tallest = TALLEST * float(np.median(heights[heights >= 1e-4 * heights.max()])) + 1e-30
    damping: Floats = tallest / np.maximum(maximum_filter1d(size, width // 5), tallest)
    return damping


def _false_peaks(peaks: Ints, alike: Floats) -> Bools:
    """Find peaks that split an ordinary interval, and look less like a beat than its two ends."""
    usual = running_quantile(np.diff(peaks).astype(np.float64), STRETCH_BEATS, 0.5)[1:]
    splits = peaks[2:] - peaks[:-2] < SPLIT_INTERVAL * usual
    false = np.zeros(len(peaks), dtype=bool)
    false[1:-1] = splits & (alike[1:-1] < np.minimum(alike[:-2], alike[2:]))
    return false


def _punctual(peaks: Ints) -> Bools:
    punctual = np.zeros(len(peaks), dtype=bool)
    punctual[1:-1] = np.abs(np.diff(np.log(np.diff(peaks)))) < PUNCTUAL_CHANGE
    return punctual
