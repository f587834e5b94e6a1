"""Read the files that a coach brings, ready to be previewed and filed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, tzinfo

from analysis.days.contexts import Segment
from analysis.recording import Recording
from analysis.signals import Signals, prepare
from devices.errors import ZoneUnknownError
from devices.files.diary import read_diary, split_diaries
from devices.files.measurement import read_measurement
from devices.files.source import File
from devices.files.zones import computer_zone


@dataclass(frozen=True)
class Request:
    """Files, and the coach's answers to what they leave open."""

    paths: tuple[File, ...]
    start: datetime | None = None
    choices: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Reading:
    signals: Signals | None
    diaries: tuple[File, ...]


def read(request: Request, progress: Callable[[float], None]) -> Reading:
    """Read the beats, if there are any among the files."""
    others, diaries = split_diaries(request.paths)
    if not others:
        return Reading(None, tuple(diaries))

    def in_zone(zone: tzinfo | None) -> Recording:
        return read_measurement(
            others,
            start=request.start,
            zone=zone,
            choices=request.choices,
            progress=progress,
            wary=True,
        )

    # A file with no zone of its own needs one only where the clocks changed during it.
    try:
        recording = in_zone(None)
    except ZoneUnknownError:
        recording = in_zone(computer_zone())
    if recording.clock.zone is None and _clocks_change(recording, here := computer_zone()):
        del recording  # a long one should not be held twice
        recording = in_zone(here)
    return Reading(prepare(recording), tuple(diaries))


def diary_entries(
    reading: Reading, recording: Recording, choices: Mapping[str, str]
) -> tuple[Segment, ...]:
    return tuple(
        entry
        for path in reading.diaries
        for entry in read_diary(path, recording.clock, choices, recording.span)
    )


def _clocks_change(recording: Recording, zone: tzinfo) -> bool:
    ends = (recording.clock.local(s) for s in (recording.span.start_s, recording.span.end_s))
    return len({end.replace(tzinfo=zone).utcoffset() for end in ends}) > 1
