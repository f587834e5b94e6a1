"""What a drag or a nudge on the timeline means, as an edit."""

from dataclasses import dataclass
from enum import Enum
from typing import Protocol

from analysis.assessment import Assessment, Inputs
from analysis.clock import MINUTE_S, Period
from analysis.days.contexts import SLEEP, Segment, context_label
from analysis.editing import cuts, periods
from analysis.messages import Message, phrase
from app.ui.timeline.geometry import LEFT, Geometry

REACH_PX = 6
SET = phrase("Set {context} {start:EEE d MMM HH:mm} – {end:EEE d MMM HH:mm}")
DRAW = phrase("Draw {context} {start:EEE d MMM HH:mm} – {end:EEE d MMM HH:mm}")


class Grip(Enum):
    START = "start"
    END = "end"
    WHOLE = "whole"


@dataclass(frozen=True)
class Selection:
    context: str
    period: Period
    grip: Grip = Grip.WHOLE

    def segment(self, assessment: Assessment) -> Segment | None:
        segments = assessment.timeline.segments
        return next(
            (s for s in segments if (s.context, s.period) == (self.context, self.period)), None
        )


class Gesture(Protocol):
    """An edit that depends on how far the pointer has moved, in seconds."""

    def inputs(self, assessment: Assessment, by_s: float) -> Inputs: ...

    def selection(self, assessment: Assessment, by_s: float) -> Selection | None: ...

    def describe(self, assessment: Assessment, by_s: float) -> str: ...


def snapped(instant_s: float, earliest_s: float, latest_s: float) -> float:
    return min(max(float(round(instant_s / MINUTE_S) * MINUTE_S), earliest_s), latest_s)


def describe(verb: str, context: str, period: Period, assessment: Assessment) -> str:
    """`verb` is a phrase with the blanks `context`, `start` and `end`, or a plain word."""
    if not isinstance(verb, Message):
        verb = Message(f"{verb} {SET.template.partition(' ')[2]}")
    start, end = (assessment.clock.local(s) for s in (period.start_s, period.end_s))
    return verb.filled(context=context_label(context), start=start, end=end)


@dataclass(frozen=True)
class Reshape:
    """Move a period or one of its edges. It stops at its neighbours, and keeps a minute."""

    segment: Segment
    grip: Grip

    def selection(self, assessment: Assessment, by_s: float) -> Selection:
        was = self.segment.period
        start_s, end_s = was.start_s, was.end_s
        free = periods.room(assessment, self.segment.context, was)
        if by_s and self.grip is Grip.START:
            start_s = snapped(start_s + by_s, free.start_s, end_s - MINUTE_S)
        elif by_s and self.grip is Grip.END:
            end_s = snapped(end_s + by_s, start_s + MINUTE_S, free.end_s)
        elif by_s:
            length_s = end_s - start_s
            start_s = snapped(start_s + by_s, free.start_s, free.end_s - length_s)
            end_s = start_s + length_s
        return Selection(self.segment.context, Period(start_s, end_s), self.grip)

    def inputs(self, assessment: Assessment, by_s: float) -> Inputs:
        period = self.selection(assessment, by_s).period
        if period == self.segment.period:
            return assessment.inputs
        return periods.change(assessment, self.segment, period)

    def describe(self, assessment: Assessment, by_s: float) -> str:
        period = self.selection(assessment, by_s).period
        return describe(SET, self.segment.context, period, assessment)


@dataclass(frozen=True)
class Draw:
    context: str
    from_s: float

    def selection(self, assessment: Assessment, by_s: float) -> Selection | None:
        free = periods.room(assessment, self.context, Period(self.from_s, self.from_s))
        ends_s = [snapped(self.from_s + s, free.start_s, free.end_s) for s in (0, by_s)]
        return Selection(self.context, Period(*sorted(ends_s))) if ends_s[0] != ends_s[1] else None

    def inputs(self, assessment: Assessment, by_s: float) -> Inputs:
        drawn = self.selection(assessment, by_s)
        return periods.draw(assessment, self.context, drawn.period) if drawn else assessment.inputs

    def describe(self, assessment: Assessment, by_s: float) -> str:
        drawn = self.selection(assessment, by_s)
        return describe(DRAW, self.context, drawn.period, assessment) if drawn else ""


@dataclass(frozen=True)
class MoveCut:
    index: int

    def selection(self, assessment: Assessment, by_s: float) -> None:
        return None

    def inputs(self, assessment: Assessment, by_s: float) -> Inputs:
        return cuts.move(assessment, self.index, self._to_s(assessment, by_s))

    def describe(self, assessment: Assessment, by_s: float) -> str:
        moment = assessment.clock.local(self._to_s(assessment, by_s))
        return phrase("Move a day cut to {moment:EEE d MMM HH:mm}", moment=moment)

    def _to_s(self, assessment: Assessment, by_s: float) -> float:
        free = cuts.room(assessment, self.index)
        return snapped(assessment.cuts_s[self.index] + by_s, free.start_s, free.end_s)


def gesture_at(assessment: Assessment, at: Geometry, x: float, y: float) -> Gesture | None:
    """Return what a drag from a point would do; None pans. A night's edges reach up the plot."""
    if x < LEFT - REACH_PX:
        return None
    if at.days.holds(y):
        near = (i for i, cut_s in enumerate(assessment.cuts_s) if abs(at.x(cut_s) - x) <= REACH_PX)
        return next((MoveCut(index) for index in near), None)
    lane = at.lane_at(y)
    segments = [s for s in assessment.timeline.segments if s.context == (lane or SLEEP)]
    inside = next((s for s in segments if s.period.holds(at.instant_s(x))), None)
    edges = [
        (abs(at.x(edge_s) - x), Reshape(segment, grip))
        for segment in ([inside] if inside else segments)
        for grip, edge_s in ((Grip.START, segment.period.start_s), (Grip.END, segment.period.end_s))
    ]
    distance, edge = min(edges, key=lambda pair: pair[0], default=(REACH_PX + 1.0, None))
    # The middle third of a narrow period still moves it.
    third_px = (inside.period.hours * 1200 / at.seconds_per_px) if inside else REACH_PX
    if distance <= min(REACH_PX, third_px):
        return edge
    if lane is None:
        return None
    return Reshape(inside, Grip.WHOLE) if inside else Draw(lane, at.instant_s(x))
