"""A histogram of heart rates, split at its valleys, with a normal distribution for each part."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.protocol.model import RateLimits

HIGHEST_BPM = 240
SMOOTHING_BPM = 2.5
# Two peaks are two modes if the smoothed counts between them fall below this share of the lower.
VALLEY_SHARE = 0.6
# Fewer minutes than this in a day are a trip to the bathroom, and no mode.
SMALLEST_MODE_MIN = 20
NARROWEST_SD_BPM = 0.5
QUARTILES_APART_SD = 1.349


@dataclass(frozen=True)
class Mode:
    """The minutes from `from_bpm` up to, but not including, `to_bpm`.

    The distribution is fitted by the quartiles, since the tail towards waking would drag a mean.
    """

    from_bpm: int
    to_bpm: int
    minutes: int
    centre_bpm: float
    sd_bpm: float
    slow_pct: float
    fast_pct: float
    slow: bool
    fast: bool

    def fitted(self, bpm: Floats) -> Floats:
        """Return the minutes in a bin of 1 bpm that the fitted distribution expects."""
        height = self.minutes / (self.sd_bpm * math.sqrt(math.tau))
        return height * np.exp(-0.5 * ((bpm - self.centre_bpm) / self.sd_bpm) ** 2)


@dataclass(frozen=True, eq=False)
class Histogram:
    """`counts[60]` is the minutes from 60 up to 61 bpm. Too few minutes have no modes."""

    counts: Ints
    modes: tuple[Mode, ...]

    @property
    def minutes(self) -> int:
        return int(self.counts.sum())


def histogram(hr: Floats, limits: RateLimits, days: int = 1) -> Histogram:
    counts = np.bincount(hr.astype(np.int64), minlength=HIGHEST_BPM)
    if len(hr) < SMALLEST_MODE_MIN:
        return Histogram(counts, ())
    edges = _edges(counts, SMALLEST_MODE_MIN * days)
    parts = (hr[(hr >= low) & (hr < high)] for low, high in pairwise(edges))
    return Histogram(counts, tuple(_mode(part, limits) for part in parts))


def _edges(counts: Ints, smallest_min: int) -> list[int]:
    """Start from every dip, and give up the shallowest until those that are left are valleys."""
    reach = np.arange(-math.ceil(4 * SMOOTHING_BPM), math.ceil(4 * SMOOTHING_BPM) + 1)
    smooth = np.convolve(counts, np.exp(-0.5 * (reach / SMOOTHING_BPM) ** 2), mode="same")
    slope = np.diff(smooth)
    dips = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0)) + 1
    edges = [0, *dips.tolist(), len(counts)]
    while len(edges) > 2:
        peaks = np.maximum.reduceat(smooth, edges[:-1])
        small = np.add.reduceat(counts, edges[:-1]) < smallest_min
        height = smooth[edges[1:-1]] / np.maximum(np.minimum(peaks[:-1], peaks[1:]), 1e-9)
        doubtful = (height > VALLEY_SHARE) | small[:-1] | small[1:]
        if not doubtful.any():
            break
        del edges[1 + int(np.argmax(np.where(doubtful, height, -1)))]
    return edges


def _mode(hr: Floats, limits: RateLimits) -> Mode:
    slow_pct = 100 * float((hr < limits.slow_bpm).mean())
    fast_pct = 100 * float((hr > limits.fast_bpm).mean())
    lower, centre, upper = np.quantile(hr, (0.25, 0.5, 0.75)).tolist()
    return Mode(
        from_bpm=int(hr.min()),
        to_bpm=int(hr.max()) + 1,
        minutes=len(hr),
        centre_bpm=centre,
        sd_bpm=max((upper - lower) / QUARTILES_APART_SD, NARROWEST_SD_BPM),
        slow_pct=slow_pct,
        fast_pct=fast_pct,
        slow=slow_pct > limits.share_pct,
        fast=fast_pct > limits.share_pct,
    )
