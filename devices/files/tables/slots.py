"""Rows that are a strap's packets: each has room for several intervals, padded with zeros."""

import numpy as np

from analysis.arrays import Floats
from devices.files.tables.names import Role, role_of
from devices.files.tables.numbers import is_missing, numbers_or_nan
from devices.files.tables.table import Columns, Table
from devices.files.units import like_flags

MOST_SLOTS = 9
NEARLY_ALL = 0.9
# The intervals of one packet are neighbours, so their ratio is mostly within this.
LIKE_SIZE = 1.4


def slots_after(table: Table, column: int) -> list[int]:
    """Return the columns that may hold a row's later intervals. Some are used only in exercise."""
    before, slots = _sampled(table, column), []
    for later in range(column + 1, min(len(table.names), column + MOST_SLOTS)):
        values, name = _sampled(table, later), table.names[later]
        worded = np.isnan(values).any()
        if worded or role_of(name) not in (None, Role.INTERVAL):
            break
        if values.any() and not _continues(before, values):
            break
        before = values
        slots.append(later)
    return slots


def as_slots(first: Floats, columns: Columns) -> Floats:
    """Return the columns that go on with the first, up to one that does not. 0 is no interval."""
    slots = [first]
    for cells in columns:
        values = np.nan_to_num(numbers_or_nan(cells))
        if values.any() and not _continues(slots[-1], values):
            break
        slots.append(values)
    return np.column_stack(slots)[:, 1:].copy()  # a view would keep the first, too


def _continues(before: Floats, later: Floats) -> bool:
    """Tell whether a column has the beat after another's: it is alike, but no copy of it."""
    filled = later > 0
    both = filled & (before > 0)
    if not both.any() or both.sum() < NEARLY_ALL * filled.sum():
        return False
    # A mark of 1 is as large as a beat in seconds, and a code may be as one in milliseconds.
    levels = len(np.unique(later[both]))
    if like_flags(later) or (levels < 3 and both.sum() > 10):
        return False
    apart = np.abs(np.log(later[both] / before[both]))
    copied = both.sum() > 5 and (apart == 0).mean() > NEARLY_ALL
    return bool(np.median(apart) < np.log(LIKE_SIZE)) and not copied


def always_filled(before: Floats, later: Floats) -> bool:
    """Such a column is another series, unless the clock has time for both."""
    return bool((later > 0).sum() > NEARLY_ALL * (before > 0).sum())


def _sampled(table: Table, column: int) -> Floats:
    cells = (row[column] if column < len(row) else "" for row in table.sample)
    return numbers_or_nan(["0" if is_missing(cell) else cell for cell in cells])
