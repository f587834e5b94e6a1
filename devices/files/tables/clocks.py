"""The column, or the pair of columns, that tells the time of each row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from datetime import time as time_of_day

import numpy as np

from analysis.clock import MINUTE_S, Period
from analysis.messages import phrase
from devices.files.tables.dates import is_time, spell_out
from devices.files.tables.layout import is_value
from devices.files.tables.names import Role, plain, role_of, unit_of
from devices.files.tables.table import Columns, Table
from devices.files.tables.times import TimeReader, counted_since, moment_in_name, stated_moment
from devices.files.timestamps import Since, Stamps

SECONDS_IN = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0}
STATED_START = re.compile(
    r"^\W*(?:recording |measurement )?start(?:ed)?(?: ?(?:time|date|at))*[\s:=,;\"]+(.{8,60})$",
    re.IGNORECASE | re.MULTILINE,
)


@dataclass(frozen=True, eq=False)
class TimeColumn:
    """Where a table keeps its times.

    Attributes:
        date: The column with the date, if that stands apart.
        unit_s: The unit that the name of a count from the start gives.
    """

    column: int
    since: Since
    reader: TimeReader
    date: int | None = None
    unit_s: float | None = None

    def cells(self, columns: Columns) -> list[str]:
        if self.date is None:
            return columns[self.column]
        pairs = zip(columns[self.date], columns[self.column], strict=True)
        return [f"{day_of(date)} {time.strip()}".strip() for date, time in pairs]

    def read(self, cells: Sequence[str]) -> Stamps:
        """Return the times of the next cells. A count from the start stays in its own unit."""
        return self.reader.read(cells)


def day_of(cell: str) -> str:
    """Return a date without the midnight that a spreadsheet adds to it."""
    return re.sub(r"[T ]00:00(:00(\.0+)?)?$", "", cell.strip())


def time_columns(
    table: Table, but: int | None = None, near: Period | None = None
) -> list[TimeColumn]:
    """Return the columns that may tell the time, the most telling first."""
    chosen = table.chosen("time-column")
    columns = [column for column in range(len(table.names)) if column != but]
    dates = [column for column in columns if _holds_dates_alone(table, column)]
    candidates = []
    for column in columns if chosen is None else [chosen]:
        since = _since(table, column, sure=chosen is not None)
        if since is None or column in dates:
            continue
        date = dates[0] if dates and since == Since.MIDNIGHT else None
        unit_s = SECONDS_IN.get(unit_of(table.names[column]) or "")
        reader = TimeReader(table.source, table.preview, near, counted=since == Since.START)
        candidates.append(
            TimeColumn(column, since if date is None else Since.EPOCH, reader, date, unit_s)
        )

    def telling(time: TimeColumn) -> tuple[Since, bool, int]:
        named = role_of(table.names[time.column]) == Role.TIME
        return time.since, named, len(set(table.sample_cells(time.column)))

    return sorted(candidates, key=telling, reverse=True)


def best_time_column(
    table: Table, but: int | None = None, near: Period | None = None
) -> TimeColumn | None:
    candidates = time_columns(table, but, near)
    rivals = [time for time in candidates if time.since == Since.EPOCH]
    if len(rivals) > 1 and np.ptp([first_of(table, t).steady_s[0] for t in rivals]) > MINUTE_S:
        among = sorted(time.column for time in rivals)
        raise table.question(
            "time-column", phrase("its clocks disagree. Which one is right?"), among
        )
    return candidates[0] if candidates else None


def first_of(table: Table, time: TimeColumn) -> Stamps:
    """Return the times of the first rows, without moving the column's own reader on."""
    width = len(table.names)
    rows = [(*row, *[""] * width) for row in table.sample]
    cells = time.cells([[row[column] for row in rows] for column in range(width)])
    cells = [cell for cell in cells if is_value(cell)] or cells[:1]
    reader = TimeReader(table.source, table.preview, time.reader.near, time.reader.counted)
    return reader.read(cells)


def first_time(table: Table) -> datetime | time_of_day | None:
    candidates = time_columns(table)
    return first_of(table, candidates[0]).first if candidates else None


def start_outside(table: Table) -> datetime | None:
    """Return the start that a title line or the file's name gives."""
    stated = STATED_START.search(table.title)
    text = re.sub(r"[\t;\"]+|,(?=\d\d?:)", " ", stated[1]).strip(" ,") if stated else ""
    if is_time(text) and _has_date_and_time(text):
        return stated_moment(table.source, text, phrase("start time"))
    return moment_in_name(table.source)


def _has_date_and_time(cell: str) -> bool:
    spelt = spell_out([cell])
    return bool(spelt.dated[0] and not np.isnan(spelt.parts["seconds"][0]))


def _holds_dates_alone(table: Table, column: int) -> bool:
    cells = [cell for cell in table.sample_cells(column)[:20] if is_time(cell)]
    if not cells or (len(cells) == 1 and plain(table.names[column]) not in ("date", "")):
        return False
    spelt = spell_out([day_of(cell) for cell in cells])
    others = (table.sample_cells(other)[:1] for other in range(len(table.names)) if other != column)
    timed = any(is_time(cell) and not spell_out([cell]).dated[0] for [cell] in filter(None, others))
    return timed and bool(spelt.dated.all() and np.isnan(spelt.parts["seconds"]).all())


def _since(table: Table, column: int, sure: bool) -> Since | None:
    name, cells = table.names[column], table.sample_cells(column)
    named = sure or role_of(name) in (Role.TIME, Role.START)
    if not cells or (role_of(name) and not named):
        return None
    if spelt := [cell for cell in cells[:20] if is_time(cell)]:
        return Since.EPOCH if spell_out(spelt[:1]).dated[0] else Since.MIDNIGHT
    values = table.sample_numbers(column)
    if not values.size:
        return Since.EPOCH if named else None
    steps = np.diff(values)
    if not named and (len(values) < 3 or (steps < 0).mean() > 0.02 or not (steps > 0).any()):
        return None
    if "sensor" in plain(name):
        return Since.START
    since = counted_since(values)
    return None if since == Since.START and not named and (steps == 1).all() else since
