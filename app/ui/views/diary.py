"""The daily diary as a table: a row for each day."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from analysis.assessment import Assessment, Day, Inputs
from analysis.clock import HOUR_S, Period
from analysis.days import contexts
from analysis.days.contexts import Severity
from analysis.editing import diary
from analysis.errors import InputError
from app.text import typed
from app.text.wording import default_wording
from app.ui.toolkit.tables import TextTable
from app.ui.workspace import Workspace


@dataclass(frozen=True)
class Row:
    """The waking hours of a date, and the scored day whose night follows them, if one does."""

    waking: Period
    day: Day | None


@dataclass(frozen=True)
class DiaryColumn:
    title: str
    show: Callable[[Assessment, Row], str]
    take: Callable[[Assessment, Row, str], Inputs]
    needs_day: bool = False


def _day_field(
    title: str,
    show: Callable[[Assessment, Day], str],
    take: Callable[[Assessment, Day, str], Inputs],
) -> DiaryColumn:
    return DiaryColumn(
        title,
        lambda a, row: show(a, row.day) if row.day else "",
        lambda a, row, text: take(a, row.day, text) if row.day else a.inputs,
        needs_day=True,
    )


def _rows(assessment: Assessment) -> list[Row]:
    days = [*assessment.days, None]
    return [Row(*pair) for pair in zip(diary.waking_hours(assessment), days, strict=True)]


def _title(assessment: Assessment, row: Row) -> str:
    """Name the date that most of the waking hours lie in."""
    noon_s = row.waking.end_s - 12 * HOUR_S if row.day else row.waking.start_s + 4 * HOUR_S
    return default_wording().day(assessment.clock.local(noon_s))


def _show_night(assessment: Assessment, day: Day) -> str:
    return default_wording().clock_range(day.night.period, assessment.clock) if day.night else ""


def _take_night(assessment: Assessment, day: Day, text: str) -> Inputs:
    ranges = typed.time_ranges(text)
    if len(ranges) > 1:
        raise InputError("Give one night, from going to bed to waking. Draw naps on the timeline.")
    # Of two nights with these times, the one that is there already is meant.
    near = day.night.period if day.night else day.period
    night = diary.within_day(near, *ranges[0], assessment.clock) if ranges else None
    return diary.set_night(assessment, day, night)


def _show_periods(context: str, assessment: Assessment, row: Row) -> str:
    entries = diary.entries(assessment, row.waking, context)
    return ", ".join(default_wording().clock_range(e.period, assessment.clock) for e in entries)


def _take_periods(context: str, assessment: Assessment, row: Row, text: str) -> Inputs:
    new = [diary.within_waking(row.waking, *ends, assessment) for ends in typed.time_ranges(text)]
    return diary.set_periods(assessment, row.waking, context, new)


def _take_amount(context: str, assessment: Assessment, day: Day, text: str) -> Inputs:
    return diary.set_event(assessment, day, context, typed.number(text, context.capitalize()))


def _take_medication(assessment: Assessment, day: Day, text: str) -> Inputs:
    answer = text.strip().lower()
    if answer not in ("", "y", "yes", "n", "no"):
        raise InputError("For medication, write yes or no.")
    return diary.set_event(assessment, day, contexts.MEDICATION, 1 if "y" in answer else None)


def _show_illness(_: Assessment, day: Day) -> str:
    notes = day.notes
    if notes.severity or not notes.ill:
        return notes.severity or ""
    return f"{notes.illness_points:g} points"


def _take_illness(assessment: Assessment, day: Day, text: str) -> Inputs:
    """Points are still taken, for an illness that none of the three words fits."""
    answer = text.strip().lower()
    given: float | Severity | None = None
    if answer[:1].isdigit():
        given = typed.number(answer.removesuffix("points"), "Illness")
    elif answer not in ("", "n", "no"):
        meant = [severity for severity in Severity if severity.startswith(answer)]
        if len(meant) != 1:
            raise InputError("For illness, write mild, moderate or severe.")
        given = meant[0]
    return diary.set_event(assessment, day, contexts.ILLNESS, given)


def _periods_field(title: str, context: str) -> DiaryColumn:
    return DiaryColumn(title, partial(_show_periods, context), partial(_take_periods, context))


def _amount_field(title: str, context: str, of: Callable[[Day], float | None]) -> DiaryColumn:
    def show(_: Assessment, day: Day) -> str:
        return "" if of(day) is None else f"{of(day):g}"

    return _day_field(title, show, partial(_take_amount, context))


FIELDS = (
    _day_field("The night after:\nbed – waking", _show_night, _take_night),
    _amount_field("Sleep\n1–5", contexts.SLEEP_QUALITY, lambda d: d.variables["sleep_quality"]),
    _periods_field("Work", contexts.WORK),
    _periods_field("Exercise", contexts.EXERCISE),
    _amount_field("Alcohol\nunits", contexts.ALCOHOL, lambda d: d.notes.alcohol_units or None),
    _day_field("Medi-\ncation", lambda _, day: "yes" * day.notes.medication, _take_medication),
    _day_field("Illness:\nhow severe", _show_illness, _take_illness),
)
HINT = (
    "A row is a day and the night after it. "
    "Periods are written like 8:30-12, 13-16:30. Sleep is rated from 1 (very poor) "
    "to 5 (very good). Illness is mild, moderate or severe."
)


class _SeverityDelegate(QStyledItemDelegate):
    """Completes the three words as they are typed."""

    def createEditor(
        self, parent: QWidget, _: QStyleOptionViewItem, __: QModelIndex | QPersistentModelIndex
    ) -> QWidget:
        editor = QLineEdit(parent, placeholderText="mild…")
        words = QCompleter(list(Severity), editor)
        words.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        words.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        editor.setCompleter(words)
        return editor


class DiaryTable(TextTable):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(stretch=4, editable=True)
        self._desk = desk
        self.setAccessibleName("Diary")
        self.setItemDelegateForColumn(len(FIELDS), _SeverityDelegate(self))
        self.cellChanged.connect(self._typed, Qt.ConnectionType.QueuedConnection)

    def show_assessment(self, assessment: Assessment) -> None:
        rows = _rows(assessment)
        cells = [(_title(assessment, r), *(f.show(assessment, r) for f in FIELDS)) for r in rows]
        self.fill(("", *(field.title for field in FIELDS)), cells)
        self.setColumnWidth(3, min(max(self.columnWidth(3), 120), 210))
        for index, row in enumerate(rows):
            self.lock(index, 0)
            for which, field in enumerate(FIELDS, start=1):
                if field.needs_day and row.day is None:
                    self.lock(index, which)

    def _typed(self, index: int, which: int) -> None:
        field, text = FIELDS[which - 1], self.cell(index, which).text()
        title = field.title.replace("-\n", "").replace("\n", " ").lower()
        what = f"Diary of {self.cell(index, 0).text()}, {title}: {text.strip() or 'cleared'}"
        self._desk.edit(what, lambda a: field.take(a, _rows(a)[index], text))
