"""Three ways to tell a level of stress from a 24-hour pattern, each fitted to rated patterns."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.messages import Joined, message
from analysis.screening.held_out import fair_weights

LEVELS = (message("level.normal"), message("level.raised"), message("level.high"))
NORMAL = 0
NEIGHBOUR_COUNTS = (1, 3, 5, 7, 9, 15)
SMALLEST_SPREAD = 1e-6


@dataclass(frozen=True, eq=False)
class Cases:
    """A row for each rated measurement: its curve, or its metrics."""

    rows: Floats
    levels: Ints
    people: Ints

    def only(self, chosen: Bools) -> "Cases":
        return Cases(self.rows[chosen], self.levels[chosen], self.people[chosen])


@dataclass(frozen=True, eq=False)
class Template:
    """The mean of the normal cases, and cut points on the distance from it.

    Attributes:
        centroid: The normal cases' mean absolute difference from it, for each column.
    """

    template: Floats
    centroid: Floats
    cuts: Floats

    def distance(self, rows: Floats) -> Floats:
        """Return 1 for a case that is as far off as the normal ones are on average."""
        distances: Floats = (np.abs(rows - self.template) / self.centroid).mean(axis=1)
        return distances

    def levels(self, rows: Floats) -> Ints:
        return np.searchsorted(self.cuts, self.distance(rows))

    def explain(self, row: Floats) -> str:
        return message(
            "level.distance",
            distance=self.distance(row[None])[0],
            first=self.cuts[0],
            second=self.cuts[1],
        )


@dataclass(frozen=True, eq=False)
class Neighbours:
    cases: Cases
    spread: Floats
    count: int

    def levels(self, rows: Floats) -> Ints:
        return _majority(self.nearest(rows)[:, : self.count])

    def explain(self, row: Floats) -> str:
        votes = np.bincount(self.nearest(row[None])[0, : self.count], minlength=len(LEVELS))
        votes_for = Joined(
            message("level.votes_for", votes=int(n), level=name)
            for n, name in zip(votes, LEVELS, strict=True)
            if n
        )
        return message("level.votes", k=self.count, votes_for=votes_for)

    def nearest(self, rows: Floats, people: Ints | None = None) -> Ints:
        """Return each row's neighbours' levels, the nearest first, and its person's own last."""
        ours, theirs = rows / self.spread, self.cases.rows / self.spread
        distances = (theirs**2).sum(axis=1) - 2 * ours @ theirs.T
        if people is not None:
            distances[people[:, None] == self.cases.people] = np.inf
        most = min(max(NEIGHBOUR_COUNTS), len(theirs))
        near = np.argpartition(distances, most - 1, axis=1)[:, :most]
        order = np.take_along_axis(distances, near, axis=1).argsort(axis=1)
        return self.cases.levels[np.take_along_axis(near, order, axis=1)]


def fit_curve_template(cases: Cases) -> Template:
    return _template(cases, one_unit=True)


def fit_metric_template(cases: Cases) -> Template:
    return _template(cases, one_unit=False)


def fit_neighbours(cases: Cases) -> Neighbours:
    """Choose their number by leaving out one person at a time."""
    spread = np.maximum(cases.rows.std(axis=0), SMALLEST_SPREAD)
    nearest = Neighbours(cases, spread, 0).nearest(cases.rows, cases.people)
    weights = fair_weights(cases.levels, cases.people)
    others = len(cases.people) - np.bincount(cases.people).max()
    count = max(
        (count for count in NEIGHBOUR_COUNTS if count <= others),
        key=lambda count: float(weights @ (_majority(nearest[:, :count]) == cases.levels)),
    )
    return Neighbours(cases, spread, count)


def _majority(levels: Ints) -> Ints:
    """A tie goes to the level with the nearest neighbour."""
    votes = (levels[:, :, None] == levels[:, None, :]).sum(axis=2)
    won: Ints = levels[np.arange(len(levels)), votes.argmax(axis=1)]
    return won


def _template(cases: Cases, *, one_unit: bool) -> Template:
    normal = cases.only(cases.levels == NORMAL)
    weights = fair_weights(normal.levels, normal.people)
    template = weights @ normal.rows
    centroid = np.maximum(weights @ np.abs(normal.rows - template), SMALLEST_SPREAD)
    if one_unit:
        centroid = np.full_like(centroid, centroid.mean())
    distances = Template(template, centroid, np.zeros(0)).distance(cases.rows)
    return Template(template, centroid, _cut_points(distances, cases))


def _cut_points(distances: Floats, cases: Cases) -> Floats:
    """Return the two cuts, in order, that put the most weight on its own side."""
    order = np.argsort(distances)
    weights, levels = fair_weights(cases.levels, cases.people)[order], cases.levels[order]
    normal, raised, high = (np.append(0, np.cumsum(weights * (levels == n))) for n in range(3))
    upper = int(np.argmax(np.maximum.accumulate(normal - raised) + raised - high))
    lower = int(np.argmax((normal - raised)[: upper + 1]))
    padded = np.concatenate([[0.0], distances[order], [2 * distances.max()]])
    return np.array([padded[at : at + 2].mean() for at in (lower, upper)])
