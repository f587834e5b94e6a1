"""The smallest change of one variable that would bring a better light."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from analysis.assessment import Assessment, Day
from analysis.days.names import YES_OR_NO
from analysis.protocol.model import RANK, Light, State, Variable
from analysis.scoring.mean_day import held_to_middle_day
from analysis.scoring.score import score_day

# How far past an edge to look, where the edge itself belongs to the other band.
JUST_PAST = 1e-6
STEPS_ALONG_A_LINE = 50


@dataclass(frozen=True)
class Improvement:
    variable: Variable
    value: float
    needed: float
    state: State
    light: Light


def smallest_improvement(assessment: Assessment, day: Day) -> Improvement | None:
    """Return None if the light is green or grey, or if no single variable can better it.

    Changes in different units are compared as shares of the span of each variable's edges.
    """
    if day.score.light not in RANK:
        return None
    improvements: list[tuple[float, Improvement]] = []
    for variable in assessment.protocol.variables:
        if (value := day.variables.get(variable.name)) is None:
            continue
        candidates = list(_candidates(variable))
        span = max(max(candidates) - min(candidates), 1.0)
        for needed in candidates:
            changed = {**day.variables, variable.name: needed}
            score = score_day(
                changed, day.circumstances, assessment.inputs.answers, assessment.protocol
            )
            if day is assessment.summary:
                days = [each.score for each in assessment.days]
                score = held_to_middle_day(score, days, assessment.protocol)
            if RANK.get(score.light, -1) > RANK[day.score.light]:
                better = Improvement(variable, value, needed, score.state, score.light)
                improvements.append((abs(needed - value) / span, better))
    return min(improvements, key=lambda pair: pair[0])[1] if improvements else None


def _candidates(variable: Variable) -> Iterator[float]:
    if variable.name in YES_OR_NO:
        yield from (False, True)
    elif variable.knots:
        low, high = variable.knots[0].value, variable.knots[-1].value
        yield from (
            low + (high - low) * i / STEPS_ALONG_A_LINE for i in range(STEPS_ALONG_A_LINE + 1)
        )
    else:
        yield from _edges(variable) or [0.0]


def _edges(variable: Variable) -> list[float]:
    edges = []
    for condition in (band.condition for band in variable.bands):
        edges.append(condition.low + (0 if condition.with_low else JUST_PAST))
        edges.append(condition.high - (0 if condition.with_high else JUST_PAST))
    return [edge for edge in edges if math.isfinite(edge)]
