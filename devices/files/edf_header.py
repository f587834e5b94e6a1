"""The header of an EDF file, read as leniently as real recorders need."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time

from analysis.messages import phrase
from devices.files.source import Source

BLOCK = 256
SIGNAL_FIELDS = {
    **{"label": 16, "sensor": 80, "unit": 8, "low": 8, "high": 8},
    **{"digital_low": 8, "digital_high": 8, "filter": 80, "count": 8},
}
MONTHS = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC"
LARGEST_RECORD = 10_000_000


@dataclass(frozen=True)
class Channel:
    """One signal. A physical value is `gain` times the stored one, plus `offset`."""

    label: str
    columns: slice
    rate_hz: float
    gain: float
    offset: float


@dataclass(frozen=True)
class Header:
    """`records` is None where the recorder did not fill it in."""

    channels: tuple[Channel, ...]
    size: int
    record_samples: int
    record_s: float
    records: int | None
    start: datetime | time | None
    interrupted: bool


def read_header(source: Source) -> Header:
    text = source.head.decode("latin-1").replace("\0", " ")
    count = int(_number(text[252:256], 0))
    # The size that the header states for itself is often wrong.
    if count < 1 or len(text) < (size := BLOCK * (count + 1)):
        raise source.error(phrase("its EDF header is damaged or cut short"))
    fields, at = {}, BLOCK
    for name, width in SIGNAL_FIELDS.items():
        fields[name] = [text[at + i * width : at + (i + 1) * width].strip() for i in range(count)]
        at += width * count
    record_s, records = _number(text[244:252], 0), int(_number(text[236:244], -1))
    counts = [int(_number(cell, -1)) for cell in fields["count"]]
    if not 1e-4 <= record_s <= 1e5 or min(counts) < 0 or not 0 < sum(counts) <= LARGEST_RECORD:
        raise source.error(phrase("its EDF header gives no rate for its signals"))
    channels = []
    for i, samples in enumerate(counts):
        low, high, digital_low, digital_high = (
            _number(fields[name][i], 0) for name in ("low", "high", "digital_low", "digital_high")
        )
        scaled = high != low and abs(digital_high - digital_low) >= 1
        gain = (high - low) / (digital_high - digital_low) if scaled else 1.0
        columns = slice(sum(counts[:i]), sum(counts[: i + 1]))
        offset = low - gain * digital_low if scaled else 0.0
        channels.append(Channel(fields["label"][i], columns, samples / record_s, gain, offset))
    return Header(
        tuple(channel for channel in channels if channel.rate_hz),
        size,
        sum(counts),
        record_s,
        records if records > 0 else None,
        _start(text),
        text[192:197] == "EDF+D",
    )


def _number(cell: str, otherwise: float) -> float:
    with suppress(ValueError):
        if math.isfinite(value := float(cell.replace(",", "."))) and abs(value) < 1e12:
            return value
    return otherwise


def _start(text: str) -> datetime | time | None:
    try:
        hour, minute, second = map(int, re.findall(r"[0-9]+", text[176:184]))
        clock = time(hour, minute, min(second, 59))
    except ValueError:
        return None
    day = _day(text)
    return datetime.combine(day, clock) if day else clock if clock != time() else None


def _day(text: str) -> date | None:
    with suppress(ValueError):
        if full := re.search(
            r"STARTDATE (\d\d?)-([A-Z]{3})-((?:19[89]|20\d)\d)", text[88:168].upper()
        ):
            start_day = date(int(full[3]), MONTHS.index(full[2]) // 3 + 1, int(full[1]))
        else:
            day, month, year = map(int, re.findall(r"[0-9]+", text[168:176]))
            start_day = date(year % 100 + (1900 if year % 100 >= 85 else 2000), month, day)
        return (
            None if start_day == date(1985, 1, 1) else start_day
        )  # the date of an anonymised file
    return None
