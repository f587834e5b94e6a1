"""Any other table: its columns are told by their names and values, and each guess is tested."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.messages import Message, phrase
from devices.errors import FileError, LimitError, Question
from devices.files import units, waveform_contents
from devices.files.answers import Read, Trial, tried
from devices.files.contents import Contents
from devices.files.heartlike import DOUBTS, Unlike, is_wave, unlike_a_heart
from devices.files.source import Source
from devices.files.tables import beat_times, causes
from devices.files.tables.agreement import SUMMARY_S, Fit, fit_of
from devices.files.tables.beat_times import counts_up, like_beat_times, read_beat_times
from devices.files.tables.clocks import row_step_s, time_columns
from devices.files.tables.doubts import MISFITS, NO_INTERVALS, doubt_about
from devices.files.tables.intervals import OR_SAMPLES, Column, as_intervals, read_column
from devices.files.tables.names import (
    Role,
    is_optical,
    names_beats,
    role_of,
    unit_of,
)
from devices.files.tables.numbers import numbers_or_nan
from devices.files.tables.samples import SampleReader
from devices.files.tables.slots import slots_after
from devices.files.tables.table import Table, table_of
from devices.waveforms.finder import Signal
from devices.waveforms.signal_type import FEWEST, SAMPLE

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
FEWEST_TIMES, FEWEST_BEAT_TIMES = 10, beat_times.FEWEST
MOST_TRIED = 16


def matches(source: Source) -> bool:
    table = table_of(source)
    if named := [column for role in (Role.INTERVAL, *WAVES) for column in table.having(role)]:
        # Notes may speak of RR, with more sentences below.
        cells = [cell for column in named for cell in table.sample_cells(column)]
        return not cells or not all(re.search(r"[^\W\d]{2} [^\W\d]{2}", cell) for cell in cells)
    if any(table.sample_numbers(i).size for i in range(len(table.names))):
        return True
    return (
        bool(time_columns(table)) if table.sample else sum(map(bool, map(role_of, table.names))) > 1
    )


def read(source: Source) -> Contents:
    return tried(_read, source)


def _read(source: Source) -> Contents:
    table = table_of(source)
    if NONE in (source.choice("column"), source.choice("signal")):
        raise source.no_beats(phrase("it was said to hold no heartbeats"))
    if (chosen := table.chosen("column")) is not None:
        return _column(table, chosen)
    named = table.having(Role.INTERVAL) or table.having(Role.CORRECTED)
    filled = _without_slots(table, [column for column in named if table.sample_cells(column)])
    if len(filled) > 1 and not _same_intervals(table, filled):
        if len(filled := _working(table, filled) or filled[:1]) > 1:
            raise table.question("column", phrase("which column holds the intervals?"), filled)
        return _column(table, filled[0])
    # Beside a waveform, a column of intervals mostly repeats the latest one on every row.
    waves = [(table.having(role), signal) for role, signal in WAVES.items() if table.having(role)]
    wanted = waves and (not filled or len(table.sample_cells(filled[0])) > len(table.sample) / 2)
    # Where the rows are a beat or more apart, such a column has the wave's height or quality.
    if wanted and (row_step_s(table) or 0) < units.USUAL_MS[0] / 1000:
        return _waveform(table, *waves[0])
    if named:
        column = (filled or named)[0]
        # The answer may be meant for another file of the folder.
        said = source.choice("signal") in ("ecg", "ppg") and is_wave(_opening(table, column))
        return _column(table, column) if said else _intervals(table, column)
    return _unnamed(table)


def _unnamed(table: Table) -> Contents:
    numeric = [i for i in range(len(table.names)) if table.sample_numbers(i).size]
    times = [time.column for time in time_columns(table)]
    measured = [i for i in numeric if i not in times and not counts_up(table.sample_numbers(i))]
    # A few intervals may rise one after the other by chance.
    if not measured and numeric and len(table.sample) < FEWEST_TIMES:
        measured = [i for i in numeric[-1:] if units.like_intervals(table.sample_numbers(i))]
    rates = [i for i in table.having(Role.HEART_RATE) if i in measured and _are_rates(table, i)]
    roles = (None, Role.HEART_RATE)
    unknown = [i for i in measured if role_of(table.names[i]) in roles and i not in rates]
    unknown = _without_slots(table, unknown)
    likely = [i for i in unknown if units.like_intervals(table.sample_numbers(i))]
    if len(confirmed := [i for i in likely[:MOST_TRIED] if _is_confirmed(table, i, rates)]) == 1:
        return _column(table, confirmed[0])
    rising = [i for i in dict.fromkeys([*times, *numeric]) if i not in measured][:MOST_TRIED]
    for column in (i for i in rising if not measured or names_beats(table.names[i])):
        if like_beat_times(table, column):
            return read_beat_times(table, column)
    rated = bool(table.having(Role.HEART_RATE)) or (
        len(unknown) == 1 <= len(times) and causes.like_rates(table.sample_numbers(unknown[0]))
    )
    if (step_s := row_step_s(table) or 0) > SUMMARY_S and len(table.sample) > 2:
        if rated:
            return causes.heart_rates(table)
        raise causes.no_column(table) if any(table.names) else causes.summaries(table, step_s)
    if len(table.names) == 1 == len(numeric) and not role_of(table.names[0]):
        return _column(table, 0)
    alone = len(_without_slots(table, measured)) == 1 == len(unknown)
    if alone and len(_without_slots(table, numeric)) <= 3:
        return _column(table, unknown[0])
    if working := _working(table, [i for i in unknown if _is_worth_trying(table, i)]):
        options = [
            *((str(i + 1), table.label(i)) for i in working),
            (NONE, phrase("none: skip the file")),
        ]
        text = phrase("which column holds the intervals, ECG or PPG?")
        raise table.source.question("column", text, options, table.preview)
    if rated:
        return causes.heart_rates(table)
    raise causes.no_column(table)


def _column(table: Table, column: int) -> Contents:
    """Read a column by the user's word, its name or the course of its values."""
    source, role = table.source, role_of(table.names[column])
    answer = source.choice("signal")
    if role == Role.HEART_RATE and _are_rates(table, column):
        return causes.heart_rates(table)
    if answer in ("ecg", "ppg") or (role in WAVES and not answer):
        return _waveform(table, [column], Signal(answer) if answer else WAVES[role or Role.ECG])
    if like_beat_times(table, column):
        return read_beat_times(table, column)
    if answer or role in (Role.INTERVAL, Role.CORRECTED):
        return _intervals(table, column)
    values = _opening(table, column)
    above = table.layout.first
    if len(values) < min(FEWEST_TIMES, max(above, len(table.sample)) / 4):
        raise source.no_beats(phrase("it is text with a number here and there, and no table"))
    if len(values) > 100 and counts_up(values):
        raise source.no_beats(
            phrase("its values ({column}) only count up, like a clock", column=table.label(column))
        )
    if _has_fast_rows(table):
        return _asked(table, column, MISFITS[Fit.CROWDED] if units.like_intervals(values) else None)
    counted = source.choice("unit") or unit_of(table.names[column]) in ("samples", "us")
    if not values.size or not (counted or units.like_intervals(values)):
        return _asked(table, column)
    if units.like_flags(values):
        return _asked(table, column, DOUBTS[Unlike.LEVELS])
    try:
        return _intervals(table, column)
    except (Question, LimitError):
        raise
    except FileError:  # a faulty row is no fault of a table that holds something else
        if not counted and (unlike := unlike_a_heart(units.guessed_ms(values))):
            return _asked(table, column, DOUBTS[unlike])
        raise


