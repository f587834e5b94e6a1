"""Polar Sensor Logger: a file for each stream. Acceleration is read as any table of motion."""

from dataclasses import replace

from analysis.messages import phrase
from devices.files import waveform_contents
from devices.files.contents import Contents, heart_rate_alone
from devices.files.source import Source
from devices.files.tables.clocks import first_time
from devices.files.tables.intervals import is_marked, read_intervals
from devices.files.tables.names import Role, plain
from devices.files.tables.samples import SampleReader
from devices.files.tables.table import Table, table_of
from devices.waveforms.finder import Signal

ADVICE = phrase(
    "Bring the file that ends in _RR, or record again with RR, PPI or ECG ticked in the app"
)


def matches(source: Source) -> bool:
    table = table_of(source)
    streams = (table.having(role) for role in (Role.INTERVAL, Role.ECG, Role.HEART_RATE))
    phone = table.named("phonetimestamp", "phonedatarxtimestamp") is not None
    return phone and (any(streams) or bool(_light_channels(table)))


def read(source: Source) -> Contents:
    table = table_of(source)
    if ecg := table.having(Role.ECG):
        return waveform_contents.from_table(
            SampleReader(table, ecg, fine=True), "polar-ecg", Signal.ECG
        )
    if light := _light_channels(table):
        return waveform_contents.from_table(
            SampleReader(table, light, fine=True), "polar-ppg", Signal.PPG
        )
    if not (intervals := table.having(Role.INTERVAL)):
        return heart_rate_alone("polar-hr", first_time(table), ADVICE)
    if not plain(table.names[intervals[0]]).startswith("pp"):
        return read_intervals(table, "polar-rr", intervals[0], unit="ms")
    blocker = table.named("blocker")
    doubtful = None if blocker is None else lambda columns: is_marked(columns[blocker])
    pulses = read_intervals(table, "polar-ppi", intervals[0], unit="ms", rejected=doubtful)
    return replace(pulses, optical=True)


def _light_channels(table: Table) -> list[int]:
    numbered = (table.named(f"channel{number}") for number in range(3))
    return table.having(Role.PPG) or [column for column in numbered if column is not None]
