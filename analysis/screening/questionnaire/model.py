"""A trained model: its forward pass, its card, its .npz archive, and what it may predict.

All of it is numpy, so that predicting needs no PyTorch.
"""

import io
import json
import zipfile
import zlib
from dataclasses import asdict, dataclass
from importlib.resources import files
from typing import Any

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.errors import RestwellError
from analysis.messages import message
from analysis.screening.held_out import HeldOut
from analysis.screening.questionnaire.features import cut_windows, inputs_of
from analysis.screening.questionnaire.settings import BeatFilter, Settings, period_label
from analysis.signals import Signals
from analysis.sleep.weights import Weights

CELLS, DENSE = 100, 132
SHAPES = {
    "lstm.weight_ih_l0": (4 * CELLS, 1),
    "lstm.weight_hh_l0": (4 * CELLS, CELLS),
    "lstm.bias_ih_l0": (4 * CELLS,),
    "lstm.bias_hh_l0": (4 * CELLS,),
    "dense.weight": (DENSE, CELLS),
    "dense.bias": (DENSE,),
    "out.weight": (1, DENSE),
    "out.bias": (1,),
}
# In standard deviations. One wild value must not saturate the cells.
WILDEST = 5.0


@dataclass(frozen=True, eq=False)
class Scaling:
    """Which columns of the input are used, with their mean and spread in the training people."""

    columns: Ints
    mean: Floats
    spread: Floats

    @classmethod
    def of(cls, rows: Floats, columns: Ints) -> "Scaling":
        chosen = rows[:, columns]
        return cls(columns, chosen.mean(axis=0), np.maximum(chosen.std(axis=0), 1e-6))

    def __call__(self, rows: Floats) -> Floats:
        return np.clip((rows[:, self.columns] - self.mean) / self.spread, -WILDEST, WILDEST)


def probabilities(weights: Weights, rows: Floats) -> Floats:
    """Read each row one value at a time, and return the probability of the high class."""
    hidden, cell = np.zeros((2, len(rows), CELLS))
    bias = weights["lstm.bias_ih_l0"] + weights["lstm.bias_hh_l0"]
    for values in rows.T:
        gates = np.outer(values, weights["lstm.weight_ih_l0"]) + bias
        gates += hidden @ weights["lstm.weight_hh_l0"].T
        enter, keep, new, show = np.split(gates, 4, axis=1)
        cell = _sigmoid(keep) * cell + _sigmoid(enter) * np.tanh(new)
        hidden = _sigmoid(show) * np.tanh(cell)
    dense = np.maximum(hidden @ weights["dense.weight"].T + weights["dense.bias"], 0)
    return _sigmoid(dense @ weights["out.weight"][0] + weights["out.bias"])


def _sigmoid(values: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(values / 2)


# Raise it whenever the inputs or layers change, so that old weights are refused and not misread.
FORMAT = 1


@dataclass(frozen=True)
class ModelCard:
    """What a model is, and how well it did.

    Attributes:
        cut: A score above it is high. None for a yes or no.
        score: Of whole measurements, as predictions are made; for day or night, of windows.
        baseline: The same, for a logistic regression on the same windows.
    """

    settings: Settings
    beat_filter: BeatFilter
    cut: float | None
    score: HeldOut
    window_score: HeldOut
    baseline: HeldOut
    window_baseline: HeldOut
    windows: int
    simulated: bool
    source: str


@dataclass(frozen=True, eq=False)
class Model:
    card: ModelCard
    scaling: Scaling
    weights: Weights


def pack(model: Model) -> bytes:
    about = json.dumps({"format": FORMAT, **asdict(model.card)}).encode()
    arrays: dict[str, Any] = {**asdict(model.scaling), **model.weights}
    buffer = io.BytesIO()
    np.savez_compressed(buffer, card=np.frombuffer(about, dtype=np.uint8), **arrays)
    return buffer.getvalue()


def unpack(packed: bytes) -> Model:
    try:
        with np.load(io.BytesIO(packed), allow_pickle=False) as archive:
            about = json.loads(archive["card"].tobytes())
            if about.pop("format") != FORMAT:
                raise RestwellError(message("model.other_version"))
            weights = {name: archive[name].reshape(shape) for name, shape in SHAPES.items()}
            scaling = Scaling(archive["columns"], archive["mean"], archive["spread"])
        for name in ("score", "window_score", "baseline", "window_baseline"):
            about[name] = HeldOut(**about[name])
        about["settings"] = Settings(**about["settings"])
        about["beat_filter"] = BeatFilter(**about["beat_filter"])
        return Model(ModelCard(**about), scaling, weights)
    except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error):
        raise RestwellError(message("model.damaged")) from None


def shipped_model(name: str) -> Model:
    """Return the day-or-night model of an input, or the demo's."""
    try:
        return unpack((files("resources") / f"models/questionnaire-{name}.npz").read_bytes())
    except OSError:
        raise RestwellError(message("model.missing", name=name)) from None


FEWEST_WINDOWS = 3


@dataclass(frozen=True, eq=False)
class Prediction:
    """`high` is None where there is no prediction, and `withheld` then says why.

    Attributes:
        outputs: The network's 0-1 for each window. They are no calibrated probabilities.
    """

    card: ModelCard
    high: bool | None
    withheld: str
    starts_s: Floats
    outputs: Floats


def predict(model: Model, signals: Signals) -> Prediction:
    card, settings = model.card, model.card.settings

    def nothing(why: str) -> Prediction:
        return Prediction(card, None, why, np.zeros(0), np.zeros(0))

    if card.simulated and not signals.recording.simulated:
        return nothing(message("model.simulated"))
    if not card.score.beats_chance:
        return nothing(message("model.chance"))
    windows = cut_windows(signals, settings.window_min, settings.every_min)
    rows = inputs_of(windows.filtered(card.beat_filter), settings.input)
    usable = ~np.isnan(rows[:, 0]) & (windows.at_night == (settings.period == "night"))
    if usable.sum() < FEWEST_WINDOWS:
        return nothing(message("model.few_windows", period=period_label(settings.period)))
    outputs = probabilities(model.weights, model.scaling(rows[usable]))
    return Prediction(card, bool(outputs.mean() > 0.5), "", windows.starts_s[usable], outputs)
