"""Any other table: its columns are told by their names and their values."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.messages import phrase
from devices.errors import with_advice
from devices.files import units, waveform_contents
from devices.files.contents import HOW_TO_RECORD, Contents, heart_rate_alone
from devices.files.source import Source
from devices.files.tables.clocks import (
    SECONDS_IN,
    first_of,
    first_time,
    start_outside,
    time_columns,
)
from devices.files.tables.intervals import pace, read_intervals
from devices.files.tables.names import Role, role_of, unit_of
from devices.files.tables.numbers import numbers_or_nan, to_numbers
from devices.files.tables.samples import SampleReader
from devices.files.tables.table import Table, table_of
from devices.files.tables.times import UNIX_S
from devices.files.timestamps import Since
from devices.timing import LONGEST_BEAT_S
from devices.waveforms.finder import Signal
from devices.waveforms.signal_type import SAMPLE, looks_like_waveform

NONE = "none"
SIGNALS = (
    ("ecg", phrase("an ECG")),
    ("ppg", phrase("a pulse wave")),
    ("intervals", phrase("beat-to-beat intervals")),
    (NONE, phrase("something else: skip the file")),
)
WAVES = {Role.ECG: Signal.ECG, Role.PPG: Signal.PPG}
# Rows this close together are samples: no heart beats so fast.
SAMPLE_STEP_S = 0.1
FEWEST_TIMES, FEWEST_BEAT_TIMES = 10, 30


def matches(source: Source) -> bool:
    table = table_of(source)
    named = any(table.having(role) for role in (Role.INTERVAL, *WAVES))
    return named or any(table.sample_numbers(i).size for i in range(len(table.names)))


def read(source: Source) -> Contents:
    table = table_of(source)
    if NONE in (source.choice("column"), source.choice("signal")):
        raise source.no_beats(phrase("it was said to hold no heartbeats"))
    if (chosen := table.chosen("column")) is not None:
        return _column(table, chosen)
    named = table.having(Role.INTERVAL) or table.having(Role.CORRECTED)
    filled = [column for column in named if table.sample_cells(column)]
    if len(filled) > 1 and not _same_intervals(table, filled):
        raise table.question("column", phrase("which column holds the intervals?"), filled)
    # Beside a waveform, a column of intervals mostly repeats the latest one on every row.
    waves = [(table.having(role), signal) for role, signal in WAVES.items() if table.having(role)]
    if waves and (not filled or len(table.sample_cells(filled[0])) > len(table.sample) / 2):
        return _waveform(table, *waves[0])
    if named:
        return _intervals(table, (filled or named)[0])
    return _unnamed(table)


def _unnamed(table: Table) -> Contents:
    numeric = [i for i in range(len(table.names)) if table.sample_numbers(i).size]
    times = {time.column for time in time_columns(table)}
    measured = [i for i in numeric if i not in times and not _counts_up(table.sample_numbers(i))]
    # A few intervals may rise one after the other by chance.
    if not measured and numeric and len(table.sample) < FEWEST_TIMES:
        measured = [i for i in numeric[-1:] if units.like_intervals(table.sample_numbers(i))]
    unknown = [i for i in measured if role_of(table.names[i]) is None]
    likely = [i for i in unknown if units.like_intervals(table.sample_numbers(i))]
    if len(confirmed := [i for i in likely if _follows_the_clock(table, i)]) == 1:
        return _column(table, confirmed[0])
    if len(table.names) == 1 == len(numeric) and not role_of(table.names[0]):
        return _column(table, 0)
    if table.having(Role.HEART_RATE) and not (likely and len(measured) == 2):
        return _heart_rates(table)
    if len(measured) == 1 == len(unknown) and len(numeric) <= 3:
        return _column(table, unknown[0])
    if not measured and len(beats := [i for i in numeric if _like_beat_times(table, i)]) == 1:
        return _beat_times(table, beats[0])
    if likely or (unknown and len(table.sample) > 100):
        options = [
            *((str(i + 1), table.label(i)) for i in unknown),
            (NONE, phrase("none: skip the file")),
        ]
        text = phrase("which column holds the intervals, ECG or PPG?")
        raise table.source.question("column", text, options, table.preview)
    names = ", ".join(filter(None, table.names))[:120]
    cause = (
        phrase(
            "it is a table of {columns} with no column of beat-to-beat intervals, ECG or PPG",
            columns=names,
        )
        if names
        else phrase("it is a table with no column of beat-to-beat intervals, ECG or PPG")
    )
    raise table.source.no_beats(with_advice(cause, HOW_TO_RECORD))


def _column(table: Table, column: int) -> Contents:
    """Read a column by the user's word, its name or the course of its values."""
    source, role = table.source, role_of(table.names[column])
    answer = source.choice("signal")
    if answer in ("ecg", "ppg") or (role in WAVES and not answer):
        return _waveform(table, [column], Signal(answer) if answer else WAVES[role or Role.ECG])
    if role == Role.HEART_RATE:
        return _heart_rates(table)
    if _like_beat_times(table, column):
        return _beat_times(table, column)
    if not answer and role != Role.INTERVAL and _is_waveform(table, column):
        text = phrase(
            "its values ({column}) look like a waveform. What are they?", column=table.label(column)
        )
        raise source.question("signal", text, SIGNALS, table.preview)
    if not answer and len(values := table.sample_numbers(column)) > 100 and _counts_up(values):
        raise source.no_beats(
            phrase("its values ({column}) only count up, like a clock", column=table.label(column))
        )
    return _intervals(table, column)


