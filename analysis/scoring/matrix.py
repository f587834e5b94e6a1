"""Score a day's variables against each state, and choose the state."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from analysis.days.names import OF_THE_NIGHT, Variables
from analysis.protocol.conditions import DECIMALS
from analysis.protocol.model import Protocol, State


@dataclass(frozen=True)
class Matches:
    """Each tuple has one entry for each state of the protocol.

    Attributes:
        by_variable: The points of each variable that could be computed.
    """

    by_variable: Mapping[str, tuple[float, ...]]
    points: tuple[float, ...]
    max_points: tuple[float, ...]

    @cached_property
    def pct(self) -> tuple[float | None, ...]:
        return tuple(
            round(100 * points / most, DECIMALS) if most > 0 else None
            for points, most in zip(self.points, self.max_points, strict=True)
        )

    def ranking(self) -> list[int]:
        """Return the states' indices, best first: by match, then points, then number."""
        ranked = [(-pct, -self.points[i], i) for i, pct in enumerate(self.pct) if pct is not None]
        return [index for *_, index in sorted(ranked)]

    def against(self, state: State) -> tuple[str, ...]:
        """Return the variables that took points from a state, the strongest first."""
        index = state.number - 1
        if index >= len(self.points):
            return ()
        taken = {name: row[index] for name, row in self.by_variable.items() if row[index] < 0}
        return tuple(sorted(taken, key=taken.__getitem__))


def match_states(variables: Variables, protocol: Protocol) -> Matches:
    """Add up the points. An unknown variable adds to neither the points nor their maximum."""
    by_variable, maxima = {}, []
    for variable in protocol.variables:
        if (value := variables.get(variable.name)) is not None:
            by_variable[variable.name] = variable.points(value)
            maxima.append(variable.max_points)
    zeros = (0,) * len(protocol.states)
    return Matches(
        by_variable,
        points=tuple(map(sum, zip(zeros, *by_variable.values(), strict=True))),
        max_points=tuple(map(sum, zip(zeros, *maxima, strict=True))),
    )


def has_usable_night(variables: Variables) -> bool:
    return any(variables.get(name) is not None for name in OF_THE_NIGHT)


def best_state(matches: Matches, protocol: Protocol, ruled_out: Collection[int] = ()) -> State:
    """Return the best match among the states that reach their threshold and are not ruled out."""
    pcts = matches.pct
    for index in matches.ranking():
        state = protocol.states[index]
        if state.number not in ruled_out and (pcts[index] or 0) >= max(state.least_match_pct, 0):
            return state
    return protocol.unidentified
