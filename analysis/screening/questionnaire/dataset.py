"""Labelled windows, ready to be learned from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints, sum_by
from analysis.errors import InputError
from analysis.messages import message
from analysis.screening.held_out import numbered
from analysis.screening.questionnaire.features import IntervalWindows, inputs_of
from analysis.screening.questionnaire.model import FEWEST_WINDOWS
from analysis.screening.questionnaire.settings import (
    DAY_OR_NIGHT,
    FOLDS,
    BeatFilter,
    Settings,
    label_of,
    period_label,
)

FEWEST_PEOPLE = FOLDS
# With a fold for testing and one for validation, some must be left to learn from.
FEWEST_IN_A_CLASS = 4


@dataclass(frozen=True)
class Example:
    """A measurement's windows, with the score that its person gave at about that time."""

    person: str
    windows: IntervalWindows
    score: float
    simulated: bool


@dataclass(frozen=True, eq=False)
class Dataset:
    """A row, a label, a person and a measurement for each window. The rows are by filter."""

    rows: dict[BeatFilter, Floats]
    labels: Ints
    people: Ints
    measurements: Ints
    cut: float | None


def rows_of(example: Example, settings: Settings, rules: Sequence[BeatFilter]) -> Floats:
    return np.array([inputs_of(example.windows.filtered(rule), settings.input) for rule in rules])


def gather(
    examples: Sequence[Example],
    rows: Sequence[Floats],
    settings: Settings,
    rules: Sequence[BeatFilter],
) -> Dataset:
    """Keep the windows that every filter leaves usable, so that filters can be compared."""
    by_clock = settings.target == DAY_OR_NIGHT
    kept = []
    for example, made in zip(examples, rows, strict=True):
        usable = ~np.isnan(made[:, :, 0]).any(axis=0)
        usable &= by_clock | (example.windows.at_night == (settings.period == "night"))
        if usable.sum() >= FEWEST_WINDOWS:
            kept.append((example, made[:, usable], example.windows.at_night[usable]))
    person = numbered([example.person for example, _, _ in kept])
    if (count := len(set(person))) < FEWEST_PEOPLE:
        numbers = {"fewest": FEWEST_PEOPLE, "people": count}
        if by_clock:
            raise InputError(message("training.few_people", **numbers))
        wanted = {"period": period_label(settings.period), "target": label_of(settings.target)}
        raise InputError(message("training.few_scored_people", **numbers, **wanted))
    measurements = np.repeat(np.arange(len(kept)), [len(at_night) for _, _, at_night in kept])
    scores = np.array([example.score for example, _, _ in kept])
    cut = None if by_clock or np.isin(scores, (0, 1)).all() else _median(scores, person)
    if by_clock:
        labels = np.concatenate([at_night for _, _, at_night in kept])
    else:
        labels = (scores > (0.5 if cut is None else cut))[measurements]
    low, high = (len(set(person[measurements][labels == side])) for side in (False, True))
    if min(low, high) < FEWEST_IN_A_CLASS:
        raise InputError(
            message(
                "training.few_on_a_side", fewest_in_a_class=FEWEST_IN_A_CLASS, low=low, high=high
            )
        )
    stacked = np.concatenate([made for _, made, _ in kept], axis=1)
    by_rule = dict(zip(rules, stacked, strict=True))
    return Dataset(by_rule, labels.astype(np.int64), person[measurements], measurements, cut)


def _median(scores: Floats, person: Ints) -> float:
    """Of people, so that one who is measured often does not set it."""
    return float(np.median(sum_by(person, scores, 0) / np.bincount(person)))
