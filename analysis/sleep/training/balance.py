"""Keep the habits of a training cohort out of the models.

Only the apnoea patients have intervals, and they lie awake for a third of the night. A network
would learn that intervals mean waking. So in training each cohort's own shares of the stages are
added to the scores, which leaves the network nothing to gain by learning them. The shipped model
adds the shares of an ordinary night instead.
"""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.sleep.hypnogram import Stage
from analysis.sleep.training.nights import ScoredNight

# Wake, light, deep and REM, as round figures for an adult's time in bed.
ORDINARY_SHARES = np.array([0.15, 0.52, 0.15, 0.18])
# At full weight, doubt always goes to light sleep, and the other stages come out too short.
ORDINARY_WEIGHT = 0.7


def cohort_log_shares(nights: Sequence[ScoredNight]) -> Floats:
    """Return a row for each night: the logarithm of each stage's share in its cohort."""
    counts = np.array([np.bincount(n.truth.stages, minlength=len(Stage))[1:] for n in nights])
    pooled = _same_cohort(nights) @ counts + 1
    shares: Floats = np.log(pooled / pooled.sum(1, keepdims=True))
    return shares


def chances(nights: Sequence[ScoredNight]) -> Floats:
    """Return how often to draw each night, so that the cohorts weigh the same."""
    epochs = np.array([len(night.truth.stages) for night in nights])
    share: Floats = epochs / (_same_cohort(nights) @ epochs)
    return share / float(share.sum())


def _same_cohort(nights: Sequence[ScoredNight]) -> Floats:
    return np.array([[a.cohort == b.cohort for b in nights] for a in nights], dtype=np.float64)
