"""Judge each interval by the ones before it alone. All comparisons are of logarithms."""

import numpy as np

from analysis.arrays import Bools, Floats, previous, running_sum
from analysis.beats.cleaning import CEILING, CEILING_AT_MS, LONGEST_MS, SHORTEST_MS

LEVEL_BEATS, STEP_BEATS, NOISE_BEATS = 11, 31, 20
REMEMBERED_BEATS = STEP_BEATS + NOISE_BEATS + 2
# A step is suspect at this multiple of the usual one, so deep sinus arrhythmia survives.
STEP_FACTOR = 6
SMALLEST_STEP = 0.12
# An arousal can raise the rate by a third within a few beats. A missed beat halves it.
LEVEL_LIMIT = 0.4
NOISE_SHARE = 0.3
# Packets come about once a second. A beat that is later than this follows lost ones.
LATEST_S = 1.5


class BeatJudge:
    """Gives the same verdicts however the intervals are split among calls."""

    def __init__(self) -> None:
        self._times_s: Floats = np.empty(0)
        self._rr_ms: Floats = np.empty(0)

    def judge(self, times_s: Floats, rr_ms: Floats) -> tuple[Bools, Floats]:
        """Return which intervals are clean, and each one's step in ms from a clean one, or NaN."""
        old = len(self._rr_ms)
        times_s = np.concatenate([self._times_s, times_s])
        rr_ms = np.concatenate([self._rr_ms, rr_ms])
        self._times_s = times_s[-REMEMBERED_BEATS:].copy()
        self._rr_ms = rr_ms[-REMEMBERED_BEATS:].copy()

        possible = (rr_ms >= SHORTEST_MS) & (rr_ms <= LONGEST_MS)
        rr_ms = np.where(possible, rr_ms, LONGEST_MS)
        joined = previous(possible) & (np.diff(times_s, prepend=0) < rr_ms / 1000 + LATEST_S)
        log_rr = np.log(rr_ms)
        step = np.abs(np.diff(log_rr, prepend=log_rr[:1]))
        level = _trailing_median(log_rr, LEVEL_BEATS)
        # Noise would raise its own limit. It is mostly fast, and a fast heart takes small steps.
        ceiling = np.interp(np.exp(level), CEILING_AT_MS, CEILING)
        limit = np.clip(STEP_FACTOR * _trailing_median(step, STEP_BEATS), SMALLEST_STEP, ceiling)
        bad = ~possible | (np.abs(log_rr - level) > LEVEL_LIMIT) | (joined & (step > limit))
        clean = ~bad & (running_sum(bad, NOISE_BEATS - 1, 0) <= NOISE_SHARE * NOISE_BEATS)
        paired = clean & previous(clean) & joined
        return clean[old:], np.where(paired, np.diff(rr_ms, prepend=0), np.nan)[old:]


def _trailing_median(values: Floats, width: int) -> Floats:
    from scipy.ndimage import median_filter

    padded = np.concatenate([np.repeat(values[:1], width - 1), values])
    medians: Floats = median_filter(padded, width)[width // 2 :][: len(values)]
    return medians
