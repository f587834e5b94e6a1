"""HRV Logger: `timestamp, rr, since_start`, where the stamps tell when packets arrived."""

from devices.files.contents import Contents
from devices.files.source import Source
from devices.files.tables.intervals import read_intervals
from devices.files.tables.table import table_of


def matches(source: Source) -> bool:
    table = table_of(source)
    return None not in (table.named("rr"), table.named("sincestart"))


def read(source: Source) -> Contents:
    table = table_of(source)
    return read_intervals(table, "hrv-logger", table.named("rr") or 0, unit="ms")
