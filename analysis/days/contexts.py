"""Named periods: sleep, work and the rest, from detection, the diary or the coach's hand."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum
from typing import TYPE_CHECKING

from analysis.clock import HOUR_S, Period
from analysis.errors import InputError, out_of_range
from analysis.messages import message

if TYPE_CHECKING:  # these load NumPy, which the window's first paint does without
    from analysis.body_states.classify import BodyStates
    from analysis.minutes.table import Minutes

SLEEP, WORK, LEISURE, EXERCISE = "sleep", "work", "leisure", "exercise"
ALCOHOL, ILLNESS, MEDICATION = "alcohol", "illness", "medication"
SLEEP_QUALITY = "sleep quality"  # untranslated
# A bedtime that was stated without its waking.
BEDTIME = "went to bed"  # untranslated
# These are noted in the diary like contexts, but no time is measured over them.
EVENTS = (ALCOHOL, ILLNESS, MEDICATION, SLEEP_QUALITY, BEDTIME)
# One entry of these may run over several days, and counts on each.
LASTING = (ILLNESS, MEDICATION)
# A stretch that the coach has taken out of the analysis.
BAD_SIGNAL = "bad signal"  # untranslated
NOT_MEASURED = (*EVENTS, BAD_SIGNAL)
MAX_CONTEXTS = 15
# Where a calendar's events go, unless the coach gives them a context that is scored.
CALENDAR = "calendar"
# The night is no part of these. One of the coach's own, such as "on call", may be meant to hold it.
WAKING = (WORK, LEISURE, EXERCISE, CALENDAR)
LONGEST_PERIOD_NAME = 80
BETWEEN_NAMES = " + "
# Control characters, halves of pairs, and the marks that turn the text around them.
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")

AMOUNTS = {
    SLEEP: (message("amount.sleep_quality"), 1, 5),
    SLEEP_QUALITY: (message("amount.sleep_quality"), 1, 5),
    ALCOHOL: (message("amount.alcohol"), 0, 100),
    ILLNESS: (message("amount.illness"), 0, 100),
}
LONGEST_SLEEP_HOURS = 20
# A stated sleep this long is that day's night, so a long detected one close by is a mistake.
STATED_NIGHT_HOURS = 5
LONGEST_NAP_HOURS = 3
SAME_NIGHT_HOURS = 10
# How long somebody may lie in bed before the detected sleep, and the least that must follow.
LONGEST_WAIT_S, LEAST_SLEEP_S = 6 * HOUR_S, HOUR_S

SHORTEST_WORKOUT_MIN = 10
WORKOUT_PAUSE_MIN = 2


class Origin(IntEnum):
    """Where a period comes from, in rising order of authority."""

    DETECTED = 0
    DIARY = 1
    MANUAL = 2

    @property
    def key(self) -> str:
        return self.name.lower()


class Severity(StrEnum):
    MILD = "mild"
    MODERATE = "moderate"
    SEVERE = "severe"


# The reliability that an illness costs, unless the protocol says otherwise.
ILLNESS_POINTS = {Severity.MILD: 20.0, Severity.MODERATE: 40.0, Severity.SEVERE: 80.0}


@dataclass(frozen=True)
class Segment:
    """One period of a context. `AMOUNTS` tells what the amount means.

    An illness has a `severity`, or its points as the amount. With neither, it is moderate.
    The `name` tells what it was, such as "Team meeting" or a medicine. No result depends on it.
    """

    context: str
    period: Period
    origin: Origin
    amount: float | None = None
    severity: Severity | None = None
    name: str = ""

    def __post_init__(self) -> None:
        if not self.context:
            raise InputError(message("input.nameless_context"))
        if self.period.hours < 0:
            raise InputError(message("input.period_reversed", context=context_label(self.context)))
        if self.context == SLEEP and not 0 < self.period.hours <= LONGEST_SLEEP_HOURS:
            raise InputError(
                message("input.sleep_without_end", longest_sleep_hours=LONGEST_SLEEP_HOURS)
            )
        if self.context == ALCOHOL and self.amount is None:
            raise InputError(message("input.alcohol_without_units"))
        label, lowest, highest = AMOUNTS.get(self.context, (message("amount.any"), 0, math.inf))
        if self.amount is not None and not lowest <= self.amount <= highest:
            raise InputError(out_of_range(label, lowest, highest, self.amount))

    @property
    def lasts(self) -> bool:
        """Tell whether this is an event that is cleared day by day, and not as a whole."""
        return self.context in LASTING and self.period.hours > 0


@dataclass(frozen=True)
class Dismissal:
    """Where the coach removed what detection or the diary had put."""

    context: str
    period: Period

    def covers(self, segment: Segment) -> bool:
        """Go by the segment's middle, so that a new detection may move it a little."""
        return (
            segment.context == self.context
            and self.period.start_s <= segment.period.middle_s <= self.period.end_s
        )


