"""Take the intervals, and their times, out of a table whose columns are known."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.blocks import Growing, gathered, kept, total
from analysis.clock import DAY_S, MINUTE_S
from analysis.messages import phrase
from devices.errors import with_advice
from devices.files import limits, units
from devices.files.contents import Contents, heart_rate_alone
from devices.files.strays import lone_numbers, without_strays
from devices.files.tables.clocks import (
    SECONDS_IN,
    TimeColumn,
    best_time_column,
    first_time,
    start_outside,
    zoned,
)
from devices.files.tables.names import Role, unit_of
from devices.files.tables.numbers import is_missing, to_numbers
from devices.files.tables.slots import always_filled, as_slots
from devices.files.tables.table import Columns, Table
from devices.files.timestamps import GrowingStamps, Since, Stamps, elapsed
from devices.timing import (
    LONGEST_BEAT_S,
    beat_lengths_s,
    elapsed_s,
    spread_over_minutes,
    usual_step,
)

RowTest = Callable[[Columns], Bools]

SEVERAL = re.compile(r"^\s*[\[(]|\d{3}[ |;/]+\d{3}|\d{3}, +\d{3}|\d\.\d{3}[ |;/]+\d\.")
# Over this many beats the clock and the intervals agree, unless beats were lost among them.
PACE_BEATS = 10
LARGEST_PACE = 1.7
SAMPLES_PACE = 15  # that of samples at the lowest rate of an ECG, read as milliseconds
FEW = 0.1
OR_SAMPLES = phrase(
    "If they are counts of samples instead, say so (--unit samples); or else export "
    "beat-to-beat (RR) intervals"
)


@dataclass(frozen=True, eq=False)
class Column:
    """A column's values in the order of time, and still in their own unit.

    Attributes:
        marks: Which of them the device rejects.
        slots: How many more columns held some of them.
    """

    values: Floats
    stamps: Stamps | None
    marks: Bools
    time: TimeColumn | None
    slots: int = 0

    def __getitem__(self, rows: Bools | Ints | slice) -> "Column":
        stamps = self.stamps and self.stamps[rows]
        return replace(self, values=self.values[rows], stamps=stamps, marks=self.marks[rows])

    @property
    def unit_s(self) -> float | None:
        """Return the unit of the stamps, where the table tells it."""
        if self.time is None:
            return None
        return self.time.unit_s if self.time.since == Since.START else 1.0

    @property
    def is_numbered(self) -> bool:
        """Tell whether the times may be no more than the numbers of the rows."""
        return self.stamps is not None and bool((np.diff(self.stamps.face_s) == 1).all())

    def keeps_pace(self, rr_ms: Floats, within: float) -> bool:
        if not self.stamps or not (length_s := elapsed_s(rr_ms)[1:].sum()):
            return False
        # Gaps spoil the whole length, and rough stamps the pace over a few beats.
        times = self.stamps.steady_s
        paces = (pace(times, rr_ms) or 0, (times[-1] - times[0]) / length_s)
        scales = [self.unit_s] if self.unit_s else SECONDS_IN.values()
        return any(abs(each * scale - 1) < within for each in paces for scale in scales)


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
    read = read_column(table, column, timed=timed, wanted=wanted, rejected=rejected)
    return as_intervals(table, format_name, column, read, unit)


def read_column(
    table: Table,
    column: int,
    *,
    timed: bool = True,
    wanted: RowTest | None = None,
    rejected: RowTest | None = None,
    slots: Sequence[int] | None = None,
) -> Column:
    """Read a column's values. `slots` may hold more of each row's, as may cells beyond them."""
    table.check_rows()
    time = best_time_column(table, but=column) if timed else None
    read, later = _read(table, column, time, wanted, rejected, slots)
    if not (known := ~np.isnan(read.values)).any():
        return read
    # With no stamps, a missing value is a beat of unknown length: an artefact.
    rows = known if read.stamps else np.arange(len(known)) < len(known) - known[::-1].argmax()
    read.values[~known] = 0.0
    read = replace(read, values=kept(read.values, rows), marks=read.marks[rows])
    later = kept(later, rows)
    times = read.stamps.steady_s if read.stamps else np.empty(0)
    if (times[1:] < times[:-1]).sum() > 2 * (
        times[1:] > times[:-1]
    ).sum() + 2:  # the newest is first
        read, later = read[::-1], later[::-1]
    return _with_slots(read, later) if later.size else read


def as_intervals(
    table: Table, format_name: str, column: int, read: Column, unit: str | None = None
) -> Contents:
    source, time = table.source, read.time
    if np.isnan(read.values).all():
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
    if units.like_heart_rates(read.values) and unit != "samples" and not source.choice("unit"):
        return heart_rate_alone(format_name, first_time(table), OR_SAMPLES)
    if len(table.names) == 1:
        read = read[lone_numbers(source, read.values, table.title) :]
    if not unit and read.unit_s and read.keeps_pace(units.guessed_ms(read.values), within=0.2):
        unit = "ms"  # or seconds, by their size: the clock rules out samples
    doubt = _doubt(read.values, read.stamps, time)
    rr_ms = units.as_milliseconds(
        source, read.values, unit, table.preview, doubt, title=table.title
    )
    stamps = read.stamps
    if stamps and time and stamps.since == Since.START:
        stamps = _in_seconds(stamps.face_s, rr_ms, time)
    contents = Contents(format_name, rr_ms, None, stamps, rejected=read.marks)
    if stamps and stamps.since != Since.START:
        contents = _with_clock(contents, stamps, table)
    else:
        contents = replace(contents, start=start_outside(table))
    return without_strays(source, _ending(contents))


def _read(
    table: Table,
    column: int,
    time: TimeColumn | None,
    wanted: RowTest | None,
    rejected: RowTest | None,
    slots: Sequence[int] | None,
) -> tuple[Column, Floats]:
    """Return the values, with a time for each that is not missing, and those of the slots."""
    all_values = Growing()
    stamps, marks, count = GrowingStamps(), [np.empty(0, dtype=bool)], 0
    several = any(map(SEVERAL.search, table.sample_cells(column)))
    spills = slots is not None and not several and column + len(slots) + 1 == len(table.names)
    later: list[Floats] = []
    for columns in replace(table, spills=spills).blocks():
        if wanted:
            columns = _rows(columns, np.flatnonzero(wanted(columns)).tolist())
        if several:
            columns = _one_a_row(columns, column)
        values = to_numbers(table.source, columns[column], "interval", count)
        beyond = columns[column + 1 : None if spills else column + 1 + len(slots or ())]
        later.append(as_slots(values, [] if several else beyond))
        # Beside heart rates, a blank is a packet with no beat. Elsewhere it is a beat gone missing.
        if time and not table.having(Role.HEART_RATE) and _few(np.isnan(values)):
            times = (columns[time.column][row] for row in np.flatnonzero(np.isnan(values)))
            dated = [not is_missing(cell) for cell in times]
            values[np.flatnonzero(np.isnan(values))[dated]] = 0.0
        all_values.add(values)
        marks.append(rejected(columns) if rejected else np.zeros(len(values), dtype=bool))
        limits.check_beats(table.source.name, count := count + len(values))
        if spills:
            table.check_width(columns, but=column + 1 + later[-1].shape[1])
        if time and (known := np.flatnonzero(~np.isnan(values))).size:
            whole = len(known) == len(values)
            stamps.add(time.read(time.cells(columns if whole else _rows(columns, known.tolist()))))
    width = max((block.shape[1] for block in later), default=0)
    padded = [np.pad(block, ((0, 0), (0, width - block.shape[1]))) for block in later]
    read = Column(all_values.whole(), stamps.whole(), np.concatenate(marks), time)
    return read, np.concatenate([np.empty((0, width)), *padded])


def _with_slots(read: Column, later: Floats) -> Column:
    """Give each interval of a packet a row. Zeros only pad the packets."""
    cells = np.column_stack([read.values, later])
    filled = cells > 0
    spread = replace(read[np.nonzero(filled)[0]], values=cells[filled])
    if not (slots := int(filled[:, 1:].any(axis=0).sum())):
        return spread if read.stamps and spread.values.size else read
    if always_filled(read.values, later[:, 0]):
        fitting = spread.keeps_pace(units.guessed_ms(spread.values), within=0.2)
    else:  # a few corrections beside the intervals would leave the clock to the first column
        fitting = not _fills_its_rows(read, filled[:, 1])
    return replace(spread, slots=slots) if fitting else read


def _fills_its_rows(read: Column, rows: Bools) -> bool:
    if not read.stamps or not read.unit_s or not rows[1:].any():
        return False
    steps_ms = 1000 * read.unit_s * np.diff(read.stamps.steady_s)
    return bool(np.median(np.abs(steps_ms - units.guessed_ms(read.values)[1:])[rows[1:]]) < 2)


def _ending(contents: Contents) -> Contents:
    """Move stamps that start their intervals to where those end."""
    stamps, rr_ms = contents.stamps, contents.rr_ms
    if not stamps or len(rr_ms) < PACE_BEATS:
        return contents

    def share(intervals: slice) -> float:
        def agrees(rows: slice) -> Bools:
            off_s = np.diff(stamps[rows].steady_s) - beat_lengths_s(rr_ms[rows])[intervals]
            close: Bools = np.abs(off_s) < 0.002
            return close

        return total(agrees, len(rr_ms), 1) / (len(rr_ms) - 1)

    ending, starting = share(slice(1, None)), share(slice(-1))
    if starting < ending + 0.3:
        return contents
    ahead_s = beat_lengths_s(rr_ms)
    ahead_s -= ahead_s[0] * (stamps.since == Since.START)
    return replace(contents, stamps=replace(stamps, face_s=stamps.face_s + ahead_s))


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
    if len(times) < 2:
        return None
    apart = min(PACE_BEATS, max(len(times) // 4, 1))

    def paces(rows: slice) -> Floats:
        part, summed_s = times[rows], np.cumsum(beat_lengths_s(rr_ms[rows]))
        moved, passed_s = part[apart:] - part[:-apart], summed_s[apart:] - summed_s[:-apart]
        moving = (moved > 0) & (passed_s > 0)
        return moved[moving] / passed_s[moving]

    found = gathered(paces, len(times), apart)
    if 2 * len(found) < len(times) - apart:
        return None
    return float(np.quantile(found, 0.25, overwrite_input=True))


def _doubt(values: Floats, stamps: Stamps | None, time: TimeColumn | None) -> str:
    if stamps is None or time is None:
        return ""
    rr_ms = values * 1000 if units.usual(values) < units.USUAL_MS[0] else values
    clock_pace = pace(stamps.steady_s, rr_ms) or 0.0
    if stamps.since != Since.START or time.unit_s:
        slow = clock_pace * (time.unit_s or 1 if stamps.since == Since.START else 1) > LARGEST_PACE
    else:
        index = len(np.unique(np.diff(stamps.face_s))) < 2
        slow = not index and any(LARGEST_PACE < clock_pace * s < SAMPLES_PACE for s in (1, 1e-3))
    return phrase("its values add up to far less than its times") if slow else ""


def _with_clock(contents: Contents, stamps: Stamps, table: Table) -> Contents:
    """Take the start from the stamps, unless a spreadsheet has rounded them away."""
    steps = len(stamps.face_s) - 1
    still = total(lambda rows: np.diff(stamps[rows].steady_s) == 0, steps + 1, 1)
    if steps > PACE_BEATS and still / steps > 0.9:
        dates_alone = not (stamps.face_s % DAY_S).any()
        step_s, length_s = usual_step(stamps.steady_s), beat_lengths_s(contents.rr_ms).sum()
        if dates_alone or (step_s or length_s) > 2 * MINUTE_S:
            table.source.warn(
                phrase("its times are too coarse to place its beats, and were not used")
            )
            return replace(contents, stamps=None, start=start_outside(table))
        if not (stamps.face_s % MINUTE_S).any():
            stamps = replace(stamps, face_s=spread_over_minutes(stamps.face_s, contents.rr_ms))
            contents = replace(contents, stamps=stamps)
    outside = start_outside(table) if stamps.since == Since.MIDNIGHT else None
    return zoned(table, replace(contents, start=outside or stamps.first))


def _in_seconds(counts: Floats, rr_ms: Floats, time: TimeColumn) -> Stamps | None:
    """Find the unit of a count from the start. A count that fits none is no time, but an index."""
    if not (counts_per_s := pace(counts, rr_ms)):
        return None
    unit_s = time.unit_s or min(SECONDS_IN.values(), key=lambda s: abs(np.log(counts_per_s * s)))
    if not time.unit_s and not 1 / LARGEST_PACE < counts_per_s * unit_s < LARGEST_PACE:
        return None
    first_s = min(float(elapsed_s(rr_ms[:1])[0]), LONGEST_BEAT_S)
    return elapsed((counts - counts[0]) * unit_s + first_s)
