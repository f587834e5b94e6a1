"""The delayed correction of 5 s stages, and their vote for each epoch."""

import numpy as np

from analysis.arrays import Codes, running_sum
from analysis.clock import MINUTE_S
from analysis.sleep.hypnogram import EPOCH_SAMPLES, SAMPLE_S, STAGES, Stage

WINDOW_SAMPLES = 5 * MINUTE_S // SAMPLE_S
DOMINANT_SHARE = 0.8
# A window or an epoch with fewer staged samples than this share is a gap.
LEAST_STAGED_SHARE = 0.5


def corrected(stages: Codes) -> Codes:
    """Where one stage fills 80 % of a 5-minute window, give the window that stage.

    Wake and gaps are never overwritten. Of two windows that claim a sample, the later one wins.
    """
    staged = running_sum(stages != Stage.UNKNOWN, WINDOW_SAMPLES - 1, 0)
    needed = np.where(
        staged >= LEAST_STAGED_SHARE * WINDOW_SAMPLES, DOMINANT_SHARE * staged, np.inf
    )
    # The stage, if any, of the window that ends at each sample.
    dominant = np.zeros_like(stages)
    for stage in STAGES:
        dominant[running_sum(stages == stage, WINDOW_SAMPLES - 1, 0) >= needed] = stage
    dominant[: WINDOW_SAMPLES - 1] = Stage.UNKNOWN
    position = np.arange(len(stages))
    latest = np.maximum.accumulate(np.where(dominant > 0, position, -1))
    claimant = latest[np.minimum(position + WINDOW_SAMPLES - 1, len(stages) - 1)]
    return np.where((claimant >= position) & (stages > Stage.WAKE), dominant[claimant], stages)


def voted(stages: Codes) -> Codes:
    """Return the commonest stage of each whole epoch. A tie goes to wake, then to light sleep."""
    epochs = stages[: len(stages) // EPOCH_SAMPLES * EPOCH_SAMPLES].reshape(-1, EPOCH_SAMPLES)
    votes = np.column_stack([(epochs == stage).sum(1) for stage in STAGES])
    staged = votes.sum(1) >= LEAST_STAGED_SHARE * EPOCH_SAMPLES
    winners: Codes = ((Stage.WAKE + votes.argmax(1)) * staged).astype(np.uint8)
    return winners


class Corrector:
    """Holds samples back until no later window can change them."""

    def __init__(self) -> None:
        self._held: Codes = np.empty(0, dtype=np.uint8)
        self._settled = 0

    def advance(self, stages: Codes) -> Codes:
        """Return the epochs that are newly settled."""
        held = np.concatenate([self._held, stages])
        # Every window that holds a sample ends at or after it, and starts up to 5 minutes before.
        # So the 5 minutes before the first unsettled sample are kept too.
        ready = max(len(held) - self._settled - WINDOW_SAMPLES + 1, 0)
        stop = self._settled + ready // EPOCH_SAMPLES * EPOCH_SAMPLES
        epochs = voted(corrected(held)[self._settled : stop])
        first = max(stop - WINDOW_SAMPLES, 0)
        self._held, self._settled = held[first:].copy(), stop - first
        return epochs

    def unsettled(self) -> Codes:
        """Return the whole epochs that are held back, as they stand now."""
        return voted(corrected(self._held)[self._settled :])

    def latest(self) -> Stage:
        """Return the stage of the last 30 s, uncorrected."""
        epoch = voted(self._held[-EPOCH_SAMPLES:])
        return Stage(int(epoch[0])) if epoch.size else Stage.UNKNOWN
