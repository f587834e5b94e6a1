"""Flag the intervals that are not one normal heartbeat.

Nothing is corrected or moved: a flagged interval keeps its place on the clock. As in Lipponen and
Tarvainen (2019), the limits follow the variability of the surrounding beats. All comparisons are
of logarithms, so a limit of 0.1 is a change of about 10 %.
"""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache, partial

import numpy as np

from analysis.arrays import (
    Bools,
    Codes,
    Floats,
    Ints,
    following,
    previous,
    running_quantile,
    running_sum,
)
from analysis.blocks import by_chosen_rows, by_rows, chosen_around, gathered
from analysis.recording import Recording

SHORTEST_MS = 260  # 230 bpm
LONGEST_MS = 2400  # 25 bpm
NEAR_BEATS = 11
WIDE_BEATS = 91
REFINEMENTS = 2
# No rule of `_flag` looks further than this.
RULE_BEATS = 8
# What all passes share is worked out once for a recording of usual length.
KEPT_BLOCKS = 8

# A step is suspect at this multiple of the upper quartile of the steps around it.
STEP_FACTOR = 3.5
SMALLEST_STEP = 0.06
# Frequent ectopy would raise its own limit, so the limit has a ceiling. Breathing moves a slow
# heart much further than a fast one, so the ceiling depends on the interval.
CEILING_AT_MS = (500.0, 1100.0)
CEILING = (0.15, 0.35)
# Where faults are frequent, a doubtful beat is more likely another one: the limit tightens.
FAULTY_SHARE = (0.02, 0.2)
TIGHTENING = (1.0, 0.6)

# In multiples of the limit. A sinus node can slow abruptly, but it speeds up over several beats.
DROP_FACTOR = 1.4
RISE_FACTOR = 3.0
LEVEL_FACTOR = 2.0
MISSED_RATIO = 1.75
SLIGHT_FACTOR = 0.3

NOISE_BEATS = 15
NOISE_SHARE = 0.5


class Flag(IntEnum):
    CLEAN = 0
    IMPOSSIBLE = 1
    """A filler, a gap, or a value that no heart makes."""
    MISSED = 2
    """Too long: a beat was not detected, or the heart paused."""
    EXTRA = 3
    """Part of an interval that a false beat split."""
    ECTOPIC = 4
    """A premature beat, or the pause after it."""
    NOISE = 5
    """Ordinary by itself, but amid intervals that are not."""
    MARKED = 6
    """In a stretch that the coach marked as bad signal."""
    IRREGULAR = 7
    """In a stretch of irregular rhythm or frequent ectopy, where no HRV can be measured."""


@dataclass(frozen=True, eq=False)
class CleanBeats:
    """A recording's intervals with a verdict on each.

    Attributes:
        paired: Whether an interval and the one just before it are clean, with no gap between.
    """

    times_s: Floats
    rr_ms: Floats
    flags: Codes
    paired: Bools

    @property
    def clean(self) -> Bools:
        clean: Bools = self.flags == Flag.CLEAN.value  # the member would widen each flag to 64 bits
        return clean

    @property
    def successive_diff_ms(self) -> Floats:
        """Return each interval less the one before it, or 0 where they are no clean pair."""
        return self.steps_in(slice(0, len(self.rr_ms)))

    steps_ms = successive_diff_ms  # its name in the first release

    def steps_in(self, rows: slice) -> Floats:
        """Return the `successive_diff_ms` of some rows."""
        before_ms = self.rr_ms[max(rows.start - 1, 0) :][:1]
        return np.where(self.paired[rows], np.diff(self.rr_ms[rows], prepend=before_ms), 0.0)

    def clean_around(self, from_s: float, to_s: float, reach: int) -> tuple[Floats, Floats]:
        """Return the times and intervals of the clean beats, with `reach` more on each side."""
        rows = slice(self.times_s.searchsorted(from_s), self.times_s.searchsorted(to_s, "right"))
        near = chosen_around(self.clean, rows, reach)
        return self.times_s[near], self.rr_ms[near]

    @property
    def flag_counts(self) -> Ints:
        """Return how many intervals have each flag."""
        return np.array([np.count_nonzero(self.flags == flag.value) for flag in Flag])

    def flagged(self, chosen: Bools, flag: Flag) -> "CleanBeats":
        flags = np.where(chosen, np.uint8(flag), self.flags).astype(np.uint8, copy=False)
        return replace(self, flags=flags, paired=self.paired & ~chosen & ~previous(chosen))

    def rmssd_ms(self) -> float | None:
        squares = gathered(
            lambda rows: self.steps_in(rows)[self.paired[rows]] ** 2, len(self.rr_ms)
        )
        return float(np.sqrt(np.mean(squares))) if squares.size else None


def clean_beats(recording: Recording) -> CleanBeats:
    rr_ms = recording.rr_ms
    possible = (rr_ms >= SHORTEST_MS) & (rr_ms <= LONGEST_MS)
    joined = previous(possible) & ~recording.after_gap
    flags = _judge(rr_ms, possible, joined)
    noise = by_rows(lambda rows: _amid_noise(flags[rows], rr_ms[rows]), len(rr_ms), NOISE_BEATS)
    flags[noise] = Flag.NOISE
    clean = flags == Flag.CLEAN
    return CleanBeats(recording.times_s, rr_ms, flags, clean & previous(clean) & joined)


