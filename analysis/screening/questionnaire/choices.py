"""The choices that are made before the network learns, none of them with the test people."""

from itertools import product

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.screening.held_out import fair_weights
from analysis.screening.questionnaire.dataset import Dataset
from analysis.screening.questionnaire.network import Scaling
from analysis.screening.questionnaire.settings import BeatFilter

# The paper's filter comes first, and so wins a tie.
FILTERS = tuple(BeatFilter(*pair) for pair in product((40, 20, 30, 50), (5, 1, 20)))
# A frequency is hot if, alone, it separates the classes at least half as well as the best one.
HOT_SHARE, FEWEST_HOT = 0.5, 5


def logistic(rows: Floats, data: Dataset, training: Bools) -> Floats:
    """Fit a logistic regression to the training windows, and return its output for every window."""
    from sklearn.linear_model import LogisticRegression

    weights = fair_weights(data.labels[training], data.people[training]) * training.sum()
    fitted = LogisticRegression(max_iter=2000).fit(rows[training], data.labels[training], weights)
    outputs: Floats = fitted.predict_proba(rows)[:, 1]
    return outputs


def best_filter(data: Dataset, training: Bools, validation: Bools) -> BeatFilter:
    """The regression stands in for the network, which would take twelve times as long to train."""
    labels = data.labels[validation]
    weights = fair_weights(labels, data.people[validation])

    def squared_error(rule: BeatFilter) -> float:
        rows = data.rows[rule]
        scaled = Scaling.of(rows[training], np.arange(rows.shape[1]))(rows)
        return float(weights @ (logistic(scaled, data, training)[validation] - labels) ** 2)

    return min(data.rows, key=squared_error)


def hot_spot(rows: Floats, labels: Ints) -> Ints:
    """Return the columns whose ranks differ most between the classes, which is their AUC."""
    ranks = rows.argsort(axis=0).argsort(axis=0)
    merit = np.abs(ranks[labels == 1].mean(axis=0) - ranks[labels == 0].mean(axis=0))
    return np.flatnonzero(merit >= min(HOT_SHARE * merit.max(), np.sort(merit)[-FEWEST_HOT]))
