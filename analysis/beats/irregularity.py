"""How disorderly the intervals around each minute are.

Fibrillation draws each interval afresh: it repeats none of the last few, and tells nothing of the
next. Breathing moves the intervals in waves, and ectopic beats in patterns that recur. Noise is as
random as fibrillation, but goes where no heart does. These measures are of the raw intervals, since
cleaning takes all three for faults. As there, they compare logarithms.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from analysis.arrays import Bools, Floats, Ints, previous, ratio, running_mean, running_sum
from analysis.beats.cleaning import LONGEST_MS, SHORTEST_MS, CleanBeats, Flag
from analysis.blocks import by_groups, chosen_around
from analysis.clock import MINUTE_S

# Two intervals are alike within 3 %: a few samples of the coarsest recorders.
ALIKE = 0.03
# Enough to reach across a slow breath, or an ectopic beat that comes every sixth time.
LAGS = 6
LEVEL_BEATS = 20
SWING_LAGS = 3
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
    edges = np.searchsorted(beats.times_s, start_s + MINUTE_S * np.arange(count + 1))
    sums = by_groups(partial(_minute_sums, beats, possible), edges)
    own, too_short, covered_ms, premature, wild, doubling, step, twice, *by_lag = sums
    near, too_short = _near(own), _near(too_short)
    return IrregularityFeatures(
        measures=np.column_stack(
            [*_likeness(own, by_lag[:LAGS], twice, step), *_memory(*by_lag[LAGS:])]
        ),
        beats=own.copy(),  # these two are kept, and a view would keep all the sums
        covered_ms=covered_ms,
        premature=premature.copy(),
        wild_share=ratio(_near(wild), near),
        too_short_share=ratio(too_short, near + too_short),
        doubling_share=ratio(_near(doubling), near),
    )


def _minute_sums(beats: CleanBeats, possible: Bools, rows: slice, edges: Ints) -> list[Floats]:
    too_short, end = _sums(beats.rr_ms[rows] < SHORTEST_MS, edges), len(possible)
    # The first beats of a recording are compared with its last, and those with its first.
    parts = [
        chosen_around(possible, part, LEVEL_BEATS + LAGS)
        for part in (slice(end, end), rows, slice(0, 0))
    ]
    edges = len(parts[0]) + np.searchsorted(parts[1], rows.start + edges)
    numbers = np.concatenate(parts)
    rr_ms = beats.rr_ms[numbers]
    log_rr = np.log(rr_ms)
    levels = (running_mean(np.log(beats.rr_ms[part]), LEVEL_BEATS, LEVEL_BEATS) for part in parts)
    offset = log_rr - np.concatenate([*levels])
    step = np.abs(log_rr - np.roll(log_rr, 1))
    alike = [np.abs(log_rr - np.roll(log_rr, lag)) < ALIKE for lag in range(1, LAGS + 1)]
    follows = np.diff(numbers, prepend=end) > 0
    swing = np.clip(offset, -LARGEST_SWING, LARGEST_SWING)
    columns = [
        rr_ms,
        _premature(rr_ms, log_rr) & (beats.flags[numbers] != Flag.CLEAN),
        np.abs(offset) > WILD,
        np.abs(step - np.log(2)) < HALF_WITHIN,
        np.minimum(step, LARGEST_STEP),
        np.sum([each & previous(each) for each in alike], axis=0) * follows,
        *alike,
        *(swing * np.roll(swing, lag) for lag in range(SWING_LAGS + 1)),
    ]
    own = np.diff(edges).astype(np.float64)
    return [own, too_short, *(_sums(values, edges) for values in columns)]


def _sums(values: Floats | Bools, edges: Ints) -> Floats:
    sums: Floats = np.add.reduceat(np.append(values, 0.0), edges)[:-1]
    return np.where(np.diff(edges) > 0, sums, 0.0)


def _near(sums: Floats) -> Floats:
    return running_sum(sums, 1, 1)


def _likeness(own: Floats, alike: list[Floats], twice: Floats, step: Floats) -> list[Floats]:
    near, total = _near(own), np.sum(alike, axis=0)
    return [
        ratio(_near(total), LAGS * near),
        ratio(total, LAGS * own),
        ratio(np.max([_near(at_lag) for at_lag in alike], axis=0), near),
        ratio(_near(twice), _near(total) + 1),
        ratio(_near(step), near),
    ]


def _memory(power: Floats, *products: Floats) -> list[Floats]:
    first, *later = (ratio(_near(at_lag), _near(power)) for at_lag in products)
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
