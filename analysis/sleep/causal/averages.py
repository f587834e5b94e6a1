"""Running statistics that carry their state from one call to the next."""

import numpy as np

from analysis.arrays import Floats, ratio

# The recursion is solved with powers of its decay, which must stay within a float's range.
LONGEST_RUN = 2048


class RunningAverage:
    """f(t) = (c·f(t-1) + x(t)) / (c + 1) for each column, passing over NaN.

    The weight of the known values is averaged likewise and divided out, so the first values are
    not drawn towards zero.
    """

    def __init__(self, c: float, columns: int) -> None:
        self._decay = c / (c + 1)
        self._last = np.zeros(2 * columns)

    def advance(self, values: Floats) -> Floats:
        known = ~np.isnan(values)
        sums = np.hstack([np.where(known, values, 0.0), known])
        for first in range(0, len(sums), LONGEST_RUN):
            run = sums[first : first + LONGEST_RUN]
            left = self._decay ** np.arange(1, len(run) + 1)[:, None]
            run[:] = left * (self._last + (1 - self._decay) * np.cumsum(run / left, axis=0))
            self._last = run[-1].copy()
        total, weight = np.hsplit(sums, 2)
        return ratio(total, weight)


class RunningMinimum:
    """The lowest value so far. It creeps up at each sample, so that an old low is forgotten."""

    def __init__(self, creep: float) -> None:
        self._creep = creep
        self._last = np.nan

    def advance(self, values: Floats) -> Floats:
        crept = self._creep * np.arange(len(values) + 1)
        lowest: Floats = np.fmin.accumulate(np.append(self._last, values) - crept) + crept
        self._last = lowest[-1]
        return lowest[1:]
