"""Filtering, fine timing and likeness of beats: what the two detectors share."""

from functools import lru_cache

import numpy as np
from scipy.signal import butter, sosfiltfilt

from analysis.arrays import Floats, Ints


@lru_cache(maxsize=16)
def _band(low_hz: float, high_hz: float, rate_hz: float) -> Floats:
    edges = (low_hz, min(high_hz, 0.45 * rate_hz))
    return np.asarray(butter(2, edges, "bandpass", fs=rate_hz, output="sos"), dtype=np.float64)


def band_pass(samples: Floats, low_hz: float, high_hz: float, rate_hz: float) -> Floats:
    return np.asarray(sosfiltfilt(_band(low_hz, high_hz, rate_hz), samples), dtype=np.float64)


def around(samples: Floats, centres: Ints, before: int, after: int) -> Floats:
    """Return one row of samples for each centre."""
    rows: Floats = samples.take(centres[:, None] + np.arange(-before, after + 1), mode="clip")
    return rows


def highest_near(samples: Floats, centres: Ints, before: int, after: int) -> Ints:
    peaks = centres - before + around(samples, centres, before, after).argmax(axis=1)
    return np.unique(np.clip(peaks, 0, len(samples) - 1))


def between_samples(samples: Floats, peaks: Ints) -> Floats:
    """Return the top of a parabola through each peak and its neighbours."""
    left, middle, right = around(samples, peaks, 1, 1).T
    bend = left - 2 * middle + right
    shift = np.divide(left - right, 2 * bend, out=np.zeros(len(peaks)), where=bend < 0)
    tops: Floats = peaks + np.clip(shift, -0.5, 0.5)
    return tops


def likeness(beats: Floats) -> Floats:
    """Return how each row correlates with the usual one, which the better half of them gives."""
    centred = beats - beats.mean(axis=1, keepdims=True)
    shapes = centred / np.maximum(np.linalg.norm(centred, axis=1, keepdims=True), 1e-30)
    scores = np.ones(len(beats))
    for _ in range(2):
        usual = np.median(shapes[scores >= np.median(scores)], axis=0)
        scores = (shapes * usual).sum(axis=1) / max(float(np.linalg.norm(usual)), 1e-30)
    return scores


def lean(samples: Floats, width: int) -> float:
    """Return the usual skewness of stretches of samples; positive if the spikes point up."""
    rows = samples[: len(samples) // width * width].reshape(-1, width)
    rows = rows - rows.mean(axis=1, keepdims=True)
    squares = rows * rows
    spread = np.maximum(squares.mean(axis=1), 1e-30)
    return float(np.median((squares * rows).mean(axis=1) / spread**1.5))
