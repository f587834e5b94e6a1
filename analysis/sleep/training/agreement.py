"""How well estimated stages agree with polysomnography."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Codes, Ints
from analysis.sleep.hypnogram import Stage


@dataclass(frozen=True, eq=False)
class Agreement:
    """The pooled epochs of some nights.

    Attributes:
        confusion: Epochs by true stage (rows) and estimate (columns): wake, light, deep, REM.
        unknown: Scored epochs for which the model gave no stage. No kappa counts them.
    """

    confusion: Ints
    unknown: int

    @property
    def kappa(self) -> float:
        return _kappa(self.confusion)

    @property
    def sleep_wake_kappa(self) -> float:
        return _kappa(np.add.reduceat(np.add.reduceat(self.confusion, [0, 1], 0), [0, 1], 1))


def agreement(truths: Sequence[Codes], estimates: Sequence[Codes]) -> Agreement:
    table = np.zeros((len(Stage), len(Stage)), dtype=np.int64)
    for truth, estimate in zip(truths, estimates, strict=True):
        np.add.at(table, (truth, estimate), 1)
    return Agreement(table[1:, 1:], int(table[1:, Stage.UNKNOWN].sum()))


def _kappa(confusion: Ints) -> float:
    """Return Cohen's kappa, or NaN where chance alone would agree fully."""
    total = int(confusion.sum())
    by_chance = int(confusion.sum(0) @ confusion.sum(1))
    room = total**2 - by_chance
    return (total * int(np.trace(confusion)) - by_chance) / room if room else np.nan
