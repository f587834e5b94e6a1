"""Which day a drink or an illness belongs to."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.clock import HOUR_S
from analysis.days.contexts import ALCOHOL, ILLNESS, MEDICATION, Segment
from analysis.days.cuts import DayFrame

# A drink acts on the night that follows it, even if a cut between days comes first.
ACTS_FOR_S = 16 * HOUR_S


@dataclass(frozen=True)
class DayNotes:
    alcohol_units: float = 0.0
    ill: bool = False
    illness_points: float = 0.0
    medication: bool = False


def notes_by_day(frames: Sequence[DayFrame], segments: Sequence[Segment]) -> list[DayNotes]:
    units = [0.0] * len(frames)
    for drink in (segment for segment in segments if segment.context == ALCOHOL):
        if (index := _day_of_drink(drink.period.start_s, frames)) is not None:
            units[index] += drink.amount or 0.0
    notes = []
    for frame, alcohol_units in zip(frames, units, strict=True):
        illness = [
            s.amount or 0.0 for s in segments if s.context == ILLNESS and _falls_in(s, frame)
        ]
        medication = any(s.context == MEDICATION and _falls_in(s, frame) for s in segments)
        notes.append(DayNotes(alcohol_units, bool(illness), max(illness, default=0.0), medication))
    return notes


def _day_of_drink(instant_s: float, frames: Sequence[DayFrame]) -> int | None:
    for index, frame in enumerate(frames):
        night = frame.night.period if frame.night else None
        if night and night.start_s - ACTS_FOR_S <= instant_s < night.end_s:
            return index
    return next((i for i, frame in enumerate(frames) if frame.period.holds(instant_s)), None)


def _falls_in(segment: Segment, frame: DayFrame) -> bool:
    return bool(frame.period.holds(segment.period.start_s) or frame.period.overlap(segment.period))
