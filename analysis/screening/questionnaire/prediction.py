"""What a model says of one measurement, if it has the right to say anything."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.screening.questionnaire.inputs import inputs_of
from analysis.screening.questionnaire.model import Card, Model
from analysis.screening.questionnaire.network import probabilities
from analysis.screening.questionnaire.windows import cut_windows
from analysis.signals import Signals

FEWEST_WINDOWS = 3


@dataclass(frozen=True, eq=False)
class Prediction:
    """`high` is None where there is no prediction, and `withheld` then says why.

    Attributes:
        outputs: The network's 0-1 for each window. They are no calibrated probabilities.
    """

    card: Card
    high: bool | None
    withheld: str
    starts_s: Floats
    outputs: Floats


def predict(model: Model, signals: Signals) -> Prediction:
    card, settings = model.card, model.card.settings

    def nothing(why: str) -> Prediction:
        return Prediction(card, None, why, np.zeros(0), np.zeros(0))

    if card.simulated and not signals.recording.simulated:
        return nothing("trained on simulated people")
    if not card.score.beats_chance:
        return nothing("no better than chance")
    windows = cut_windows(signals, settings.window_min, settings.every_min)
    rows = inputs_of(windows.filtered(card.beat_filter), settings.input)
    usable = ~np.isnan(rows[:, 0]) & (windows.at_night == (settings.period == "night"))
    if usable.sum() < FEWEST_WINDOWS:
        return nothing(f"not enough data by {settings.period}")
    outputs = probabilities(model.weights, model.scaling(rows[usable]))
    return Prediction(card, bool(outputs.mean() > 0.5), "", windows.starts_s[usable], outputs)
