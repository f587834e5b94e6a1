"""How disorderly the intervals around each minute are.

Fibrillation draws each interval afresh: it repeats none of the last few, and tells nothing of the
next. Breathing moves the intervals in waves, and ectopic beats in patterns that recur. Noise is as
random as fibrillation, but goes where no heart does. These measures are of the raw intervals, since
cleaning takes all three for faults. As there, they compare logarithms.
"""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats, Ints, previous, ratio, running_mean, running_sum
from analysis.beats.cleaning import LONGEST_MS, SHORTEST_MS, CleanBeats
from analysis.clock import MINUTE_S

# Two intervals are alike within 3 %: a few samples of the coarsest recorders.
ALIKE = 0.03
# Enough to reach across a slow breath, or an ectopic beat that comes every sixth time.
LAGS = 6
LEVEL_BEATS = 20
# One pause must not outweigh a minute of ordinary beats.
LARGEST_SWING = 0.25
LARGEST_STEP = 0.3
# Under 0.58 or over 1.73 times the level: what a false or a lost beat gives.
WILD = 0.55

# A premature beat is this much shorter than the interval before it, and than the one after it.
EARLY, PAUSE = 0.1, 0.18
# The two halves of a split interval add up to one; a premature beat and its pause to nearly two.
LEAST_SUM = 1.3
# An ordinary interval between two that each lost a beat looks premature, but is just half of both.
HALF_WITHIN = 0.1

MEASURES = (
    "alike",
    "alike_in_the_minute",
    "alike_at_best_lag",
    "alike_twice",
    "step",
    "waves",
    "alternation",
    "pattern",
)


@dataclass(frozen=True, eq=False)
class IrregularityFeatures:
    """A value for each minute. Measures and shares take in the minute before and the one after.

    Attributes:
        measures: A column for each of `MEASURES`; NaN where there are no beats.
        beats: The minute's intervals that a heart can make, clean or not.
        covered_ms: Their sum.
        doubling_share: Of the steps, those to twice or half the interval, as around a lost beat.
    """

    measures: Floats
    beats: Floats
    covered_ms: Floats
    premature: Floats
    wild_share: Floats
    too_short_share: Floats
    doubling_share: Floats


def irregularity_features(beats: CleanBeats, start_s: float, count: int) -> IrregularityFeatures:
    possible = (beats.rr_ms >= SHORTEST_MS) & (beats.rr_ms <= LONGEST_MS)
    edges_s = start_s + MINUTE_S * np.arange(count + 1)
    rr_ms, edges = beats.rr_ms[possible], np.searchsorted(beats.times_s[possible], edges_s)
    log_rr = np.log(rr_ms)
    offset = log_rr - running_mean(log_rr, LEVEL_BEATS, LEVEL_BEATS)
    own = np.diff(edges).astype(np.float64)
    near = running_sum(own, 1, 1)
    too_short = _near(beats.rr_ms < SHORTEST_MS, np.searchsorted(beats.times_s, edges_s))
    doubling = np.abs(np.abs(log_rr - np.roll(log_rr, 1)) - np.log(2)) < HALF_WITHIN
    return IrregularityFeatures(
        measures=np.column_stack([*_likeness(log_rr, edges), *_memory(offset, edges)]),
        beats=own,
        covered_ms=_sums(rr_ms, edges),
        premature=_sums(_premature(rr_ms, log_rr) & ~beats.clean[possible], edges),
        wild_share=ratio(_near(np.abs(offset) > WILD, edges), near),
        too_short_share=ratio(too_short, near + too_short),
        doubling_share=ratio(_near(doubling, edges), near),
    )


def _sums(values: Floats | Bools, edges: Ints) -> Floats:
    sums: Floats = np.add.reduceat(np.append(values, 0.0), edges)[:-1]
    return np.where(np.diff(edges) > 0, sums, 0.0)


def _near(values: Floats | Bools, edges: Ints) -> Floats:
    return running_sum(_sums(values, edges), 1, 1)


def _likeness(log_rr: Floats, edges: Ints) -> list[Floats]:
    own = np.diff(edges).astype(np.float64)
    near = running_sum(own, 1, 1)
    total, best, twice = np.zeros((3, len(own)))
    for lag in range(1, LAGS + 1):
        alike = np.abs(log_rr - np.roll(log_rr, lag)) < ALIKE
        alike_count = _sums(alike, edges)
        total += alike_count
        best = np.maximum(best, running_sum(alike_count, 1, 1))
        twice += _near(alike & previous(alike), edges)
    step = np.minimum(np.abs(log_rr - np.roll(log_rr, 1)), LARGEST_STEP)
    return [
        ratio(running_sum(total, 1, 1), LAGS * near),
        ratio(total, LAGS * own),
        ratio(best, near),
        ratio(twice, running_sum(total, 1, 1) + 1),
        ratio(_near(step, edges), near),
    ]


def _memory(offset: Floats, edges: Ints) -> list[Floats]:
    swing = np.clip(offset, -LARGEST_SWING, LARGEST_SWING)
    power = _near(swing**2, edges)
    first, *later = (ratio(_near(swing * np.roll(swing, lag), edges), power) for lag in (1, 2, 3))
    return [np.maximum(first, 0), np.maximum(-first, 0), np.abs(later).max(axis=0)]


def _premature(rr_ms: Floats, log_rr: Floats) -> Bools:
    before, after = np.roll(log_rr, 1) - log_rr, np.roll(log_rr, -1) - log_rr
    early = (before > EARLY) & (after > PAUSE)
    whole = rr_ms + np.roll(rr_ms, -1) > LEAST_SUM * np.roll(rr_ms, 1)
    halved = np.maximum(np.abs(before - np.log(2)), np.abs(after - np.log(2))) < HALF_WITHIN
    # A sensor does not lose exactly every third beat for long; a heart in bigeminy does go on.
    bigeminy = np.all([np.roll(early, shift) for shift in (-4, -2, 2, 4)], axis=0)
    premature: Bools = early & whole & (~halved | bigeminy)
    return premature