def _judge(rr_ms: Floats, possible: Bools, joined: Bools) -> Codes:
    """Flag gross faults first, so that they do not widen the limits that find the finer ones."""
    reach, others = WIDE_BEATS + RULE_BEATS, np.uint8(Flag.IMPOSSIBLE)

    @lru_cache(maxsize=KEPT_BLOCKS)
    def course(first: int, last: int) -> tuple[Floats, Floats, Floats, Floats]:
        rows = first + np.flatnonzero(possible[first : last + 1])
        log_rr = np.log(rr_ms[rows])
        step = np.where(joined[rows], np.diff(log_rr, prepend=log_rr[0]), 0.0)
        level = running_quantile(log_rr, NEAR_BEATS, 0.5)
        return log_rr, step, level, np.interp(np.exp(level), CEILING_AT_MS, CEILING)

    def is_doubled(rows: Ints) -> Bools:
        log_rr, _, level, _ = course(rows[0], rows[-1])
        wide_level = running_quantile(log_rr, WIDE_BEATS, 0.5)
        doubled: Bools = log_rr - np.minimum(level, wide_level) > np.log(MISSED_RATIO)
        return doubled

    def flags_of(rows: Ints, calm: Bools | None = None, steady: Bools | None = None) -> Codes:
        _, step, level, limit = course(rows[0], rows[-1])
        if calm is not None and steady is not None:
            limit = _limit(_usual_step(rr_ms, steady, rows), calm[rows], limit)
        return _flag(rr_ms[rows], step, level, doubled[rows], limit)

    doubled, work = by_chosen_rows(is_doubled, possible, reach, np.False_), flags_of
    for _ in range(REFINEMENTS):
        calm = by_chosen_rows(work, possible, reach, others) == Flag.CLEAN
        work = partial(flags_of, calm=calm, steady=calm & previous(calm) & joined)
    return by_chosen_rows(work, possible, reach, others)


def _usual_step(rr_ms: Floats, steady: Bools, rows: Ints) -> Floats:
    """Return for some rows the upper quartile of the nearest steps between calm beats."""
    near = chosen_around(steady, slice(rows[0], rows[-1] + 1), WIDE_BEATS + 1)
    if not near.size:
        return np.full(len(rows), np.nan)
    steps = np.abs(np.log(rr_ms[near]) - np.log(rr_ms[near - 1]))
    latest = np.maximum(near.searchsorted(rows[0]) + np.cumsum(steady[rows]) - 1, 0)
    usual: Floats = running_quantile(steps, WIDE_BEATS, 0.75)[latest]
    return usual


def _limit(usual_step: Floats, calm: Bools, ceiling: Floats) -> Floats:
    faulty_share = running_sum(~calm, WIDE_BEATS, WIDE_BEATS) / (2 * WIDE_BEATS + 1)
    limit = np.fmin(STEP_FACTOR * usual_step, ceiling)
    return np.maximum(limit * np.interp(faulty_share, FAULTY_SHARE, TIGHTENING), SMALLEST_STEP)


def _flag(rr_ms: Floats, step: Floats, level: Floats, doubled: Bools, limit: Floats) -> Codes:
    step_in = step / limit
    step_out = np.append(step[1:], 0.0) / limit
    step_after = np.append(step_out[1:], 0.0)
    offset = (np.log(rr_ms) - level) / limit

    early = (step_in < -1) & (step_out > 1)
    # A beat that is only slightly early gives itself away by its pause: short, long, ordinary.
    early |= (step_in < -SLIGHT_FACTOR) & (step_out > 1) & (step_after < -SLIGHT_FACTOR)
    long = doubled | ((step_in > RISE_FACTOR) & (offset > 1))
    long |= (step_in > DROP_FACTOR) & (step_out < -DROP_FACTOR) & (offset > 1)
    # After a sigh the heart slows at once and then eases back; after a missed beat it just is back.
    eases_back = following((offset > 1) & (step_in < 0) & (step_out < 0) & ~doubled)
    back_to_level = previous(long) & (offset > -1)
    short = (early | (step_in < -DROP_FACTOR) | (offset < -LEVEL_FACTOR)) & ~back_to_level
    short |= (step_out > RISE_FACTOR) & ~following(long)
    long &= ~eases_back

    flags = np.zeros(len(rr_ms), dtype=np.uint8)
    flags[long] = Flag.MISSED
    flags[short | previous(short)] = Flag.ECTOPIC
    with_next = np.log(rr_ms + np.append(rr_ms[1:], np.inf)) - level
    split = (short | following(short)) & (np.abs(with_next) < limit)
    flags[split | previous(split)] = Flag.EXTRA
    return flags


def _amid_noise(flags: Codes, rr_ms: Floats) -> Bools:
    """Find intervals that passed by chance, in a stretch where most did not."""
    judged = rr_ms <= LONGEST_MS  # the beats at the edge of a run of fillers are no worse for it
    bad = running_sum(judged & (flags != Flag.CLEAN), NOISE_BEATS, NOISE_BEATS)
    noisy = bad > NOISE_SHARE * running_sum(judged, NOISE_BEATS, NOISE_BEATS)
    by_chance: Bools = noisy & (flags == Flag.CLEAN)
    return by_chance