def _intervals(table: Table, column: int) -> Contents:
    source, name = table.source, table.names[column]
    read = read_column(table, column, slots=slots_after(table, column))
    if (values := read.values).any() and not np.isnan(values[0]):  # or else all are missing
        stated = unit_of(name)
        rr_ms = units.guessed_ms(values)
        if source.choice("unit") or stated in ("samples", "us"):
            rr_ms = units.as_milliseconds(source, values, stated, table.preview, title=table.title)
        if units.like_intervals(rr_ms) and (doubt := doubt_about(table, column, read, rr_ms)):
            return _asked(table, column, doubt, may_be_intervals=doubt not in NO_INTERVALS)
    contents = as_intervals(table, "plain", column, read)
    kind = "timestamp-rr" if contents.stamps else "plain" if contents.rr_ms.size else "heart-rate"
    return replace(contents, format=kind, optical=is_optical(name))


def _asked(
    table: Table, column: int, doubt: Message | None = None, may_be_intervals: bool = False
) -> Contents:
    """Offer what a column can be read as. If that is nothing, say what it is."""
    source, label, values = table.source, table.label(column), _opening(table, column)
    wavy = is_wave(values)
    sampled = wavy or _has_fast_rows(table)
    if not doubt and not sampled and values.size and causes.like_rates(values):
        return causes.heart_rates(table, OR_SAMPLES)
    trial = Trial(source, _read_column(column))
    step_s = row_step_s(table) or 0
    rough = len(values) >= FEWEST and step_s < SAMPLE_STEP_S and (sampled or len(table.names) < 3)
    signals = [] if source.choice("signal") else [s.value for s in Signal if rough]
    answers = [signal for signal in signals if trial.works("signal", signal)]
    if sampled and not answers and not trial.is_whole:  # the signal may be better later on
        answers = signals
    if (signal := _stated_signal(table)) and signal.value in answers:
        return _waveform(table, [column], signal)
    # A wave that the clock speaks against is no intervals, whoever says so.
    if (
        may_be_intervals
        and not (answers and doubt in MISFITS.values())
        and trial.works("signal", "intervals")
    ):
        answers.append("intervals")
    if wavy or (answers and not doubt):
        doubt = DOUBTS[Unlike.WAVE]
    cause: str = doubt.filled(column=label) if doubt else ""
    if answers:
        options = [option for option in SIGNALS if option[0] in (*answers, NONE)]
        text = phrase("{doubt}. What are they?", doubt=cause)
        raise source.question("signal", text, options, table.preview)
    if sampled and signals:
        cause = phrase("its values ({column}) are samples with no heartbeats in them", column=label)
    elif not values.size:
        raise causes.no_column(table)
    elif causes.like_oxygen(values):
        cause = phrase("its values ({column}) look like an oximeter's saturations", column=label)
    raise source.no_beats(cause or units.not_intervals(values))


