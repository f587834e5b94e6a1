"""Train a model, and score it on people who were held out.

People are split 80/10/10 for training, validation and testing. A tenth of a small practice is too
few to tell skill from luck, so the split turns, and each tenth is tested in a round of its own. The
first round's network is the one that is kept.
"""

from collections.abc import Callable, Sequence
from importlib.util import find_spec
from itertools import product

import numpy as np

from analysis.arrays import Bools, Floats, Ints, sum_by
from analysis.errors import InputError, RestwellError
from analysis.messages import message
from analysis.screening.held_out import HeldOut, fair_weights, folds_by_person, held_out_score
from analysis.screening.questionnaire.dataset import Dataset, Example, gather, rows_of
from analysis.screening.questionnaire.model import (
    Model,
    ModelCard,
    Scaling,
    probabilities,
    shipped_model,
)
from analysis.screening.questionnaire.settings import DAY_OR_NIGHT, FOLDS, BeatFilter, Settings
from analysis.sleep.weights import Weights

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


Progress = Callable[[float], None]
INPUTS_SHARE = 0.05


def check_installed() -> None:
    if not (find_spec("torch") and find_spec("sklearn")):
        raise RestwellError(message("training.needs_extra"))


def within(progress: Progress, start: float, share: float) -> Progress:
    return lambda done: progress(start + share * done)


def train(
    examples: Sequence[Example], settings: Settings, source: str, progress: Progress
) -> Model:
    if len({example.simulated for example in examples}) > 1:
        raise InputError(message("training.mixed"))
    if settings.pretrain and settings.target == DAY_OR_NIGHT:
        raise InputError(message("training.pretrain"))
    rules = FILTERS if settings.search_filter else (BeatFilter(),)
    rows = []
    for done, example in enumerate(examples):
        progress(INPUTS_SHARE * done / len(examples))
        rows.append(rows_of(example, settings, rules))
    data = gather(examples, rows, settings, rules)
    check_installed()
    fold = folds_by_person(data.labels, data.people, FOLDS, settings.seed)
    outputs, baseline = np.full((2, len(fold)), np.nan)
    share, rounds = (1 - INPUTS_SHARE) / settings.rounds, []
    for number in range(settings.rounds):
        test, validation = fold == number, fold == (number + FOLDS // 2) % FOLDS
        training = ~test & ~validation
        tell = within(progress, INPUTS_SHARE + share * number, share)
        rule, scaling, weights = _round(data, training, validation, settings, tell)
        scaled = scaling(data.rows[rule])
        outputs[test] = probabilities(weights, scaled[test])
        baseline[test] = logistic(scaled, data, training)[test]
        rounds.append((rule, scaling, weights))
    rule, scaling, weights = rounds[0]
    whole = _of_windows if settings.target == DAY_OR_NIGHT else _of_measurements
    card = ModelCard(
        settings=settings,
        beat_filter=rule,
        cut=data.cut,
        score=whole(data, outputs),
        window_score=_of_windows(data, outputs),
        baseline=whole(data, baseline),
        window_baseline=_of_windows(data, baseline),
        windows=len(fold),
        simulated=examples[0].simulated,
        source=source,
    )
    return Model(card, scaling, weights)


def _round(
    data: Dataset, training: Bools, validation: Bools, settings: Settings, progress: Progress
) -> tuple[BeatFilter, Scaling, Weights]:
    from analysis.screening.questionnaire.descent import Part, descend

    if len(set(data.labels[training])) < 2:
        raise InputError(message("training.none_to_hold_out"))
    rule = best_filter(data, training, validation) if settings.search_filter else BeatFilter()
    rows = data.rows[rule]
    every = np.arange(rows.shape[1])
    columns = hot_spot(rows[training], data.labels[training]) if settings.hot_spot else every
    scaling = Scaling.of(rows[training], columns)
    parts = [Part(scaling(rows[c]), data.labels[c], data.people[c]) for c in (training, validation)]
    start = shipped_model(settings.input).weights if settings.pretrain else None
    return (
        rule,
        scaling,
        descend(parts[0], parts[1], start, settings.epochs, settings.seed, progress),
    )


def _of_windows(data: Dataset, outputs: Floats) -> HeldOut:
    tested = ~np.isnan(outputs)
    called = (outputs[tested] > 0.5).astype(np.int64)
    return held_out_score(data.labels[tested], called, data.people[tested])


def _of_measurements(data: Dataset, outputs: Floats) -> HeldOut:
    """Give each window its measurement's mean output, as a prediction does."""
    means = sum_by(data.measurements, outputs, 0) / np.bincount(data.measurements)
    return _of_windows(data, means[data.measurements])
