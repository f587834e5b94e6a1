"""Movesense: `Average,RRData` with the start in the file's name, or an ECG."""

from devices.files import waveform_contents
from devices.files.contents import Contents
from devices.files.source import Source
from devices.files.tables.intervals import read_intervals
from devices.files.tables.names import plain
from devices.files.tables.samples import SampleReader
from devices.files.tables.table import Table, table_of
from devices.waveforms.finder import Signal

ECG_HEADERS = (["timestamp", "count"], ["timestamp", "sample"])


def matches(source: Source) -> bool:
    table = table_of(source)
    return table.named("rrdata") is not None or _is_ecg(table)


def read(source: Source) -> Contents:
    table = table_of(source)
    if (column := table.named("rrdata")) is not None:
        return read_intervals(table, "movesense-rr", column, unit="ms")
    return waveform_contents.from_table(SampleReader(table, [1]), "movesense-ecg", Signal.ECG)


def _is_ecg(table: Table) -> bool:
    """The names are common ones; what tells is a clock in milliseconds beside a signed signal."""
    if list(map(plain, table.names)) not in ECG_HEADERS:
        return False
    times = table.sample_numbers(0)
    fast = len(times) > 1 and 1 < (times[-1] - times[0]) / (len(times) - 1) < 10
    return bool(fast) and times[0] < 9e8 and bool((table.sample_numbers(1) != 0).any())
