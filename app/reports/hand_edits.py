"""What the coach changed by hand, in words."""

from collections.abc import Iterator

from analysis.assessment import Assessment
from analysis.days.contexts import EVENTS, SLEEP, Origin, Segment
from analysis.person.profile import LIMITS
from app.text.wording import default_wording


def hand_edits(assessment: Assessment) -> Iterator[str]:
    inputs, clock, words = assessment.inputs, assessment.clock, default_wording()
    for name in ("resting_hr", "max_hr", "vo2max"):
        if (value := getattr(inputs.profile, name)) is not None:
            measured = f" (measured: {assessment.signals.lowest_hr:.0f})" * (name == "resting_hr")
            yield f"{LIMITS[name][0]} set to {value:g}{measured}."
    own = sorted((s for s in inputs.segments if s.origin is Origin.MANUAL), key=lambda s: s.period)
    for segment in own:
        name = segment.context.capitalize()
        if segment.context in EVENTS:
            day = words.day(clock.local(segment.period.start_s))
            yield f"{name} noted as {segment.severity or f'{segment.amount or 0:g}'} on {day}."
        else:
            yield f"{name} set to {words.range(segment.period, clock)}."
    earlier = [s for s in inputs.segments if s.origin is Origin.DIARY]
    earlier += [
        Segment(SLEEP, f.period, Origin.DETECTED) for f in assessment.signals.detected_sleep
    ]
    for segment in earlier:
        if any(mark.covers(segment) for mark in inputs.dismissed):
            times = words.range(segment.period, clock)
            yield f"Replaced or removed: {segment.context} ({segment.origin.key}), {times}."
    if inputs.cuts_s is not None:
        yield "The cuts between days were moved."
