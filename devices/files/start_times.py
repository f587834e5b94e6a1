"""When each file of a measurement begins."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, time, tzinfo

import numpy as np

from analysis.clock import HOUR_S, Clock
from analysis.messages import phrase
from analysis.recording import Recording
from devices.errors import StartUnknownError
from devices.files.alignment import beats_on_clock, first_at
from devices.files.contents import Contents
from devices.files.zones import zone_for
from devices.repeats import repeated_from
from devices.timing import elapsed_s


def clock_for(files: Sequence[Contents], start: datetime | None, zone: tzinfo | None) -> Clock:
    """Take the user's zone, or else what the given start and the files tell."""
    if zone:
        return Clock(zone)
    if start and start.tzinfo:
        return Clock(zone_for([start]))
    moments = [contents.start for contents in files if isinstance(contents.start, datetime)]
    for stamps in (contents.stamps for contents in files):
        if stamps and stamps.offsets_s is not None:
            changes = np.flatnonzero(np.diff(stamps.offsets_s))[:10]
            rows = (stamps[row : row + 1].first for row in (*changes, *changes + 1))
            moments += [moment for moment in rows if isinstance(moment, datetime)]
    stated = next((contents.zone for contents in files if contents.zone), None)
    return Clock(zone_for([m.astimezone(stated) if stated and m.tzinfo else m for m in moments]))


def placed(files: Sequence[Contents], start: datetime | None, clock: Clock) -> list[Recording]:
    """Put each file on the clock. One with no start of its own follows the one before it."""
    parts: list[Recording] = []
    for index, contents in enumerate(files):
        if isinstance(contents.start, datetime):
            parts.append(beats_on_clock(contents, clock.instant_s(contents.start), clock))
        elif parts:
            parts.append(_following(contents, files[:index], parts, clock))
        elif start and contents.start:
            midnight_s = clock.instant_s(datetime.combine(start.date(), time()))
            parts.append(
                beats_on_clock(contents, first_at(contents.start, midnight_s, clock), clock)
            )
        elif start:
            parts.append(beats_on_clock(contents, clock.instant_s(start), clock))
        else:
            raise _unknown(contents)
    return parts


def shift_s(first: Contents, own_s: float, start: datetime | None, clock: Clock) -> float:
    """Return how far the given start moves the files. A bare date keeps their time of day."""
    if not start or not first.start or (isinstance(first.start, time) and start.time() == time()):
        return 0.0
    return clock.instant_s(start) - own_s


def _following(
    contents: Contents, files: Sequence[Contents], parts: Sequence[Recording], clock: Clock
) -> Recording:
    for other, part in zip(files, parts, strict=True):
        # A copy, or an export that overlaps another, goes where the same beats are.
        for sign, (a, b) in ((1, (other, contents)), (-1, (contents, other))):
            if (at := repeated_from(a.rr_ms, b.rr_ms)) is not None:
                before_s = float(elapsed_s(a.rr_ms[:at]).sum())
                return beats_on_clock(contents, part.start_s + sign * before_s, clock)
    end_s = max(part.span.end_s for part in parts)
    if isinstance(contents.start, time):
        start_s = first_at(contents.start, max(end_s - HOUR_S, parts[-1].start_s), clock)
    else:
        start_s = end_s
    part = beats_on_clock(contents, start_s, clock)
    note = phrase("{name} has no date, so it was put after the file before it.", name=contents.name)
    return replace(part, warnings=(*part.warnings, note))


def _unknown(contents: Contents) -> StartUnknownError:
    if contents.start:
        return StartUnknownError(
            phrase(
                "{name} begins at {time}, but does not say on which day. Give the date of its "
                "start (on the command line: --start 2026-03-02).",
                name=contents.name,
                time=format(contents.start, "%H:%M:%S"),
            )
        )
    return StartUnknownError(
        phrase(
            "{name} does not say when it was recorded. Give the date and time of its start (on "
            "the command line: --start 2026-03-02T17:30).",
            name=contents.name,
        )
    )
