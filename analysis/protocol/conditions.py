"""Conditions on one number, as a protocol writes them: `x > 50`, `20 <= x < 40`, `x == 1`."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from analysis.errors import ProtocolError

NUMBER = r"(-?\d+(?:\.\d+)?)"
ONE_SIDED = re.compile(rf"x(<=|<|>=|>|==){NUMBER}")
BETWEEN = re.compile(rf"{NUMBER}(<=|<)x(<=|<){NUMBER}")
# Enough to undo the error of a sum of floats, so that a mean of 7.0, 7.0 and 7.0 is not above 7.
DECIMALS = 9


@dataclass(frozen=True)
class Condition:
    text: str
    low: float = -math.inf
    high: float = math.inf
    with_low: bool = False
    with_high: bool = False

    def holds(self, value: float) -> bool:
        value = round(value, DECIMALS)
        above = value >= self.low if self.with_low else value > self.low
        below = value <= self.high if self.with_high else value < self.high
        return above and below


def parse_condition(text: str) -> Condition:
    packed = "".join(text.split())
    if found := ONE_SIDED.fullmatch(packed):
        sign, edge = found[1], float(found[2])
        if sign == "==":
            return Condition(text, edge, edge, with_low=True, with_high=True)
        if sign.startswith(">"):
            return Condition(text, low=edge, with_low=sign == ">=")
        return Condition(text, high=edge, with_high=sign == "<=")
    if (found := BETWEEN.fullmatch(packed)) and float(found[1]) < float(found[4]):
        return Condition(text, float(found[1]), float(found[4]), found[2] == "<=", found[3] == "<=")
    raise ProtocolError(f"{text!r} is no condition; write it like 'x > 50' or '20 <= x < 40'")


def check_cover(conditions: Sequence[Condition], only: Sequence[float] | None = None) -> None:
    """Make sure that exactly one condition holds for any number, or for each of `only`."""
    edges = sorted({e for c in conditions for e in (c.low, c.high) if math.isfinite(e)}) or [0.0]
    between = [(a + b) / 2 for a, b in pairwise(edges)]
    for value in only or [*edges, *between, edges[0] - 1, edges[-1] + 1]:
        holding = [condition.text for condition in conditions if condition.holds(value)]
        if not holding:
            raise ProtocolError(f"no band holds the value {value:g}")
        if len(holding) > 1:
            raise ProtocolError(f"the bands {holding[0]!r} and {holding[1]!r} both hold {value:g}")