def _intervals(table: Table, column: int) -> Contents:
    contents = read_intervals(table, "plain", column)
    optical = table.names[column].lower().startswith("pp")
    name = "timestamp-rr" if contents.stamps else "plain" if contents.rr_ms.size else "heart-rate"
    return replace(contents, format=name, optical=optical)


def _waveform(table: Table, columns: list[int], signal: Signal) -> Contents:
    return waveform_contents.from_table(
        SampleReader(table, columns, fine=True), signal.value, signal
    )


def _heart_rates(table: Table) -> Contents:
    return heart_rate_alone("heart-rate", first_time(table))


def _beat_times(table: Table, column: int) -> Contents:
    table.check_rows()
    source = table.source
    times = np.concatenate([to_numbers(source, block[column], "time") for block in table.blocks()])
    steps = np.diff(times[~np.isnan(times)])
    if (steps < 0).any():
        raise source.error(
            phrase("its times step back in row {number}", number=int(np.argmax(steps < 0)) + 2)
        )
    if not steps.size:
        raise source.no_beats(phrase("it holds no intervals"))
    unit = unit_of(table.names[column])
    whole = not (steps % 1).any() and not unit
    doubt = phrase("it holds the positions of beats, as whole numbers") if whole else ""
    if whole and not units.like_intervals(steps) and not source.choice("unit"):
        unit = "samples"
    rr_ms = units.as_milliseconds(source, steps, unit, table.preview, doubt)
    return Contents("beat-times", rr_ms, start_outside(table))


def _counts_up(values: Floats) -> bool:
    steps = np.diff(values)
    return len(values) > 2 and bool((steps >= 0).all() and (steps > 0).mean() > 0.8)


def _like_beat_times(table: Table, column: int) -> bool:
    values = table.sample_numbers(column)
    if len(values) < FEWEST_BEAT_TIMES or not _counts_up(values):
        return False
    steps = np.diff(values)
    if UNIX_S[0] < values[0] < UNIX_S[1] and np.median(steps) > LONGEST_BEAT_S:
        return False  # a log of events
    low, high = np.quantile(steps, [0.1, 0.9])
    uneven = 0.005 < (high - low) / high < 0.7 and len(np.unique(steps.round(4))) > 3
    return bool(uneven) and (units.like_intervals(steps) or units.like_heart_rates(steps))


def _same_intervals(table: Table, columns: list[int]) -> bool:
    """Tell whether columns differ in nothing but their unit."""
    first, *others = (table.sample_numbers(column) for column in columns)
    return all(
        len(other) == len(first) and any(np.allclose(first, other * n) for n in (1e3, 1e-3))
        for other in others
    )


def _follows_the_clock(table: Table, column: int) -> bool:
    values = table.sample_numbers(column)
    rr_ms = values * (1000 if units.usual(values) < units.USUAL_MS[0] else 1)
    for time in time_columns(table, but=column)[:2]:
        times = first_of(table, time).steady_s
        if len(times) == len(rr_ms) > 5 and np.ptp(np.diff(times)) > 1e-3:
            scales = SECONDS_IN.values() if time.since == Since.START else [1.0]
            if any(abs((pace(times, rr_ms) or 0) * scale - 1) < 0.05 for scale in scales):
                return True
    return False


def _is_waveform(table: Table, column: int) -> bool:
    for time in time_columns(table, but=column)[:1]:
        times = first_of(table, time).steady_s
        unit_s = time.unit_s if time.since == Since.START else 1.0
        if unit_s and len(times) > 100 and 0 < np.ptp(times) * unit_s < SAMPLE_STEP_S * len(times):
            return True
    values = numbers_or_nan(table.first_cells(column, SAMPLE))
    values = values[~np.isnan(values)]
    return looks_like_waveform(values) or (len(values) > 200 and (values < 0).mean() > 0.05)
