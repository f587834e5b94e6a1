"""Make what a strap recorded, and what the coach marked, ready to be previewed and filed."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.assessment import Inputs
from analysis.clock import MINUTE_S, Clock, Period
from analysis.days.contexts import BEDTIME, LONGEST_SLEEP_HOURS, SLEEP, Origin, Segment
from analysis.messages import phrase
from analysis.signals import Signals, prepare
from devices.ble.transcript import Mark, Transcript

# A mark that is taken back sooner than this was a slip.
SHORTEST_MARK_S = MINUTE_S


def measurement_of(transcript: Transcript, clock: Clock) -> tuple[Signals, Inputs]:
    recording = transcript.recording(clock)
    segments, notes = segments_of(transcript.marks, recording.span.end_s, clock)
    recording = replace(recording, warnings=(*recording.warnings, *notes))
    bedtimes = (
        Segment(BEDTIME, Period(mark.start_s, mark.start_s), Origin.DIARY)
        for mark in transcript.marks
        if _lacks_waking(mark)
    )
    return prepare(recording), Inputs(segments=(*segments, *bedtimes))


def _lacks_waking(mark: Mark) -> bool:
    return mark.context == SLEEP and (
        mark.end_s is None or Period(mark.start_s, mark.end_s).hours > LONGEST_SLEEP_HOURS
    )


def segments_of(
    marks: Sequence[Mark], end_s: float, clock: Clock
) -> tuple[tuple[Segment, ...], list[str]]:
    """Return the marks as diary entries, and a note on each night that lacks its waking.

    A context that is still on ends with the recording. A night does not: if the waking was
    forgotten, the morning would count as sleep.
    """
    segments = []
    notes: list[str] = []
    for mark in marks:
        period = Period(mark.start_s, end_s if mark.end_s is None else mark.end_s)
        if period.end_s - period.start_s < SHORTEST_MARK_S:
            continue
        if _lacks_waking(mark):
            bedtime = clock.local(mark.start_s)
            notes.append(
                phrase(
                    "The bedtime marked on {day:EEE d MMM} at {time:HH:mm} had no "
                    "waking marked the next morning, so the waking was left to detection.",
                    day=bedtime,
                    time=bedtime,
                )
            )
        else:
            segments.append(Segment(mark.context, period, Origin.DIARY))
    return tuple(segments), notes
