"""One measure of motion from acceleration of any rate and unit."""

import numpy as np

from analysis.arrays import Floats, ratio

SHORTEST_EPOCH_S = 5.0
FEWEST_SAMPLES = 4
# A sensor's own noise, in g. Left in, it would make sleep look restless.
SENSOR_NOISE_G = 0.01
# With gravity in it, the mean of an epoch's vectors is nearly as long as they are.
GRAVITY_SHARE = 0.6


class Spread:
    """Takes in samples piece by piece, and keeps a few sums for each few seconds."""

    def __init__(self) -> None:
        self._start_s = self._epoch_s = 0.0
        self._epochs: list[Floats] = []
        self._sums: list[Floats] = []

    def add(self, times_s: Floats, xyz: Floats) -> None:
        known = ~np.isnan(xyz).any(axis=1)
        times_s, xyz = times_s[known], xyz[known]
        if not times_s.size:
            return
        if not self._epoch_s:
            step_s = float(np.median(np.abs(np.diff(times_s)))) if len(times_s) > 1 else 0.0
            self._start_s = float(times_s.min())
            self._epoch_s = max(SHORTEST_EPOCH_S, FEWEST_SAMPLES * step_s)
        squares = (xyz**2).sum(axis=1)
        terms = np.column_stack([np.ones(len(xyz)), squares, np.sqrt(squares), xyz])
        # Without the small addition, rounding would decide the epoch of a sample on its edge.
        epochs, sums = _by_run((times_s - self._start_s + 1e-4) // self._epoch_s, terms)
        self._epochs.append(epochs)
        self._sums.append(sums)

    def finish(self) -> tuple[Floats, Floats, bool]:
        """Return the middle of each epoch, its spread, and whether that is in g.

        Gravity, which is the usual length of the vector, gives the scale. Where a device has
        taken gravity out, the spread stays in the device's unit.
        """
        if not self._epochs:
            return np.empty(0), np.empty(0), False
        epochs, sums = _by_run(np.concatenate(self._epochs), np.concatenate(self._sums))
        count, squares, lengths = sums[:, :3].T
        resultant = np.linalg.norm(sums[:, 3:], axis=1)
        spread = np.sqrt(np.maximum(ratio(squares - resultant**2 / count, count - 1), 0.0))
        times_s = self._start_s + (epochs + 0.5) * self._epoch_s
        gravity = float(np.median(lengths / count))
        if not gravity or np.quantile(resultant / count, 0.75) < GRAVITY_SHARE * gravity:
            return times_s, spread, False
        return times_s, np.maximum(spread / gravity - SENSOR_NOISE_G, 0.0), True


def _by_run(epochs: Floats, terms: Floats) -> tuple[Floats, Floats]:
    """Sum neighbours of one epoch. Order is kept, so the hour that autumn repeats stays apart."""
    firsts = np.flatnonzero(np.diff(epochs, prepend=np.nan) != 0)
    return epochs[firsts], np.add.reduceat(terms, firsts)
