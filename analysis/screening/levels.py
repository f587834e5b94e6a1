"""What a knowledge base of rated patterns says about one more pattern."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.messages import message
from analysis.screening import level_models
from analysis.screening.held_out import HeldOut, folds_by_person, held_out_score, numbered
from analysis.screening.level_models import LEVELS, Cases, Neighbours, Template
from analysis.screening.pattern import Pattern

FEWEST_PEOPLE_A_LEVEL = 5
FOLDS = 10
Fit = Callable[[Cases], Template | Neighbours]
MODELS: dict[str, tuple[Fit, Callable[[Pattern], Floats]]] = {
    message("model.curve_template"): (level_models.fit_curve_template, lambda each: each.curve),
    message("model.metric_template"): (
        level_models.fit_metric_template,
        lambda each: each.metrics.as_array(),
    ),
    message("model.neighbours"): (
        level_models.fit_neighbours,
        lambda each: each.metrics.as_array(),
    ),
}


@dataclass(frozen=True)
class Rated:
    """A measurement in a knowledge base. Its id and its person are codes that tell nothing."""

    id: str
    person: str
    level: int
    pattern: Pattern
    simulated: bool


@dataclass(frozen=True)
class Estimate:
    """One model's word. Without a level, `detail` says why there is none."""

    model: str
    score: HeldOut
    level: int | None
    detail: str


@dataclass(frozen=True, eq=False)
class Levels:
    """There are no estimates, and no template, until each level has enough people."""

    people_by_level: tuple[int, ...]
    estimates: tuple[Estimate, ...] = ()
    template: Floats | None = None


def estimate_levels(base: Sequence[Rated], pattern: Pattern | None, person: str) -> Levels:
    """The person's own ratings count towards the scores, but never towards their estimates."""
    counts = tuple(len({r.person for r in base if r.level == n}) for n in range(len(LEVELS)))
    if min(counts) < FEWEST_PEOPLE_A_LEVEL:
        return Levels(counts)
    template = level_models.fit_curve_template(_cases(base, lambda each: each.curve)).template
    return Levels(counts, tuple(_estimates(base, pattern, person)), template)


def _estimates(base: Sequence[Rated], pattern: Pattern | None, person: str) -> Iterator[Estimate]:
    others = np.array([rated.person != person for rated in base])
    for name, (fit, row_of) in MODELS.items():
        cases = _cases(base, row_of)
        score = _score(fit, cases)
        if not score.beats_chance:
            yield Estimate(name, score, None, message("model.chance"))
        elif pattern is None:
            yield Estimate(name, score, None, message("model.little_data"))
        else:
            model, row = fit(cases.only(others)), row_of(pattern)
            yield Estimate(name, score, int(model.levels(row[None])[0]), model.explain(row))


def _cases(base: Sequence[Rated], row_of: Callable[[Pattern], Floats]) -> Cases:
    rows, levels = np.array([row_of(r.pattern) for r in base]), np.array([r.level for r in base])
    return Cases(rows, levels, numbered([rated.person for rated in base]))


def _score(fit: Fit, cases: Cases) -> HeldOut:
    # Dealt out by whether they were ever normal, so that every fit has some who were.
    ever_normal = np.isin(cases.people, cases.people[cases.levels == level_models.NORMAL])
    folds = folds_by_person(np.where(ever_normal, 0, cases.levels), cases.people, FOLDS)
    called = np.zeros_like(cases.levels)
    for fold in np.unique(folds):
        held = folds == fold
        called[held] = fit(cases.only(~held)).levels(cases.rows[held])
    return held_out_score(cases.levels, called, cases.people)
