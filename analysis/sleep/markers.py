"""Find the main sleep periods.

Each minute speaks for or against sleep. A sleep period is the stretch with the greatest sum, so
it carries on through a waking or a gap if enough sleep follows.
"""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, running_mean, running_quantile_of
from analysis.clock import Clock, Period
from analysis.minutes.table import Minutes

DAY_MIN = 1440
# The person's own sleeping and waking rates, as quantiles of the surrounding day.
ASLEEP_QUANTILE, AWAKE_QUANTILE = 0.12, 0.7
# Sleep ends this far along the way from the sleeping rate to the waking one.
DIVIDE = 0.45
DIVIDE_WIDTH = 0.25
SMALLEST_CONTRAST = 0.05
RATE_EVIDENCE = (-1.5, 1.0)
MISSING_EVIDENCE = -0.15

STILL_MOTION = 0.025
STILL_SHARE_AT_DIVIDE = 0.65
MOTION_WEIGHT = 1.5

MARKER_SIDE_MIN = 45
DOUBTFUL = 0.5

SHORTEST_MIN, LONGEST_MIN = 150, 14 * 60
LEAST_EVIDENCE = 70
SHORTEST_WAKE_MIN = 5 * 60
# A shorter recording may lack a waking or a sleeping rate to compare with.
WHOLE_CYCLE_MIN = 15 * 60
CLEAR_CONTRAST = 0.15
USUAL_NIGHT_HOURS = (0.0, 7.0)


@dataclass(frozen=True)
class DetectedSleep:
    """A sleep period. Each confidence is 0-1; under `DOUBTFUL`, the coach should look."""

    period: Period
    start_confidence: float
    end_confidence: float


def detect_sleep(minutes: Minutes, clock: Clock) -> tuple[DetectedSleep, ...]:
    """Return the long sleep periods in order, from beats and, where there is any, motion."""
    level = running_mean(np.log(minutes.hr), 2, 2)
    known = ~np.isnan(level)
    asleep = running_quantile_of(level, known, DAY_MIN + 1, ASLEEP_QUANTILE)
    awake = running_quantile_of(level, known, DAY_MIN + 1, AWAKE_QUANTILE)
    contrast = awake - asleep
    if known.sum() < WHOLE_CYCLE_MIN:
        return _in_part_of_a_day(minutes, clock, level, asleep)
    evidence = _rate_evidence(level, asleep, contrast) + _motion_evidence(minutes.motion)
    return tuple(_marked(minutes, evidence, *rows) for rows in _best_stretches(evidence))


def _in_part_of_a_day(
    minutes: Minutes, clock: Clock, level: Floats, asleep: Floats
) -> tuple[DetectedSleep, ...]:
    """Search a recording that may be all sleep or all desk work. Only here the hour counts."""
    contrast = np.maximum(np.nanquantile(level, 0.9) - asleep, 2 * CLEAR_CONTRAST)
    evidence = _rate_evidence(level, asleep, contrast) + _motion_evidence(minutes.motion)
    found = (_marked(minutes, evidence, *rows) for rows in _best_stretches(evidence))
    first, last = USUAL_NIGHT_HOURS
    return tuple(s for s in found if first <= clock.hour_of_day(s.period.middle_s) <= last)


def _marked(minutes: Minutes, evidence: Floats, first: int, stop: int) -> DetectedSleep:
    """A marker is sure when the evidence is clear on both of its sides."""

    def confidence(inside: Floats, outside: Floats) -> float:
        return float(np.clip(min(inside.sum(), -outside.sum()) / MARKER_SIDE_MIN, 0, 1))

    before, after = evidence[:first][-MARKER_SIDE_MIN:], evidence[stop:][:MARKER_SIDE_MIN]
    sleep = evidence[first:stop]
    return DetectedSleep(
        minutes.period(first, stop),
        confidence(sleep[:MARKER_SIDE_MIN], before),
        confidence(sleep[-MARKER_SIDE_MIN:], after),
    )


def _rate_evidence(level: Floats, asleep: Floats, contrast: Floats) -> Floats:
    position = (level - asleep) / np.maximum(contrast, SMALLEST_CONTRAST)
    evidence = np.clip((DIVIDE - position) / DIVIDE_WIDTH, *RATE_EVIDENCE)
    evidence *= np.minimum(contrast / SMALLEST_CONTRAST, 1.0) ** 2
    return np.where(np.isnan(evidence), MISSING_EVIDENCE, evidence)


def _motion_evidence(motion: Floats) -> Floats:
    still = np.where(np.isnan(motion), np.nan, motion < STILL_MOTION)
    # Stillness alone is weak evidence: the sensor may lie on a table.
    return np.nan_to_num(MOTION_WEIGHT * (running_mean(still, 3, 3) - STILL_SHARE_AT_DIVIDE))


def _best_stretches(evidence: Floats) -> list[tuple[int, int]]:
    found = []
    unsearched = [(0, len(evidence))]
    while unsearched:
        left, right = unsearched.pop()
        if right - left < SHORTEST_MIN:
            continue
        first, stop, total = _best_stretch(evidence[left:right])
        if total < LEAST_EVIDENCE:
            continue
        first, stop = left + first, left + stop
        if stop - first >= SHORTEST_MIN:
            found.append((first, stop))
        unsearched += [(left, first - SHORTEST_WAKE_MIN), (stop + SHORTEST_WAKE_MIN, right)]
    return sorted(found)


def _best_stretch(evidence: Floats) -> tuple[int, int, float]:
    from scipy.ndimage import minimum_filter1d

    total = np.concatenate([[0.0], np.cumsum(evidence)])
    lowest_before = minimum_filter1d(
        total, LONGEST_MIN + 1, mode="nearest", origin=LONGEST_MIN // 2
    )
    stop = int(np.argmax(total - lowest_before))
    earliest = max(stop - LONGEST_MIN, 0)
    first = earliest + int(np.argmin(total[earliest : stop + 1]))
    return first, stop, float(total[stop] - total[first])
