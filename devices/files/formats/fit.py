"""FIT, from Garmin, Suunto and others. Intervals have no time but that of the records near them."""

import io
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta, timezone
from itertools import islice
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.messages import phrase
from devices.files.contents import Contents, heart_rate_alone
from devices.files.source import CUT_SHORT, Source
from devices.files.timestamps import elapsed
from devices.timing import amid_lost_beats, times_from_stamps

FIT_EPOCH = datetime(1989, 12, 31, tzinfo=UTC)
# Smaller times count from when the device was switched on.
FIRST_REAL_TIME_S = 0x10000000
PADDING = 65535
FRAMES_AT_ONCE = 2000
# With more beats than this to a record, the intervals were written in bulk and not as they came.
BULK_BEATS = 200
ADVICE = phrase("Turn on Log HRV in the watch's settings, wear a chest strap, and record again")


@dataclass
class Activity:
    """What the messages have told so far. Times are seconds since FIT's epoch.

    Attributes:
        records_before: For each interval, how many times had been written before it.
        stored_beats_s: Beats that a strap kept in its own memory, as in a swim.
    """

    rr_ms: list[int] = field(default_factory=list)
    records_before: list[int] = field(default_factory=list)
    times_s: list[int] = field(default_factory=list)
    stored_beats_s: list[float] = field(default_factory=list)
    created_s: int | None = None
    offset_s: int | None = None

    def take(self, message: Any) -> None:
        if message.name == "hrv":
            values = message.get_raw_value("time", fallback=None)
            for value in values if isinstance(values, tuple) else (values,):
                if isinstance(value, int) and value != PADDING:
                    self.rr_ms.append(value)
                    self.records_before.append(len(self.times_s))
        elif message.name == "hr":
            beats = (f.value for f in message.fields if f.name == "event_timestamp")
            self.stored_beats_s += [b.timestamp() for b in beats if isinstance(b, datetime)]
        elif message.name == "file_id":
            self.created_s = self.created_s or _time(message, "time_created")
        elif time_s := _time(message, "timestamp"):
            timer = message.name == "event" and message.get_value("event", fallback="") == "timer"
            if message.name == "record" or timer:
                self.times_s.append(time_s)
            elif message.name == "activity" and (local_s := _time(message, "local_timestamp")):
                self.offset_s = round((local_s - time_s) / 900) * 900


def matches(source: Source) -> bool:
    return source.head[8:12] == b".FIT" and source.head[0] < 32


def read(source: Source) -> Contents:
    activity = Activity()
    for done in _decode(source, source.data, activity):
        source.tick(done)
    start_s = activity.times_s[0] if activity.times_s else activity.created_s
    start = FIT_EPOCH + timedelta(seconds=start_s) if start_s else None
    offset_s = activity.offset_s
    zone = timezone(timedelta(seconds=offset_s)) if offset_s and abs(offset_s) <= 50_400 else None
    contents = Contents("fit", np.array(activity.rr_ms, dtype=np.float64), start, zone=zone)
    if activity.rr_ms:
        return _anchored(contents, activity)
    if len(activity.stored_beats_s) > 1 and start:
        return _stored(contents, np.unique(activity.stored_beats_s) - start.timestamp())
    if source.warnings:
        raise source.error(
            phrase("it is damaged or cut short before any interval. Export it again")
        )
    return heart_rate_alone("fit", start, ADVICE)


def _decode(source: Source, data: bytes, activity: Activity) -> Iterator[float]:
    """Take in the messages, and now and then yield the share that is done."""
    import fitdecode

    file = io.BytesIO(data)
    frames = iter(fitdecode.FitReader(file, check_crc=fitdecode.CrcCheck.READONLY))
    while True:
        count = 0
        try:
            with warnings.catch_warnings(action="ignore"):
                for frame in islice(frames, FRAMES_AT_ONCE):
                    count += 1
                    if isinstance(frame, fitdecode.FitDataMessage):
                        activity.take(frame)
                    elif isinstance(frame, fitdecode.FitCRC) and not frame.matched:
                        source.warn(phrase("its checksum is wrong, so some values may be damaged"))
        except fitdecode.FitEOFError:
            source.warn(CUT_SHORT)
        except Exception:  # on damaged bytes, the decoder raises errors of every kind
            source.warn(phrase("the file is damaged; what comes before the damage was read"))
        if count < FRAMES_AT_ONCE:
            return
        yield file.tell() / len(data)


def _time(message: Any, name: str) -> int | None:
    value = message.get_raw_value(name, fallback=None)
    return value if isinstance(value, int) and FIRST_REAL_TIME_S <= value < 1 << 32 else None


def _anchored(contents: Contents, activity: Activity) -> Contents:
    if BULK_BEATS * (len(set(activity.records_before)) - 1) < len(activity.rr_ms) > BULK_BEATS:
        return contents
    if len(set(activity.records_before)) < 2:
        return contents
    times_s = np.maximum.accumulate(np.array(activity.times_s, dtype=np.float64))
    # A beat has arrived by the time of the next record.
    arrivals_s = times_s[np.minimum(activity.records_before, len(times_s) - 1)] - times_s[0]
    ends_s, after_gap = times_from_stamps(arrivals_s, contents.rr_ms)
    lossy = amid_lost_beats(arrivals_s, contents.rr_ms, after_gap)
    ends_s = np.maximum.accumulate(np.where(lossy, arrivals_s, ends_s))
    return replace(contents, stamps=elapsed(ends_s), after_gap=after_gap | lossy)


def _stored(contents: Contents, beats_s: Floats) -> Contents:
    beats_s = beats_s[beats_s >= 0]  # the strap was on before the activity began
    if len(beats_s) < 2:
        return heart_rate_alone("fit", contents.start, ADVICE)
    rr_ms = np.diff(beats_s) * 1000
    after_gap = np.zeros(len(rr_ms), dtype=bool)
    return replace(contents, rr_ms=rr_ms, stamps=elapsed(beats_s[1:]), after_gap=after_gap)
