"""A trained model with its card, as plain arrays in an .npz archive."""

import io
import json
import zipfile
import zlib
from dataclasses import asdict, dataclass
from importlib.resources import files
from typing import Any

import numpy as np

from analysis.errors import RestwellError
from analysis.screening.held_out import HeldOut
from analysis.screening.questionnaire.network import SHAPES, Scaling
from analysis.screening.questionnaire.settings import BeatFilter, Settings
from analysis.sleep.weights import Weights

# Raise it whenever the inputs or layers change, so that old weights are refused and not misread.
FORMAT = 1


@dataclass(frozen=True)
class Card:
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
    card: Card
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
                raise RestwellError("A questionnaire model is of another version. Train it anew.")
            weights = {name: archive[name].reshape(shape) for name, shape in SHAPES.items()}
            scaling = Scaling(archive["columns"], archive["mean"], archive["spread"])
        for name in ("score", "window_score", "baseline", "window_baseline"):
            about[name] = HeldOut(**about[name])
        about["settings"] = Settings(**about["settings"])
        about["beat_filter"] = BeatFilter(**about["beat_filter"])
        return Model(Card(**about), scaling, weights)
    except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error):
        raise RestwellError("A questionnaire model is damaged. Train it anew.") from None


def shipped_model(name: str) -> Model:
    """Return the day-or-night model of an input, or the demo's."""
    try:
        return unpack((files("resources") / f"models/questionnaire-{name}.npz").read_bytes())
    except OSError:
        raise RestwellError(f"The model {name} is missing. Install Restwell again.") from None
