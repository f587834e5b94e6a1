"""What a protocol consists of."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from analysis.protocol.conditions import Condition


class Light(StrEnum):
    GREEN = "green"
    YELLOW = "yellow"
    RED = "red"
    GREY = "grey"


@dataclass(frozen=True)
class State:
    """A picture of a day.

    Attributes:
        expected_answers: By statement number; an answer that breaks its rule is a contradiction.
        ruled_out_by: Statements on which a contradiction keeps this state from being chosen.
        least_match_pct: The match that this state needs. At 100, every variable must agree.
    """

    number: int
    name: str
    light: Light
    feedback: str
    advice: tuple[str, ...]
    expected_answers: Mapping[int, Condition]
    ruled_out_by: tuple[int, ...] = ()
    least_match_pct: float = 0.0


@dataclass(frozen=True)
class Band:
    condition: Condition
    points: tuple[float, ...]


@dataclass(frozen=True)
class Knot:
    value: float
    points: tuple[float, ...]


@dataclass(frozen=True)
class Variable:
    """A row of the matrix: steps (`bands`), or straight lines between `knots`."""

    name: str
    label: str
    unit: str
    bands: tuple[Band, ...] = ()
    knots: tuple[Knot, ...] = ()

    @property
    def max_points(self) -> tuple[float, ...]:
        rows = [band.points for band in self.bands] + [knot.points for knot in self.knots]
        return tuple(max(column) for column in zip(*rows, strict=True))

    def band(self, value: float) -> Band | None:
        return next((band for band in self.bands if band.condition.holds(value)), None)

    def points(self, value: float) -> tuple[float, ...]:
        """Return what a value gives each state."""
        if band := self.band(value):
            return band.points
        at = [knot.value for knot in self.knots]
        columns = zip(*(knot.points for knot in self.knots), strict=True)
        return tuple(float(np.interp(value, at, column)) for column in columns)


@dataclass(frozen=True)
class Factor:
    """One row of the reliability sum. `reason` may hold `{value}`."""

    label: str
    reason: str
    bands: tuple[tuple[Condition, float], ...]


@dataclass(frozen=True)
class ReliabilityRules:
    good_from: float
    moderate_from: float
    day_artefacts: Factor
    night_artefacts: Factor
    alcohol_men: Factor
    alcohol_others: Factor
    match: Factor
    length: Factor
    flat_rhythm: Factor
    irregular_rhythm: Factor
    frequent_ectopy: Factor
    fast_rate: Factor
    illness: Factor
    no_night: Factor
    no_reliable_day: Factor


@dataclass(frozen=True)
class RateLimits:
    """A mode of the resting heart rate is a finding if more than `share_pct` is past a limit."""

    slow_bpm: float = 60
    fast_bpm: float = 100
    share_pct: float = 50


@dataclass(frozen=True)
class Statement:
    number: int
    text: str
    recommended: Condition


@dataclass(frozen=True)
class Protocol:
    """The rules of an assessment.

    Attributes:
        unidentified: The state of a day that fits no other; its number follows the last.
        fingerprint: Changes with any edit of the file, even if its version does not.
    """

    name: str
    version: str
    fingerprint: str
    contexts: tuple[str, ...]
    states: tuple[State, ...]
    unidentified: State
    variables: tuple[Variable, ...]
    reliability: ReliabilityRules
    statements: tuple[Statement, ...]
    rate_limits: RateLimits

    @property
    def label(self) -> str:
        return f"{self.name} {self.version} ({self.fingerprint})"

    def state(self, number: int) -> State:
        return (*self.states, self.unidentified)[number - 1]