def context_label(context: str) -> str:
    """Return a context's name for a message. The coach's own names are not translated."""
    known = (SLEEP, WORK, LEISURE, EXERCISE, CALENDAR, *NOT_MEASURED)
    return message(f"context.{context.replace(' ', '_')}") if context in known else context


def tidy_name(text: str) -> str:
    """Return a period's name as one short line."""
    name = " ".join(UNPRINTABLE.sub(" ", text).split())
    return name if len(name) <= LONGEST_PERIOD_NAME else name[: LONGEST_PERIOD_NAME - 1] + "…"


def joined_names(names: Iterable[str]) -> str:
    """Return the name of what several periods have become, with each of theirs once."""
    parts = (part for name in names if name for part in name.split(BETWEEN_NAMES))
    return BETWEEN_NAMES.join(dict.fromkeys(parts))


def detect_workouts(minutes: Minutes, states: BodyStates) -> list[Segment]:
    from analysis.arrays import bridged, runs
    from analysis.body_states.classify import BodyState

    exercise = states.state == BodyState.EXERCISE
    return [
        Segment(EXERCISE, minutes.period(first, stop), Origin.DETECTED)
        for first, stop in zip(*runs(bridged(exercise, WORKOUT_PAUSE_MIN)), strict=True)
        if exercise[first:stop].sum() >= SHORTEST_WORKOUT_MIN
    ]


def resolve(
    segments: Iterable[Segment], span: Period, dismissed: Sequence[Dismissal] = ()
) -> tuple[Segment, ...]:
    """Drop what the coach dismissed or a higher authority replaces; fit the rest into the span."""
    listed = [
        _unrated(s, dismissed)
        for s in segments
        if s.origin is Origin.MANUAL or s.lasts or not any(mark.covers(s) for mark in dismissed)
    ]
    listed += _nights_from_bedtimes(listed)
    stated = [segment for segment in listed if segment.origin > Origin.DETECTED]
    names = {segment.context for segment in listed} - set(NOT_MEASURED)
    if len(names) > MAX_CONTEXTS:
        raise InputError(
            message("input.many_contexts", contexts=len(names), max_contexts=MAX_CONTEXTS)
        )
    kept = []
    for segment in listed:
        if any(_replaces(other, segment) for other in stated):
            continue
        if segment.context in EVENTS:
            kept.append(segment)
        elif inside := segment.period.overlap(span):
            # A night keeps its true length even where the recording ends before it does.
            kept.append(segment if segment.context == SLEEP else replace(segment, period=inside))
    return tuple(sorted(kept, key=lambda segment: (segment.period, segment.context)))


def _unrated(segment: Segment, dismissed: Sequence[Dismissal]) -> Segment:
    """Take from a night the rating that the coach has cleared."""
    if segment.context != SLEEP or segment.amount is None:
        return segment
    rating = replace(segment, context=SLEEP_QUALITY)
    return replace(segment, amount=None) if any(m.covers(rating) for m in dismissed) else segment


def _nights_from_bedtimes(segments: Sequence[Segment]) -> list[Segment]:
    """Join each stated bedtime to the detected waking after it, unless that night is stated."""
    sleeps, nights = [s for s in segments if s.context == SLEEP], []
    for bedtime in (s for s in segments if s.context == BEDTIME):
        at_s = bedtime.period.start_s
        near = [
            s
            for s in sleeps
            if s.period.start_s - LONGEST_WAIT_S <= at_s <= s.period.end_s - LEAST_SLEEP_S
        ]
        if near and all(sleep.origin is Origin.DETECTED for sleep in near):
            night = Period(at_s, max(near, key=lambda sleep: sleep.period.hours).period.end_s)
            if night.hours <= LONGEST_SLEEP_HOURS:
                nights.append(Segment(SLEEP, night, bedtime.origin, name=bedtime.name))
    return nights


def periods_of(context: str, segments: Sequence[Segment]) -> list[Period]:
    return [segment.period for segment in segments if segment.context == context]


def _replaces(higher: Segment, lower: Segment) -> bool:
    if higher.origin <= lower.origin or higher.context != lower.context:
        return False
    if higher.period.overlap(lower.period) and not lower.lasts:
        return True
    return (
        higher.context == SLEEP
        and lower.origin is Origin.DETECTED
        and higher.period.hours >= STATED_NIGHT_HOURS
        and lower.period.hours >= LONGEST_NAP_HOURS
        and abs(higher.period.middle_s - lower.period.middle_s) < SAME_NIGHT_HOURS * HOUR_S
    )
