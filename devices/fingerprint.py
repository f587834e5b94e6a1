"""Know the same heartbeats again, whatever their format, their clock and their extent.

Whether each of 64 successive intervals is longer than the one before it makes a number. A
fingerprint keeps one such mark from every few minutes: the one that rounding is least likely to
change. Any copy of those minutes has that number somewhere among its own.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats, Ints, running_sum
from analysis.blocks import blocks, by_rows, gathered
from analysis.recording import Recording

Marks = NDArray[np.uint64]
Key = TypeVar("Key")

# Stored fingerprints rest on these four.
MARK_BEATS, BLOCK_BEATS = 64, 256
RISE_MS = 1.5  # between the steps of all common sampling rates
FEWEST_RISES = 12  # a paced heart or a filler has none, and is like any other

# How far copies may differ: by rounding, and by a share of the steps from beat to beat.
ROUNDING_MS, STEP_SHARE = 0.5, 0.2
SIEVE = 16_777_213  # a prime
MOST_LIKELY = 10


class Beats:
    """A recording's intervals, ready to be compared."""

    def __init__(self, rr_ms: Floats) -> None:
        self._rr_ms = by_rows(
            lambda rows: np.round(np.clip(np.nan_to_num(rr_ms[rows]), 0, 30_000)).astype(np.int16),
            len(rr_ms),
        )

    @classmethod
    def of(cls, recording: Recording) -> "Beats":
        """Heart rates are known by their own rises and falls, in tenths of a beat a minute."""
        return cls(10 * recording.rates.bpm if recording.rates else recording.rr_ms)

    @cached_property
    def fingerprint(self) -> Marks:
        marked = self._marked  # first, since each of the two needs a column of its own
        return self.numbers()[marked]

    def share_with(self, other: "Beats") -> float | None:
        """Return the share of these beats that the other has too; None if they have none alike."""
        share = self._share_in(other)
        return share if share or other._share_in(self) else None

    def _share_in(self, other: "Beats") -> float:
        if not self._marked.size:
            return 0.0
        at = other._first_places(self.fingerprint)
        found = at >= 0
        ours, theirs = self._stretches(self._marked[found]), other._stretches(at[found])
        allowed_ms = ROUNDING_MS + STEP_SHARE * np.median(np.abs(np.diff(ours)), axis=1)
        close = np.abs(ours - theirs).mean(axis=1) <= allowed_ms
        return float(close.sum() / len(at))

    @cached_property
    def _marked(self) -> Ints:
        if len(self._rr_ms) <= MARK_BEATS:
            return np.empty(0, dtype=np.int64)
        # Which of two equal sums is less rests on their rounding, so they run on from the start.
        total = np.zeros(len(self._rr_ms))
        for rows in blocks(len(total), 1):
            total[rows][1:] = 1 / np.square(np.diff(self._rr_ms[rows]) - RISE_MS)
        np.cumsum(total, out=total)
        return np.concatenate(
            [self._marked_in(total, rows) for rows in blocks(len(total), MARK_BEATS, BLOCK_BEATS)]
        )

    def _marked_in(self, total: Floats, rows: slice) -> Ints:
        frailty = total[rows][MARK_BEATS:] - total[rows][:-MARK_BEATS]
        count = len(frailty)
        rises = running_sum(np.diff(self._rr_ms[rows]) > RISE_MS, 0, MARK_BEATS - 1)[:count]
        frailty[(rises < FEWEST_RISES) | (rises > MARK_BEATS - FEWEST_RISES)] = np.inf
        padded = np.pad(frailty, (0, -count % BLOCK_BEATS), constant_values=np.inf)
        best = padded.reshape(-1, BLOCK_BEATS).argmin(axis=1) + np.arange(0, count, BLOCK_BEATS)
        marked: Ints = rows.start + best[np.isfinite(padded[best])]
        return marked

    def numbers(self) -> Marks:
        """Return the number that begins at each beat."""
        return gathered(lambda rows: _numbers(self._rr_ms[rows]), len(self._rr_ms), MARK_BEATS)

    def _first_places(self, marks: Marks) -> Ints:
        """Return the first beat at which each of some numbers begins, or -1."""
        wanted, which = np.unique(marks, return_inverse=True)
        sieve, firsts = np.zeros(SIEVE, dtype=bool), np.full(len(wanted), len(self._rr_ms))
        sieve[wanted % np.uint64(SIEVE)] = True
        for rows in blocks(len(self._rr_ms), MARK_BEATS):
            numbers = _numbers(self._rr_ms[rows])
            hits = np.flatnonzero(sieve[numbers % np.uint64(SIEVE)])
            at = np.searchsorted(wanted[:-1], numbers[hits])
            same = wanted[at] == numbers[hits]
            np.minimum.at(firsts, at[same], rows.start + hits[same])
        return np.where(firsts < len(self._rr_ms), firsts, -1)[which]

    def _stretches(self, firsts: Ints) -> Floats:
        rr_ms: Floats = self._rr_ms[firsts[:, None] + np.arange(MARK_BEATS + 1)].astype(float)
        return rr_ms


def _numbers(rr_ms: NDArray[np.int16]) -> Marks:
    numbers, width = (np.diff(rr_ms) > RISE_MS).astype(np.uint64), 1
    while width < MARK_BEATS:
        numbers = numbers[:-width] << np.uint64(width) | numbers[width:]
        width *= 2
    return numbers


class Index(Generic[Key]):
    """The fingerprints of many recordings."""

    def __init__(self, fingerprints: Mapping[Key, Marks]) -> None:
        self._keys = list(fingerprints)
        self._marks = np.concatenate([np.empty(0, np.uint64), *fingerprints.values()])
        self._ends = np.cumsum([len(marks) for marks in fingerprints.values()])
        self._holes = (self._marks % np.uint64(SIEVE)).astype(np.int32)

    def likeliest(self, beats: Beats) -> list[Key]:
        """Return those with most marks among the beats. That may be chance; `share_with` tells."""
        numbers, sieve = beats.numbers(), np.zeros(SIEVE, dtype=bool)
        numbers.sort()
        for rows in blocks(len(numbers)):
            sieve[numbers[rows] % np.uint64(SIEVE)] = True
        hits = np.flatnonzero(sieve[self._holes])
        marks = self._marks[hits]
        hits = hits[np.searchsorted(numbers, marks) < np.searchsorted(numbers, marks, "right")]
        owners, votes = np.unique(np.searchsorted(self._ends, hits, "right"), return_counts=True)
        return [self._keys[n] for n in owners[np.argsort(-votes, kind="stable")[:MOST_LIKELY]]]
