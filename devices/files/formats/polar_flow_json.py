"""A training session from the export of a Polar account."""

import re
from datetime import datetime, timedelta, timezone
from typing import Any

import numpy as np

from analysis.messages import phrase
from devices.files.contents import Contents, heart_rate_alone
from devices.files.lists import is_json, listed, load_json, member
from devices.files.source import Source
from devices.files.tables.times import stated_moment
from devices.files.timestamps import elapsed
from devices.timing import elapsed_s

FORMAT = "polar-flow-json"
DURATION = re.compile(r"PT(?=\d)(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9}(?:\.\d+)?)S)?")
ADVICE = phrase(
    "Record again with a chest strap paired to the watch, which then keeps the intervals"
)


def matches(source: Source) -> bool:
    return is_json(source) and '"exercises"' in source.head_text.lower()


def read(source: Source) -> Contents:
    session = load_json(source)
    start: datetime | None = None
    intervals: list[float] = []
    offline: list[bool] = []
    firsts: list[int] = []
    ends_s = [np.empty(0)]
    for exercise in listed(member(session, "exercises")):
        samples = member(exercise, "samples")
        rows = listed(member(samples, "rr") or member(samples, "rrsamples"))
        began = _start(source, exercise) or (None if firsts else _start(source, session))
        if not rows:
            continue
        start = start if firsts else began
        after_s = ends_s[-1][-1] if firsts else 0.0
        if start and began and bool(start.tzinfo) == bool(began.tzinfo):
            after_s = max(after_s, (began - start).total_seconds())
        firsts.append(len(intervals))
        intervals += [_milliseconds(source, row) for row in rows]
        offline += [member(row, "offline") in (True, "true") for row in rows]
        ends_s.append(after_s + np.cumsum(elapsed_s(np.array(intervals[firsts[-1] :]))))
    if not intervals:
        return heart_rate_alone(FORMAT, _start(source, session), ADVICE)
    after_gap = np.isin(np.arange(len(intervals)), firsts[1:])
    stamps = elapsed(np.concatenate(ends_s))
    return Contents(FORMAT, np.array(intervals), start, stamps, after_gap, np.array(offline))


def _start(source: Source, part: Any) -> datetime | None:
    start = stated_moment(source, str(member(part, "starttime") or ""), "startTime")
    minutes = member(part, "timezoneoffset")
    if start and not start.tzinfo and isinstance(minutes, int) and 0 < abs(minutes) <= 14 * 60:
        return start.replace(tzinfo=timezone(timedelta(minutes=minutes)))
    return start


def _milliseconds(source: Source, row: Any) -> float:
    if isinstance(millis := member(row, "durationmillis"), int | float) and abs(millis) < 1e15:
        return float(millis)
    if not (duration := DURATION.fullmatch(str(member(row, "duration")).strip().upper())):
        raise source.error(phrase("{row!r} is no interval", row=str(row)[:60]))
    hours, minutes, seconds = (float(part or 0) for part in duration.groups())
    return round(1000 * (3600 * hours + 60 * minutes + seconds), 6)
