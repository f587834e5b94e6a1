"""Power in the low and high frequency bands, by Welch's method."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.arrays import Floats

WINDOW_S = 300
LF_HZ, HF_HZ = (0.04, 0.15), (0.15, 0.4)
SAMPLE_HZ = 2
# Four segments of two minutes, each overlapping the next by half.
SEGMENT = 120 * SAMPLE_HZ
WINDOWS_AT_A_TIME = 288
# Across more than this many intervals' worth of time, a spline would swing wildly.
LONGEST_CURVED = 1.5
MARGIN_BEATS = 8


def band_powers(times_s: Floats, nn_ms: Floats, starts_s: Floats) -> Floats:
    """Return a row of LF and a row of HF, in ms², for windows that the beats cover."""
    hz = np.fft.rfftfreq(SEGMENT, 1 / SAMPLE_HZ)
    taper = np.hanning(SEGMENT + 1)[:-1]
    # Each bin counts for a band by how much of its width lies inside.
    half = hz[1] / 2
    bands = [
        np.minimum(hz + half, high) - np.maximum(hz - half, low) for low, high in (LF_HZ, HF_HZ)
    ]
    weights = np.maximum(bands, 0) * 2 / (SAMPLE_HZ * np.sum(taper**2))
    within_s = np.arange(WINDOW_S * SAMPLE_HZ) / SAMPLE_HZ
    powers = []
    for first in range(0, len(starts_s), WINDOWS_AT_A_TIME):
        grid_s = starts_s[first : first + WINDOWS_AT_A_TIME, None] + within_s
        series = _resampled(times_s, nn_ms, grid_s.ravel()).reshape(grid_s.shape)
        segments = sliding_window_view(series, SEGMENT, axis=1)[:, :: SEGMENT // 2]
        spectra = np.fft.rfft((segments - segments.mean(axis=2, keepdims=True)) * taper)
        powers.append(np.einsum("wsf,bf->bw", np.abs(spectra) ** 2, weights) / segments.shape[1])
    return np.concatenate(powers, axis=1)


def _resampled(times_s: Floats, nn_ms: Floats, grid_s: Floats) -> Floats:
    """Use a cubic spline: straight lines would lose a third of the HF power of a slow heart."""
    from scipy.interpolate import CubicSpline

    first, stop = np.searchsorted(times_s, (grid_s[0], grid_s[-1]))
    near = slice(max(first - MARGIN_BEATS, 0), stop + MARGIN_BEATS)
    apart = np.diff(times_s[near], prepend=-np.inf) > 0.1
    times_s, nn_ms = times_s[near][apart], nn_ms[near][apart]
    gaps = np.diff(times_s) > LONGEST_CURVED * nn_ms[1:] / 1000
    spline = CubicSpline(times_s, nn_ms)
    spline.c[:2, gaps] = 0
    spline.c[2, gaps] = (np.diff(nn_ms) / np.diff(times_s))[gaps]
    return np.asarray(spline(np.clip(grid_s, times_s[0], times_s[-1])), dtype=np.float64)
