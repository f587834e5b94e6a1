"""A knowledge base as JSON, to pass between practices. It holds no name, date or free text."""

import json
import re
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.messages import message, message_of
from analysis.screening.level_models import LEVELS
from analysis.screening.levels import Rated
from analysis.screening.pattern import POINTS, Metrics, Pattern

KIND, FORMAT = "Restwell knowledge base", 1  # untranslated
# Scoring compares every rating with every other.
MOST_RATINGS = 5000
CODE = re.compile(r"[0-9a-f]{32}")
POSSIBLE = {
    "waking_hr": (25, 230),
    "waking_to_sleeping": (0.1, 10),
    "first_slope_bpm_per_h": (-300, 300),
    "second_slope_bpm_per_h": (-300, 300),
}
POSSIBLE_CURVE = (0.1, 10)


def pattern_json(pattern: Pattern) -> dict[str, Any]:
    metrics = {name: round(value, 3) for name, value in asdict(pattern.metrics).items()}
    return {**metrics, "nights": pattern.nights, "curve": pattern.curve.round(3).tolist()}


def pattern_from(stored: dict[str, Any]) -> Pattern:
    metrics = Metrics(
        **{name: _number(stored[name], name, *ends) for name, ends in POSSIBLE.items()}
    )
    if not isinstance(stored["curve"], list) or len(stored["curve"]) != POINTS:
        raise InputError(message("knowledge.curve_points", points=POINTS))
    curve = np.array(
        [_number(value, message("knowledge.curve"), *POSSIBLE_CURVE) for value in stored["curve"]]
    )
    return Pattern(metrics, curve, int(_number(stored["nights"], "nights", 1, 1000)))


def write_base(base: Sequence[Rated]) -> str:
    """The order of the codes tells nothing, as the order of rating would."""
    lines = ",\n".join(
        json.dumps(
            {"id": r.id, "person": r.person, "level": r.level, "simulated": r.simulated}
            | pattern_json(r.pattern)
        )
        for r in sorted(base, key=lambda rated: rated.id)
    )
    return f'{{"kind": "{KIND}", "format": {FORMAT}, "ratings": [\n{lines}\n]}}\n'


def read_base(text: str, name: str) -> list[Rated]:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict) or content.get("kind") != KIND:
        raise InputError(message("knowledge.other_file", name=name))
    if content.get("format") != FORMAT:
        raise InputError(message("knowledge.format", name=name, format=FORMAT))
    if not isinstance(entries := content.get("ratings"), list):
        raise InputError(message("knowledge.no_ratings", name=name))
    base = {}
    for number, entry in enumerate(entries, start=1):
        try:
            rated = _rated(entry)
        except KeyError as error:
            raise InputError(
                message("knowledge.rating_lacks", number=number, name=name, key=error.args[0])
            ) from None
        except InputError as error:
            raise InputError(
                message("knowledge.bad_rating", number=number, name=name, cause=message_of(error))
            ) from None
        base[rated.id] = rated
    return list(base.values())


def _rated(entry: object) -> Rated:
    if not isinstance(entry, dict):
        raise InputError(message("knowledge.not_an_object"))
    for key in ("id", "person"):
        if not (isinstance(entry[key], str) and CODE.fullmatch(entry[key])):
            raise InputError(message("knowledge.not_a_code", key=key))
    if type(entry["level"]) is not int or entry["level"] not in range(len(LEVELS)):
        raise InputError(message("knowledge.level"))
    if not isinstance(entry["simulated"], bool):
        raise InputError(message("knowledge.simulated"))
    return Rated(
        entry["id"], entry["person"], entry["level"], pattern_from(entry), entry["simulated"]
    )


def _number(value: object, name: str, lowest: float, highest: float) -> float:
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float)
        or not lowest <= value <= highest
    ):
        raise InputError(message("knowledge.number", name=name, lowest=lowest, highest=highest))
    return float(value)
