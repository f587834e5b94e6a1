"""Find the stretches of minutes whose evidence for sleep adds up, and place their edges."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, running_mean

# A stretch is over once its sum has fallen this far, which takes an hour of plain waking.
GREATEST_FALL = 150.0
LONGEST_MIN = 14 * 60

# Neighbouring minutes repeat each other, so this much evidence counts as one unit of log odds.
TEMPERATURE = 18.0
SEARCH_MIN = 180
CLOSE_MIN = 15
# Lying down lowers the rate at once, even on a night when it then stays high. A rate is a
# logarithm, so a clear step is about 15 %.
STEP_MIN, CLEAR_STEP = 20, 0.15


@dataclass(frozen=True)
class Stretch:
    first: int
    stop: int
    evidence: float

    @property
    def length_min(self) -> int:
        return self.stop - self.first


def stretches(evidence: Floats) -> list[Stretch]:
    """Return them in order. Each goes on through a waking or a gap if enough sleep follows."""
    complete = []
    first = stop = 0
    total = best = 0.0
    for minute, value in enumerate([*evidence.tolist(), -np.inf]):
        total += value
        if total > best:
            best, stop = total, minute + 1
        elif total <= max(best - GREATEST_FALL, 0):
            if best:
                complete += _limited(evidence, Stretch(first, stop, best))
            first, total, best = minute + 1, 0.0, 0.0
    return complete


def _limited(evidence: Floats, stretch: Stretch) -> list[Stretch]:
    """Of a stretch too long for one sleep, keep the best part of each day."""
    if stretch.length_min <= LONGEST_MIN:
        return [stretch]
    total = np.cumsum(np.append(0.0, evidence[stretch.first : stretch.stop]))
    sums = total[LONGEST_MIN:] - total[:-LONGEST_MIN]
    parts, earliest = [], 0
    while earliest < len(sums):
        at = earliest + int(np.argmax(sums[earliest:][:LONGEST_MIN]))
        parts.append(Stretch(stretch.first + at, stretch.first + at + LONGEST_MIN, float(sums[at])))
        earliest = at + 24 * 60
    return parts


def edge(
    evidence: Floats, rate: Floats, at: int, deepest: int, step_log_odds: float
) -> tuple[int, float]:
    """Return the best start for a sleep that starts near `at`, and the chance that it is close.

    Each place is as likely as the evidence that it would enclose, and the more so if the rate
    steps down there. The median place is taken. For the end of a sleep, reverse the arrays.
    """
    first, stop = max(at - SEARCH_MIN, 0), at + min(deepest, SEARCH_MIN)
    near = rate[first:stop]
    before = running_mean(np.append(np.nan, near), STEP_MIN - 1, 0)
    after = running_mean(np.append(near, np.nan), 0, STEP_MIN - 1)
    step = np.clip(np.nan_to_num(before - after) / CLEAR_STEP, 0, 1)
    log_odds = step_log_odds * step - np.cumsum(np.append(0.0, evidence[first:stop])) / TEMPERATURE
    chance = np.exp(log_odds - log_odds.max())
    chance /= chance.sum()
    place = int(np.searchsorted(np.cumsum(chance), 0.5))
    close = chance[max(place - CLOSE_MIN, 0) : place + CLOSE_MIN + 1].sum()
    return first + place, min(float(close), 1.0)
