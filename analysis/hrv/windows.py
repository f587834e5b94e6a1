"""HRV of each five minutes, by the definitions of the 1996 Task Force."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints, ratio, sums_between
from analysis.beats.cleaning import CleanBeats, Flag
from analysis.blocks import by_groups
from analysis.hrv.spectrum import MARGIN_BEATS, WINDOW_S, WINDOWS_AT_A_TIME, band_powers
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
    count = int((beats.times_s[-1] - start_s) // WINDOW_S) + 1

    def sums(rows: slice, edges: Ints) -> list[Floats]:
        clean, steps_ms = beats.flags[rows] == Flag.CLEAN, beats.steps_in(rows)
        nn_ms, large = np.where(clean, beats.rr_ms[rows], 0.0), np.abs(steps_ms) > NN50_MS
        return sums_between(edges, clean, nn_ms, nn_ms**2, beats.paired[rows], steps_ms**2, large)

    starts_s = start_s + WINDOW_S * np.arange(count, dtype=np.float64)
    edges = np.append(np.searchsorted(beats.times_s, starts_s), len(beats.times_s))
    intervals, total_ms, squares, pairs, step_squares, large_steps = by_groups(sums, edges)
    coverage = total_ms / (1000 * WINDOW_S)
    enough = coverage >= USABLE_COVERAGE
    intervals, pairs = intervals * enough, pairs * enough
    mean_ms = ratio(total_ms, intervals)
    spread = squares - total_ms * mean_ms
    powers = np.full((2, count), np.nan)
    whole = np.flatnonzero(coverage >= SPECTRUM_COVERAGE)
    for first in range(0, len(whole), WINDOWS_AT_A_TIME):
        some = whole[first : first + WINDOWS_AT_A_TIME]
        near = beats.clean_around(starts_s[some[0]], starts_s[some[-1]] + WINDOW_S, MARGIN_BEATS)
        powers[:, some] = band_powers(*near, starts_s[some])
    return HrvWindows(
        starts_s=starts_s,
        mean_nn_ms=mean_ms,
        sdnn_ms=np.sqrt(ratio(np.maximum(spread, 0), intervals - 1)),
        rmssd_ms=np.sqrt(ratio(step_squares, pairs)),
        pnn50_pct=100 * ratio(large_steps, pairs),
        lf_ms2=powers[0],
        hf_ms2=powers[1],
    )
