"""OpenHRV: `event,value,timestamp`, where one kind of event is an interval."""

import numpy as np

from analysis.arrays import Bools
from devices.files.contents import Contents
from devices.files.source import Source
from devices.files.tables.intervals import read_intervals
from devices.files.tables.names import plain
from devices.files.tables.table import Columns, table_of

EVENTS = ("interbeatinterval", "ibi")


def matches(source: Source) -> bool:
    table = table_of(source)
    return None not in (table.named("event"), table.named("value"), table.named("timestamp"))


def read(source: Source) -> Contents:
    table = table_of(source)
    event = table.named("event") or 0

    def are_intervals(columns: Columns) -> Bools:
        names = {cell for cell in set(columns[event]) if plain(cell) in EVENTS}
        return np.fromiter(map(names.__contains__, columns[event]), np.bool_)

    return read_intervals(
        table, "openhrv", table.named("value") or 0, unit="ms", wanted=are_intervals
    )
