"""HRV of each five minutes, by the definitions of the 1996 Task Force."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, ratio, sum_by
from analysis.beats.cleaning import CleanBeats
from analysis.hrv.spectrum import WINDOW_S, band_powers
from analysis.minutes.table import USABLE_COVERAGE

# A straight line across a gap has no power in it, so a spectrum needs nearly all of its beats.
SPECTRUM_COVERAGE = 0.9
NN50_MS = 50


@dataclass(frozen=True, eq=False)
class HrvWindows:
    """A value for each window, from clean beats; NaN where too few cover it."""

    starts_s: Floats
    mean_nn_ms: Floats
    sdnn_ms: Floats
    rmssd_ms: Floats
    pnn50_pct: Floats
    lf_ms2: Floats
    hf_ms2: Floats


def hrv_windows(beats: CleanBeats, start_s: float) -> HrvWindows:
    """Cut the beats into windows from `start_s`, which is not after the first of them."""
    window = ((beats.times_s - start_s) // WINDOW_S).astype(np.int64)
    count, clean, steps_ms = int(window[-1]) + 1, beats.clean, beats.successive_diff_ms
    nn_ms = np.where(clean, beats.rr_ms, 0.0)
    total_ms = sum_by(window, nn_ms, count)
    coverage = total_ms / (1000 * WINDOW_S)
    enough = coverage >= USABLE_COVERAGE
    intervals = sum_by(window, clean, count) * enough
    pairs = sum_by(window, beats.paired, count) * enough
    mean_ms = ratio(total_ms, intervals)
    spread = sum_by(window, nn_ms**2, count) - total_ms * mean_ms
    starts_s = start_s + WINDOW_S * np.arange(count, dtype=np.float64)
    powers = np.full((2, count), np.nan)
    if (whole := coverage >= SPECTRUM_COVERAGE).any():
        powers[:, whole] = band_powers(beats.times_s[clean], beats.rr_ms[clean], starts_s[whole])
    return HrvWindows(
        starts_s=starts_s,
        mean_nn_ms=mean_ms,
        sdnn_ms=np.sqrt(ratio(np.maximum(spread, 0), intervals - 1)),
        rmssd_ms=np.sqrt(ratio(sum_by(window, steps_ms**2, count), pairs)),
        pnn50_pct=100 * ratio(sum_by(window, np.abs(steps_ms) > NN50_MS, count), pairs),
        lf_ms2=powers[0],
        hf_ms2=powers[1],
    )
