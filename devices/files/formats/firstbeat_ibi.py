"""Firstbeat `_IBI.csv`: separate series side by side, of which the raw one is read."""

from devices.files.contents import Contents
from devices.files.source import Source
from devices.files.tables.intervals import read_intervals
from devices.files.tables.table import table_of


def matches(source: Source) -> bool:
    table = table_of(source)
    corrected = table.named("artifactcorrectedrrvector", "artifactcorrectedrr")
    return corrected is not None and table.named("rrvector", "rr") is not None


def read(source: Source) -> Contents:
    table = table_of(source)
    raw = table.named("rrvector", "rr") or 0
    return read_intervals(table, "firstbeat-ibi", raw, unit="ms", timed=False)
