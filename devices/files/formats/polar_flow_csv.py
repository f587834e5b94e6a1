"""Polar Flow's `duration,offline`. An offline row is time without beats."""

from devices.files.contents import Contents
from devices.files.source import Source
from devices.files.tables.intervals import is_marked, read_intervals
from devices.files.tables.table import table_of


def matches(source: Source) -> bool:
    table = table_of(source)
    return None not in (table.named("duration", "durationms"), table.named("offline"))


def read(source: Source) -> Contents:
    table = table_of(source)
    duration, offline = table.named("duration", "durationms") or 0, table.named("offline") or 0
    return read_intervals(
        table,
        "polar-flow-csv",
        duration,
        unit="ms",
        timed=False,
        rejected=lambda columns: is_marked(columns[offline]),
    )
