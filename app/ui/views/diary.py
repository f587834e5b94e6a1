"""The daily diary as a table: a row for each day."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt

from analysis.assessment import Assessment, Day, Inputs
from analysis.days import contexts
from analysis.editing import diary
from analysis.errors import InputError
from app import typed
from app.ui import phrases
from app.ui.desk import Desk
from app.ui.tables import TextTable
from app.wording import default_wording


@dataclass(frozen=True)
class Field:
    title: str
    show: Callable[[Assessment, Day], str]
    take: Callable[[Assessment, Day, str], Inputs]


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


def _show_periods(context: str, assessment: Assessment, day: Day) -> str:
    entries = diary.entries(assessment, day, context)
    return ", ".join(default_wording().clock_range(e.period, assessment.clock) for e in entries)


def _take_periods(context: str, assessment: Assessment, day: Day, text: str) -> Inputs:
    new = [
        diary.within_day(day.period, *ends, assessment.clock) for ends in typed.time_ranges(text)
    ]
    return diary.set_periods(assessment, day, context, new)


def _take_amount(context: str, assessment: Assessment, day: Day, text: str) -> Inputs:
    return diary.set_event(assessment, day, context, typed.number(text, context.capitalize()))


def _take_medication(assessment: Assessment, day: Day, text: str) -> Inputs:
    answer = text.strip().lower()
    if answer not in ("", "y", "yes", "n", "no"):
        raise InputError("For medication, write yes or no.")
    return diary.set_event(assessment, day, contexts.MEDICATION, 1 if "y" in answer else None)


def _periods_field(title: str, context: str) -> Field:
    return Field(title, partial(_show_periods, context), partial(_take_periods, context))


def _amount_field(title: str, context: str, of: Callable[[Day], float | None]) -> Field:
    def show(_: Assessment, day: Day) -> str:
        return "" if of(day) is None else f"{of(day):g}"

    return Field(title, show, partial(_take_amount, context))


FIELDS = (
    Field("Bed – waking", _show_night, _take_night),
    _amount_field("Sleep\n1–5", contexts.SLEEP_QUALITY, lambda d: d.variables["sleep_quality"]),
    _periods_field("Work", contexts.WORK),
    _periods_field("Exercise", contexts.EXERCISE),
    _amount_field("Alcohol\nunits", contexts.ALCOHOL, lambda d: d.notes.alcohol_units or None),
    Field("Medi-\ncation", lambda _, day: "yes" * day.notes.medication, _take_medication),
    _amount_field(
        "Illness\n0–100",
        contexts.ILLNESS,
        lambda d: d.notes.illness_points if d.notes.ill else None,
    ),
)
HINT = (
    "Type in a cell; periods are written like 8:30-12, 13-16:30. Sleep is rated from 1 (very poor) "
    "to 5 (very good). Illness is the number of reliability points that it should cost."
)


class DiaryTable(TextTable):
    def __init__(self, desk: Desk) -> None:
        super().__init__(stretch=4, editable=True)
        self._desk = desk
        self.setAccessibleName("Diary")
        self.cellChanged.connect(self._typed, Qt.ConnectionType.QueuedConnection)

    def show_assessment(self, assessment: Assessment) -> None:
        rows = [
            (name, *(field.show(assessment, day) for field in FIELDS))
            for name, day in phrases.named_days(assessment)[:-1]
        ]
        self.fill(("", *(field.title for field in FIELDS)), rows)
        self.setColumnWidth(3, min(max(self.columnWidth(3), 120), 210))
        for index in range(len(rows)):
            self.lock(index, 0)

    def _typed(self, index: int, which: int) -> None:
        field, text = FIELDS[which - 1], self.cell(index, which).text()
        title = field.title.replace("-\n", "").partition("\n")[0].lower()
        what = f"Diary, day {index + 1}: {title} {text.strip() or 'cleared'}"
        self._desk.edit(what, lambda a: field.take(a, a.days[index], text))
