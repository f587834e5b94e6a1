"""Tasks, one to a line."""

import html
from collections.abc import Callable
from operator import eq
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from analysis.light import Light
from analysis.messages import phrase
from app.practice.worklist.tasks import Kind, Task, Urgency
from app.store.marks import settling_of
from app.text.language import tr, translate
from app.ui.panels.client_list import ROOT, Index
from app.ui.toolkit import theme
from app.ui.toolkit.lights import light_icon
from app.ui.toolkit.widgets import named
from app.ui.worklist import words

Role = Qt.ItemDataRole
ROW_PX = 30
STATUS, CLIENT, WHAT, MEASUREMENT, WAITING = range(5)
TITLES = (
    phrase("Status"),
    phrase("Client"),
    phrase("What"),
    phrase("Measurement"),
    phrase("Waiting"),
)
WIDTHS_PX = {STATUS: 124, CLIENT: 170, MEASUREMENT: 172, WAITING: 96}
TEXTS: tuple[Callable[[Task], str], ...] = (
    lambda task: translate(words.KINDS[task.kind]),
    lambda task: task.client.name,
    words.told,
    lambda task: words.measured(task.measurement) if task.measurement else "",
    lambda task: words.waited(task.since_s),
)
ORDERS: tuple[Callable[[Task], Any], ...] = (
    lambda task: (task.kind, task.urgency, task.since_s),
    lambda task: (task.client.name.casefold(), task.kind),
    lambda task: task.lines,
    lambda task: task.measurement.start_s if task.measurement else 0,
    lambda task: -task.since_s,
)


class TaskModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.shown: list[Task] = []
        self.are_settled = False

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(TITLES)

    def headerData(self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        shows = role == Role.DisplayRole and side is Qt.Orientation.Horizontal
        if shows and self.are_settled and section == WAITING:
            return tr("Settled")
        return translate(TITLES[section]) if shows else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if self.are_settled and role in (Role.ForegroundRole, Role.FontRole):
            return QColor(theme.current().muted) if role == Role.ForegroundRole else None
        if self.are_settled and index.column() == WAITING:
            at_s, _ = _settling(self.shown[index.row()])
            return words.day_of(at_s) if role == Role.DisplayRole else None
        return _DATA[role](self.shown[index.row()], index.column()) if role in _DATA else None


def _settling(task: Task) -> tuple[float, str]:
    return settling_of(task.client.marks, task.keys)


def _is_pressing(task: Task, column: int) -> bool:
    return column == STATUS and (task.kind is Kind.DOCTOR or task.urgency < Urgency.ORDINARY)


def _bold(task: Task, column: int) -> QFont | None:
    if not _is_pressing(task, column):
        return None
    (font := QFont()).setWeight(QFont.Weight.DemiBold)
    return font


_DATA: dict[int, Callable[[Task, int], Any]] = {
    Role.DisplayRole: lambda task, column: TEXTS[column](task),
    Role.ToolTipRole: lambda task, column: (
        f"<p>{html.escape(TEXTS[column](task))}</p>" if column in (CLIENT, WHAT) else None
    ),
    Role.DecorationRole: lambda task, column: (
        light_icon(Light(task.measurement.light))
        if column == MEASUREMENT and task.measurement
        else None
    ),
    Role.ForegroundRole: lambda task, column: (
        QColor(theme.current().alarm) if _is_pressing(task, column) else None
    ),
    Role.FontRole: _bold,
}


class TaskTable(QTableView):
    opened = Signal()
    settled = Signal()
    selected = Signal()

    def __init__(self) -> None:
        super().__init__()
        named(self, tr("Worklist"))
        self.tasks = TaskModel()
        self.setModel(self.tasks)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_PX)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setSectionResizeMode(WHAT, QHeaderView.ResizeMode.Stretch)
        for column, width in WIDTHS_PX.items():
            self.setColumnWidth(column, width)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(STATUS, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(lambda: self.show_tasks(self.tasks.shown))
        self.doubleClicked.connect(lambda _: self.opened.emit())
        self.selectionModel().selectionChanged.connect(lambda: self.selected.emit())

    def chosen(self) -> list[Task]:
        # Asking for whole rows would call into the model for each of their cells.
        selection = self.selectionModel().selection()
        spans = map(selection.at, range(selection.size()))
        rows = {row for span in spans for row in range(span.top(), span.bottom() + 1)}
        return [self.tasks.shown[row] for row in sorted(rows)]

    def show_tasks(self, tasks: list[Task]) -> None:
        """The selection stays with its tasks, wherever they move."""
        self.horizontalHeader().viewport().update()
        header, chosen = self.horizontalHeader(), set(map(_identity, self.chosen()))
        backwards = header.sortIndicatorOrder() is Qt.SortOrder.DescendingOrder
        by_settling = self.tasks.are_settled and header.sortIndicatorSection() == WAITING
        order = _settling if by_settling else ORDERS[header.sortIndicatorSection()]
        tasks = sorted(tasks, key=order, reverse=backwards)
        if _are_the_same(tasks, self.tasks.shown):
            self.tasks.shown = tasks
            self.viewport().update()
        else:
            self.tasks.beginResetModel()
            self.tasks.shown = tasks
            self.tasks.endResetModel()
            if chosen:
                self._select([row for row, task in enumerate(tasks) if _identity(task) in chosen])
        self.selected.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.opened.emit()
        elif event.key() == Qt.Key.Key_Delete:
            self.settled.emit()
        else:
            super().keyPressEvent(event)

    def _select(self, rows: list[int]) -> None:
        flag, selection = QItemSelectionModel.SelectionFlag, self.selectionModel()
        self.setAutoScroll(False)
        self.blockSignals(True)
        for row in rows:
            selection.setCurrentIndex(self.tasks.index(row, 0), flag.Select | flag.Rows)
        self.blockSignals(False)
        self.setAutoScroll(True)


def _are_the_same(tasks: list[Task], others: list[Task]) -> bool:
    return len(tasks) == len(others) and all(map(eq, map(_identity, tasks), map(_identity, others)))


def _identity(task: Task) -> tuple[object, ...]:
    return task.kind, task.client.id, task.measurement and task.measurement.id, bool(task.keys)
