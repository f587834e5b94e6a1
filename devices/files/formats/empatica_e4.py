"""Empatica E4: a file for each signal, under a row with the start and a row with the rate."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from analysis.messages import phrase
from devices.errors import with_advice
from devices.files import units, waveform_contents
from devices.files.contents import Contents, heart_rate_alone
from devices.files.formats.motion_table import acceleration
from devices.files.source import Source
from devices.files.tables.dates import is_time
from devices.files.tables.numbers import VALUE_IN_ROW, is_number, numbers_or_nan, to_numbers
from devices.files.tables.samples import SampleReader
from devices.files.tables.table import Table, table_of
from devices.files.tables.times import UNIX_S, stated_moment
from devices.files.timestamps import elapsed
from devices.waveforms.finder import Signal

BVP_FORMAT = "e4-bvp"
HR_HZ, BVP_HZ = 1, 64
RATES_HZ = (HR_HZ, 4, 32, BVP_HZ)
# Beats are timed to 1/64 s, so any true gap is longer than this.
SLACK_S = 0.1
LONGEST_SESSION_S = 1e6
ADVICE = phrase("Bring IBI.csv or BVP.csv, or the whole zip")


def matches(source: Source) -> bool:
    return _first_row(table_of(source)) is not None


def read(source: Source) -> Contents:
    table = table_of(source)
    row = _first_row(table) or 0
    cells = [cell for cell in table.layout.rows[row] if cell]
    stated = stated_moment(source, cells[0], phrase("start"))
    start = stated and stated.replace(tzinfo=stated.tzinfo or UTC)
    if len(cells) == 2:
        return _intervals(table.below(row, 2), start)
    rate_hz = float(numbers_or_nan(table.layout.rows[row + 1][:1])[0])
    samples = SampleReader(
        table.below(row + 1, len(cells)), range(len(cells)), rate_hz, start=start
    )
    if len(cells) == 3:
        return acceleration(samples, "e4-acceleration")
    if rate_hz == BVP_HZ:
        return waveform_contents.from_table(samples, BVP_FORMAT, Signal.PPG)
    if rate_hz == HR_HZ:
        return heart_rate_alone("e4-hr", start, ADVICE)
    instead = with_advice(phrase("it holds the skin's temperature or conductance"), ADVICE)
    return Contents("e4-skin", start=start, instead=instead)


def _first_row(table: Table) -> int | None:
    rows = [[cell for cell in row if cell] for row in table.layout.rows[:8]]
    for index, row in enumerate(rows):
        if not row or not (is_time(row[0]) or UNIX_S[0] < numbers_or_nan(row[:1])[0] < UNIX_S[1]):
            continue
        below = rows[index + 1] if index + 1 < len(rows) else []
        offsets = len(below) == 2 and numbers_or_nan(below[:1])[0] < LONGEST_SESSION_S
        if len(row) == 2 and (row[1].upper() == "IBI" or (offsets and not is_number(row[1]))):
            return index
        if len(row) == len(below) in (1, 3) and len(set(row)) == len(set(below)) == 1:
            return (
                index if numbers_or_nan(table.layout.rows[index + 1][:1])[0] in RATES_HZ else None
            )
    return None


def _intervals(table: Table, start: datetime | None) -> Contents:
    table.check_rows()
    source = table.source
    blocks = [
        np.column_stack([to_numbers(source, cells, VALUE_IN_ROW) for cells in columns])
        for columns in table.blocks()
    ]
    rows = np.concatenate([np.empty((0, 2)), *blocks])
    ends_s, rr_s = rows[~np.isnan(rows).any(axis=1)].T
    contents = Contents("e4-ibi", start=start, optical=True)
    if not rr_s.size:
        instead = with_advice(phrase("the wristband accepted no beats"), phrase("Bring BVP.csv"))
        return replace(contents, instead=instead)
    # The wristband leaves out the beats that it rejects.
    after_gap = np.append(False, np.diff(ends_s) - rr_s[1:] > SLACK_S)
    rr_ms = units.as_milliseconds(source, rr_s, "s")
    return replace(contents, rr_ms=rr_ms, stamps=elapsed(ends_s), after_gap=after_gap)
