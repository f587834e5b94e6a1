"""Score a learned model on people whom it never saw."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints, sum_by
from analysis.messages import message

Z_95 = 1.96
# The folds learn from the same people, so their errors go together. With shuffled scores of real
# people, the accuracy varied this many times as much as that of independent trials.
DEPENDENCE = 1.7


@dataclass(frozen=True)
class HeldOut:
    """Balanced accuracy: the mean, over the classes, of the share that was called rightly."""

    accuracy_pct: float
    low_pct: float
    high_pct: float
    chance_pct: float
    people: int

    @property
    def beats_chance(self) -> bool:
        return self.low_pct > self.chance_pct

    def __str__(self) -> str:
        return str(self.message)

    @property
    def message(self) -> str:
        return message(
            "model.held_out",
            accuracy_pct=self.accuracy_pct,
            people=self.people,
            low_pct=self.low_pct,
            high_pct=self.high_pct,
            chance_pct=self.chance_pct,
        )


def numbered(people: Sequence[str]) -> Ints:
    """Number the people in the order in which they first come."""
    numbers = {person: number for number, person in enumerate(dict.fromkeys(people))}
    return np.array([numbers[person] for person in people], dtype=np.int64)


def fair_weights(labels: Ints, people: Ints) -> Floats:
    """Return weights that add up to 1, alike for each class and for each person within it."""
    weights = np.zeros(len(labels))
    for label in np.unique(labels):
        theirs = people[labels == label]
        weights[labels == label] = 1 / (np.bincount(theirs)[theirs] * len(np.unique(theirs)))
    return weights / float(weights.sum())


def held_out_score(labels: Ints, called: Ints, people: Ints) -> HeldOut:
    """The interval is Wilson's. It counts a person once in a class, however many their cases."""
    share = float(fair_weights(labels, people) @ (labels == called))
    sizes = [len(np.unique(people[labels == label])) for label in np.unique(labels)]
    count = len(sizes) ** 2 / sum(1 / size for size in sizes) / DEPENDENCE
    pull = Z_95**2 / count
    middle = (share + pull / 2) / (1 + pull)
    reach = Z_95 * math.sqrt(max(share * (1 - share), 0) / count + pull / (4 * count)) / (1 + pull)
    ends = (100 * (middle - reach), 100 * (middle + reach))
    return HeldOut(100 * share, *ends, 100 / len(sizes), len(np.unique(people)))


def folds_by_person(labels: Ints, people: Ints, count: int, seed: int = 1) -> Ints:
    """Return each case's fold. People are dealt out class by class, so that the folds are alike."""
    present, person = np.unique(people, return_inverse=True)
    usual = np.round(sum_by(person, labels.astype(np.float64), 0) / np.bincount(person))
    order = np.lexsort((np.random.default_rng(seed).random(len(present)), usual))
    folds: Ints = (np.argsort(order) % count)[person]
    return folds