def _read_column(column: int) -> Read:
    return lambda source: _column(table_of(source), column)


def _stated_signal(table: Table) -> Signal | None:
    """Return the kind of wave that the title gives."""
    words = re.findall(r"[^\W_]+", table.title)
    signals = {WAVES[role] for word in words if len(word) > 2 and (role := role_of(word)) in WAVES}
    return signals.pop() if len(signals) == 1 else None


def _waveform(table: Table, columns: list[int], signal: Signal) -> Contents:
    return waveform_contents.from_table(
        SampleReader(table, columns, fine=True), signal.value, signal
    )


def _working(table: Table, columns: Sequence[int]) -> list[int]:
    trial = Trial(table.source, _read)
    working = [i for i in columns[:MOST_TRIED] if trial.works("column", str(i + 1))]
    return [*working, *columns[MOST_TRIED:]] if working else []


def _is_worth_trying(table: Table, column: int) -> bool:
    values = table.sample_numbers(column)
    if table.source.choice("unit") or table.source.choice("signal") or units.like_intervals(values):
        return True
    return _has_fast_rows(table) or (len(values) > 100 and is_wave(_opening(table, column)))


def _without_slots(table: Table, columns: list[int]) -> list[int]:
    """Leave out the columns that only go on with an earlier one's intervals."""
    kept: list[int] = []
    taken: set[int] = set()
    for column in (column for column in columns if column not in taken):
        kept.append(column)
        if len(kept) <= MOST_TRIED and units.like_intervals(table.sample_numbers(column)):
            slots = slots_after(table, column)
            read = _sampled(table, column) if slots else None
            empty = [slot for slot in slots if not table.sample_numbers(slot).any()]
            taken.update(empty, slots[: read.slots] if read else ())
    return kept


def _sampled(table: Table, column: int) -> Column | None:
    try:
        return read_column(table.opening(), column, slots=slots_after(table, column))
    except FileError:
        return None


def _is_confirmed(table: Table, column: int, rates: Sequence[int]) -> bool:
    """Tell whether the times, or else a column of heart rates, bear a column out as intervals."""
    if not (read := _sampled(table, column)) or not np.nansum(read.values):
        return False
    rr_ms = units.guessed_ms(np.nan_to_num(read.values))
    if (fit := fit_of(read, rr_ms)) == Fit.EXACT:
        return True
    usual_bpm = 60_000 / max(units.usual(rr_ms), 1)
    agrees = any(abs(units.usual(table.sample_numbers(i)) / usual_bpm - 1) < 0.05 for i in rates)
    if fit == Fit.LOOSE:
        agrees = agrees or read.keeps_pace(rr_ms, within=0.05)
    return agrees and fit in (Fit.LOOSE, Fit.UNKNOWN) and not unlike_a_heart(rr_ms)


def _are_rates(table: Table, column: int) -> bool:
    """Some scripts head a pulse wave `hr`."""
    if not (values := table.sample_numbers(column)).any():
        return True
    if not units.like_heart_rates(values[values >= 0]) and units.usual(values) > 0:
        return False
    sampled = table.source.choice("signal") in ("ecg", "ppg") or _has_fast_rows(table)
    return not (sampled and is_wave(_opening(table, column)))


def _has_fast_rows(table: Table) -> bool:
    return len(table.sample) > 100 and 0 < (row_step_s(table) or 0) < SAMPLE_STEP_S


def _opening(table: Table, column: int) -> Floats:
    values = numbers_or_nan(table.first_cells(column, SAMPLE))
    return values[np.isfinite(values)] if len(values) > 100 else table.sample_numbers(column)


def _same_intervals(table: Table, columns: list[int]) -> bool:
    """Tell whether columns differ in nothing but their unit."""
    first, *others = (table.sample_numbers(column) for column in columns)
    return all(
        len(other) == len(first) and any(np.allclose(first, other * n) for n in (1e3, 1e-3))
        for other in others
    )
