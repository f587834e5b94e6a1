"""`timestamp,rr_ms`: Restwell's own layout."""

from devices.files.contents import Contents
from devices.files.numbers import as_milliseconds, to_numbers
from devices.files.source import Source
from devices.files.stamps import to_stamps
from devices.files.table import column_names, read_columns


def matches(source: Source) -> bool:
    return {"timestamp", "rr_ms"} <= set(column_names(source))


def read(source: Source) -> Contents:
    columns = read_columns(source)
    rr_ms = as_milliseconds(source, to_numbers(source, columns["rr_ms"], "interval"))
    stamps = to_stamps(source, columns["timestamp"])
    return Contents("timestamp-rr", rr_ms, start=stamps.first, stamps=stamps)
