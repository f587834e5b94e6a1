"""Take the intervals, and their times, out of a table whose columns are known."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.clock import DAY_S, MINUTE_S
from analysis.messages import phrase
from devices.errors import with_advice
from devices.files import limits, units
from devices.files.contents import Contents, heart_rate_alone
from devices.files.source import Source
from devices.files.tables.clocks import SECONDS_IN, TimeColumn, best_time_column, start_outside
from devices.files.tables.names import Role, unit_of
from devices.files.tables.numbers import is_missing, to_numbers
from devices.files.tables.table import Columns, Table
from devices.files.timestamps import Since, Stamps, concatenated, elapsed
from devices.timing import LONGEST_BEAT_S, elapsed_s, spread_over_minutes

RowTest = Callable[[Columns], Bools]

SEVERAL = re.compile(r"^\s*[\[(]|\d{3}[ |;/]+\d{3}|\d{3}, +\d{3}|\d\.\d{3}[ |;/]+\d\.")
# Over this many beats the clock and the intervals agree, unless beats were lost among them.
PACE_BEATS = 10
LARGEST_PACE = 1.7
SAMPLES_PACE = 15  # that of samples at the lowest rate of an ECG, read as milliseconds
FEW = 0.1


def read_intervals(
    table: Table,
    format_name: str,
    column: int,
    *,
    unit: str | None = None,
    timed: bool = True,
    wanted: RowTest | None = None,
    rejected: RowTest | None = None,
) -> Contents:
    """Read one column as intervals.

    Args:
        unit: What the format says, if the column's name does not.
        timed: Whether to look for a column of times.
        wanted: Picks the rows that hold intervals.
        rejected: Picks the rows that the device marks as no beats.
    """
    source = table.source
    table.check_rows()
    time = best_time_column(table, but=column) if timed else None
    values, stamps, marks = _read(table, column, time, wanted, rejected)
    start = start_outside(table)
    if not (known := ~np.isnan(values)).any():
        raise source.no_beats(
            with_advice(
                phrase("it has a header and no intervals"),
                phrase(
                    "The recording may have stopped before the first beat; check the sensor's "
                    "contact and record again"
                ),
            )
        )
    unit = unit_of(table.names[column]) or unit
    if units.like_heart_rates(values) and unit != "samples" and not source.choice("unit"):
        advice = phrase(
            "If they are counts of samples instead, say so (--unit samples); or else export "
            "beat-to-beat (RR) intervals"
        )
        return heart_rate_alone(format_name, start, advice)
    if stamps is None:
        # With no stamps, a missing value is a beat of unknown length: an artefact.
        values = np.nan_to_num(values[: np.flatnonzero(known)[-1] + 1])
        marks = marks[: len(values)]
    else:
        values, marks = values[known], marks[known]
        if (np.diff(stamps.steady_s) < 0).sum() > 2 * (np.diff(stamps.steady_s) > 0).sum() + 2:
            values, marks, stamps = values[::-1], marks[::-1], stamps[::-1]  # the newest is first
    rr_ms = units.as_milliseconds(source, values, unit, table.preview, _doubt(values, stamps, time))
    if stamps and time and stamps.since == Since.START:
        stamps = _in_seconds(stamps.face_s, rr_ms, time)
    contents = Contents(format_name, rr_ms, start, stamps, rejected=marks)
    if stamps and stamps.since != Since.START:
        return _with_clock(contents, stamps, source)
    return contents


def _read(
    table: Table,
    column: int,
    time: TimeColumn | None,
    wanted: RowTest | None,
    rejected: RowTest | None,
) -> tuple[Floats, Stamps | None, Bools]:
    """Return the values, the time of each that is not missing, and which are rejected."""
    values, stamps, marks, count = [np.empty(0)], [], [np.empty(0, dtype=bool)], 0
    several = any(map(SEVERAL.search, table.sample_cells(column)))
    for columns in table.blocks():
        if wanted:
            columns = _rows(columns, np.flatnonzero(wanted(columns)).tolist())
        if several:
            columns = _one_a_row(columns, column)
        values.append(to_numbers(table.source, columns[column], "interval", count))
        # Beside heart rates, a blank is a packet with no beat. Elsewhere it is a beat gone missing.
        if time and not table.having(Role.HEART_RATE) and _few(np.isnan(values[-1])):
            times = (columns[time.column][row] for row in np.flatnonzero(np.isnan(values[-1])))
            dated = [not is_missing(cell) for cell in times]
            values[-1][np.flatnonzero(np.isnan(values[-1]))[dated]] = 0.0
        marks.append(rejected(columns) if rejected else np.zeros(len(values[-1]), dtype=bool))
        limits.check_beats(table.source.name, count := count + len(values[-1]))
        if time and (known := np.flatnonzero(~np.isnan(values[-1]))).size:
            whole = len(known) == len(values[-1])
            stamps.append(
                time.read(time.cells(columns if whole else _rows(columns, known.tolist())))
            )
    return np.concatenate(values), concatenated(stamps) if stamps else None, np.concatenate(marks)


def _few(missing: Bools) -> bool:
    return bool(missing.sum() <= min(max(1, FEW * len(missing)), len(missing) - 1))


def _rows(columns: Columns, rows: list[int]) -> Columns:
    return [list(map(cells.__getitem__, rows)) for cells in columns]


def _one_a_row(columns: Columns, column: int) -> Columns:
    """Give a row of its own to each interval of a packet, such as [812, 790]."""
    packets = [re.findall(r"[^\s\[\]()|;/,]+", cell) for cell in columns[column]]
    spread = _rows(columns, [row for row, packet in enumerate(packets) for _ in packet])
    spread[column] = [cell for packet in packets for cell in packet]
    return spread


def is_marked(cells: list[str]) -> Bools:
    """Return which cells say yes, in any of the languages of spreadsheets."""
    no = {
        "0",
        "0.0",
        "0,0",
        "false",
        "no",
        "n",
        "f",
        "falsch",
        "faux",
        "falso",
        "epätosi",
        "falskt",
    }
    yes = {cell for cell in set(cells) if cell.strip().lower() not in no and not is_missing(cell)}
    return np.fromiter(map(yes.__contains__, cells), np.bool_, len(cells))


def pace(times: Floats, rr_ms: Floats) -> float | None:
    """Return how far the times move for each second of intervals, where no beats were lost."""
    lengths_s = np.minimum(elapsed_s(rr_ms), LONGEST_BEAT_S)
    if len(times) < 2:
        return None
    apart = min(PACE_BEATS, max(len(times) // 4, 1))
    summed_s = np.cumsum(lengths_s)
    moved, passed_s = times[apart:] - times[:-apart], summed_s[apart:] - summed_s[:-apart]
    if not (moving := (moved > 0) & (passed_s > 0)).any() or moving.mean() < 0.5:
        return None
    return float(np.quantile(moved[moving] / passed_s[moving], 0.25))


def _doubt(values: Floats, stamps: Stamps | None, time: TimeColumn | None) -> str:
    if stamps is None or time is None:
        return ""
    rr_ms = values * (1000 if units.usual(values) < units.USUAL_MS[0] else 1)
    clock_pace = pace(stamps.steady_s, rr_ms) or 0.0
    if stamps.since != Since.START or time.unit_s:
        slow = clock_pace * (time.unit_s or 1 if stamps.since == Since.START else 1) > LARGEST_PACE
    else:
        index = len(np.unique(np.diff(stamps.face_s))) < 2
        slow = not index and any(LARGEST_PACE < clock_pace * s < SAMPLES_PACE for s in (1, 1e-3))
    return phrase("its values add up to far less than its times") if slow else ""


def _with_clock(contents: Contents, stamps: Stamps, source: Source) -> Contents:
    """Take the start from the stamps, unless a spreadsheet has rounded them away."""
    steps_s = np.diff(stamps.steady_s)
    step_s = float(np.median(steps_s[steps_s > 0].tolist() or [0]))
    if len(steps_s) > PACE_BEATS and (steps_s == 0).mean() > 0.9:
        dates_alone = not (stamps.face_s % DAY_S).any()
        length_s = np.minimum(elapsed_s(contents.rr_ms), LONGEST_BEAT_S).sum()
        if dates_alone or (step_s or length_s) > 2 * MINUTE_S:
            source.warn(phrase("its times are too coarse to place its beats, and were not used"))
            return replace(contents, stamps=None)
        if not (stamps.face_s % MINUTE_S).any():
            stamps = replace(stamps, face_s=spread_over_minutes(stamps.face_s, contents.rr_ms))
            contents = replace(contents, stamps=stamps)
    dated_outside = contents.start and stamps.since == Since.MIDNIGHT
    return contents if dated_outside else replace(contents, start=stamps.first)


def _in_seconds(counts: Floats, rr_ms: Floats, time: TimeColumn) -> Stamps | None:
    """Find the unit of a count from the start. A count that fits none is no time, but an index."""
    if not (counts_per_s := pace(counts, rr_ms)):
        return None
    unit_s = time.unit_s or min(SECONDS_IN.values(), key=lambda s: abs(np.log(counts_per_s * s)))
    if not time.unit_s and not 1 / LARGEST_PACE < counts_per_s * unit_s < LARGEST_PACE:
        return None
    first_s = min(float(elapsed_s(rr_ms[:1])[0]), LONGEST_BEAT_S)
    return elapsed((counts - counts[0]) * unit_s + first_s)
