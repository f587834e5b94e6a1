"""Work on long columns a block at a time, so that no step needs many copies of them.

A column of 100 days' beats takes about 90 MB, and each term of a formula is one more.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Bools, Floats, Ints
from analysis.stopping import stop_if_unwanted

Value = TypeVar("Value", bound=np.generic)

BLOCK_ROWS = 1 << 16


def blocks(count: int, overlap: int = 0, multiple: int = 1) -> Iterator[slice]:
    """Yield at least one block of rows. Each goes on for `overlap` rows into the next."""
    size = BLOCK_ROWS + -BLOCK_ROWS % multiple
    for first in range(0, max(count - overlap, 1), size):
        stop_if_unwanted()
        yield slice(first, min(first + size + overlap, count))


def gathered(
    work: Callable[[slice], NDArray[Value]], count: int, overlap: int = 0
) -> NDArray[Value]:
    """Join what `work` gives for each block. In all, that is at most a value for each row."""
    parts = map(work, blocks(count, overlap))
    first = next(parts)
    whole, filled = np.empty(count, first.dtype), 0
    for part in chain([first], parts):
        whole[filled : filled + len(part)] = part
        filled += len(part)
    return whole[:filled]


def by_rows(work: Callable[[slice], NDArray[Value]], count: int, reach: int = 0) -> NDArray[Value]:
    """Return `work(slice(0, count))`, a value for each row that depends on those within `reach`."""

    def own(rows: slice) -> NDArray[Value]:
        first = max(rows.start - reach, 0)
        wider = work(slice(first, min(rows.stop + reach, count)))
        return wider[rows.start - first : rows.stop - first]

    return gathered(own, count)


def by_chosen_rows(
    work: Callable[[Ints], NDArray[Value]], chosen: Bools, reach: int, otherwise: np.generic
) -> NDArray[Value]:
    """The same for some rows, as if there were no others. `work` gets their numbers."""
    result: NDArray[Any] = np.full(len(chosen), otherwise)
    for rows in blocks(len(chosen)):
        if chosen[rows].any():
            near = chosen_around(chosen, rows, reach)
            own = slice(*np.searchsorted(near, (rows.start, rows.stop)))
            result[near[own]] = work(near)[own]
    return result


def by_groups(work: Callable[[slice, Ints], Sequence[Floats]], edges: Ints) -> Floats:
    """Return columns with a value for each group of rows, such as the beats of a minute.

    `work` gets the rows of some whole groups, and their edges counted from the first of them.
    """
    firsts = np.flatnonzero(np.diff(edges[:-1] // BLOCK_ROWS)) + 1
    parts = (edges[first : stop + 1] for first, stop in pairwise([0, *firsts, len(edges) - 1]))
    return np.hstack([work(slice(part[0], part[-1]), part - part[0]) for part in parts])


def chosen_around(chosen: Bools, rows: slice, reach: int) -> Ints:
    """Return the chosen ones of some rows, and `reach` more on each side, however far away."""
    margin = 2 * reach
    while True:
        first, stop = max(rows.start - margin, 0), min(rows.stop + margin, len(chosen))
        before = first + np.flatnonzero(chosen[first : rows.start])
        after = rows.stop + np.flatnonzero(chosen[rows.stop : stop])
        if (len(before) >= reach or not first) and (len(after) >= reach or stop == len(chosen)):
            inside = rows.start + np.flatnonzero(chosen[rows])
            return np.concatenate([before[max(len(before) - reach, 0) :], inside, after[:reach]])
        margin *= 8


def total(work: Callable[[slice], Floats | Bools], count: int, overlap: int = 0) -> float:
    """Add up what `work` gives for each block."""
    return sum(float(work(rows).sum()) for rows in blocks(count, overlap))


def quantile(
    work: Callable[[slice], Floats], count: int, share: float, overlap: int = 0
) -> float | None:
    """Return a quantile of all that `work` gives for the blocks, or None if that is nothing."""
    values = gathered(work, count, overlap)
    return float(np.quantile(values, share, overwrite_input=True)) if values.size else None


def to_changes(column: NDArray[Value]) -> NDArray[Value]:
    """Overwrite each value but the first with its change from the one before."""
    for rows in reversed([*blocks(len(column), 1)]):
        column[rows][1:] = np.diff(column[rows])
    return column


class Growing:
    """A column of unknown length. Unlike a list of its parts, it is never in memory twice."""

    def __init__(self) -> None:
        self._bytes = bytearray()

    def add(self, part: Floats) -> None:
        self._bytes += np.ascontiguousarray(part, dtype=np.float64).data

    def whole(self) -> Floats:
        return np.frombuffer(self._bytes)


def kept(column: NDArray[Value], rows: Bools) -> NDArray[Value]:
    """Return some rows. If they are all, that is the column itself and no copy."""
    return column if rows.all() else column[rows]
