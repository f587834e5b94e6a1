"""What a protocol consists of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np

from analysis.days.contexts import ILLNESS_POINTS, Severity
from analysis.days.names import Variables
from analysis.light import Light as Light
from analysis.protocol.conditions import Condition

# Grey is no result, and so neither better nor worse than another light.
RANK = {Light.RED: 0, Light.YELLOW: 1, Light.GREEN: 2}


@dataclass(frozen=True)
class Feedback:
    """What the client reads beside a light."""

    headline: str
    text: str
    advice: tuple[str, ...]


@dataclass(frozen=True)
class Variant:
    """Other words for a state, on a day whose figures its own words would contradict."""

    when: Mapping[str, Condition]
    feedback: Feedback

    def fits(self, variables: Variables) -> bool:
        return all(
            (value := variables.get(name)) is not None and condition.holds(value)
            for name, condition in self.when.items()
        )


@dataclass(frozen=True)
class State:
    """A picture of a day.

    Attributes:
        expected_answers: By statement number; an answer that breaks its rule is a contradiction.
        ruled_out_by: Statements on which a contradiction keeps this state from being chosen.
        least_match_pct: The match that this state needs. At 100, every variable must agree.
        refer: Whether a day in this state sends the client to a doctor.
    """

    number: int
    name: str
    light: Light
    feedback: str
    advice: tuple[str, ...]
    expected_answers: Mapping[int, Condition]
    ruled_out_by: tuple[int, ...] = ()
    least_match_pct: float = 0.0
    refer: bool = False
    variants: tuple[Variant, ...] = ()

    def feedback_for(self, variables: Variables) -> Feedback:
        """The best match need not agree on every variable, so the first variant that fits wins."""
        own = Feedback(self.name, self.feedback, self.advice)
        return next((v.feedback for v in self.variants if v.fits(variables)), own)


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

    @cached_property
    def max_points(self) -> tuple[float, ...]:
        rows = [band.points for band in self.bands] + [knot.points for knot in self.knots]
        return tuple(max(column) for column in zip(*rows, strict=True))

    def band(self, value: float) -> Band | None:
        for band in self.bands:
            if band.condition.holds(value):
                return band
        return None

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
    illness_points: Mapping[Severity, float] = field(default_factory=ILLNESS_POINTS.copy)


class GuardKind(StrEnum):
    POOR_RELIABILITY = "poor_reliability"
    SHORT_NIGHT = "short_night"
    MIDDLE_DAY = "middle_day"
    BORDERLINE = "borderline"
    PARTIAL_NIGHT = "partial_night"
    DAYS_MEAN = "days_mean"
    WAKING_REST = "waking_rest"
    APNOEA = "apnoea"


@dataclass(frozen=True)
class Guard:
    """A rule that lowers a light or a reliability, and leaves the points and the state alone.

    Attributes:
        reason: Why it acted. It may hold `{value}`.
        limit: In hours for the two guards of the night, and in bpm for `borderline`.
        feedback: What takes the place of the state's words, if the guard turns green to yellow.
    """

    kind: GuardKind
    label: str
    reason: str
    limit: float = 0.0
    feedback: Feedback | None = None


@dataclass(frozen=True)
class RateLimits:
    """A mode of the resting heart rate is a finding if more than `share_pct` is past a limit."""

    slow_bpm: float = 60
    fast_bpm: float = 100
    share_pct: float = 50


@dataclass(frozen=True)
class Statement:
    """`topic` tells the screens what it asks about, in whatever words or language."""

    number: int
    text: str
    recommended: Condition
    topic: str = ""


@dataclass(frozen=True)
class Protocol:
    """The rules of an assessment.

    Attributes:
        unidentified: The state of a day that fits no other; its number follows the last.
        fingerprint: Changes with any edit of the file, even if its version does not.
        guards: Those that are active.
        needs_night: Whether a day holds a night. If not, a day is a stretch of waking hours.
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
    guards: Mapping[GuardKind, Guard] = field(default_factory=dict)
    needs_night: bool = True

    @property
    def label(self) -> str:
        return f"{self.name} {self.version} ({self.fingerprint})"

    def state(self, number: int) -> State:
        return (*self.states, self.unidentified)[number - 1]
