"""Which day a drink or an illness belongs to."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from analysis.clock import HOUR_S, Period
from analysis.days.contexts import (
    ALCOHOL,
    ILLNESS,
    ILLNESS_POINTS,
    MEDICATION,
    Dismissal,
    Origin,
    Segment,
    Severity,
)
from analysis.days.cuts import DayFrame

# A drink acts on the night that follows it, even if a cut between days comes first.
ACTS_FOR_S = 16 * HOUR_S


@dataclass(frozen=True)
class DayNotes:
    """`severity` is None where the diary gives an illness its points, or says only "ill"."""

    alcohol_units: float = 0.0
    ill: bool = False
    illness_points: float = 0.0
    medication: bool = False
    severity: Severity | None = None


def notes_by_day(
    frames: Sequence[DayFrame],
    segments: Sequence[Segment],
    illness_points: Mapping[Severity, float] = ILLNESS_POINTS,
) -> list[DayNotes]:
    def cost(illness: Segment) -> float:
        usual = illness_points[illness.severity or Severity.MODERATE]
        return usual if illness.amount is None else illness.amount

    units = [0.0] * len(frames)
    for drink in (segment for segment in segments if segment.context == ALCOHOL):
        if (index := _day_of_drink(drink.period.start_s, frames)) is not None:
            units[index] += drink.amount or 0.0
    notes = []
    for frame, alcohol_units in zip(frames, units, strict=True):
        medication = bool(events_of(MEDICATION, segments, frame.period))
        note = DayNotes(alcohol_units, medication=medication)
        if worst := max(events_of(ILLNESS, segments, frame.period), key=cost, default=None):
            note = replace(note, ill=True, illness_points=cost(worst), severity=worst.severity)
        notes.append(note)
    return notes


def events_of(context: str, segments: Iterable[Segment], day: Period) -> list[Segment]:
    return [
        segment
        for segment in segments
        if segment.context == context
        and (day.holds(segment.period.start_s) or day.overlap(segment.period))
    ]


def without_cleared_days(
    segments: Iterable[Segment], dismissed: Sequence[Dismissal], days: Sequence[Period]
) -> tuple[Segment, ...]:
    """Take the days that the coach has edited out of the diary's illnesses and medication.

    A dismissal goes to the day that holds its middle, so that it follows a cut that moves.
    """
    kept: list[Segment] = []
    for segment in segments:
        pieces = [segment]
        if segment.lasts and segment.origin < Origin.MANUAL:
            middles_s = [m.period.middle_s for m in dismissed if m.context == segment.context]
            for day in (day for day in days if any(map(day.holds, middles_s))):
                pieces = [part for piece in pieces for part in outside(piece, day)]
        kept += pieces
    return tuple(kept)


def outside(segment: Segment, day: Period) -> Iterator[Segment]:
    """Yield what a segment has before a day, and after it."""
    start_s, end_s = segment.period.start_s, segment.period.end_s
    if start_s < day.start_s:
        yield replace(segment, period=Period(start_s, min(end_s, day.start_s)))
    if end_s > day.end_s:
        yield replace(segment, period=Period(max(start_s, day.end_s), end_s))


def _day_of_drink(instant_s: float, frames: Sequence[DayFrame]) -> int | None:
    for index, frame in enumerate(frames):
        night = frame.night.period if frame.night else None
        if night and night.start_s - ACTS_FOR_S <= instant_s < night.end_s:
            return index
    return next((i for i, frame in enumerate(frames) if frame.period.holds(instant_s)), None)
