"""What the cards of the Screening view share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from analysis.assessment import Assessment
from analysis.errors import RestwellError
from analysis.screening.screen import Screening
from app.reports.screening.learned import LearnedResults
from app.reports.screening.texts import Table
from app.store.measurements import StoredMeasurement
from app.ui.toolkit.messages import complain
from app.ui.toolkit.tables import TextTable
from app.ui.toolkit.tasks import Cancelled
from app.ui.toolkit.widgets import column, label, named
from app.ui.workspace import Workspace


@dataclass(frozen=True)
class ShownScreening:
    """`learned` is None, and `problem` says why, if the database could not be read."""

    stored: StoredMeasurement
    assessment: Assessment
    screening: Screening
    learned: LearnedResults | None
    problem: str = ""


class ScreeningCard(QWidget):
    stored_something = Signal()

    def __init__(self, desk: Workspace) -> None:
        super().__init__()
        self.desk = desk
        self._shown: ShownScreening | None = None

    @property
    def shown(self) -> ShownScreening:
        assert self._shown
        return self._shown

    def show_results(self, shown: ShownScreening) -> None:
        self._shown = shown
        self.fill()

    def drop_results(self) -> None:
        self._shown = None

    def fill(self) -> None:
        raise NotImplementedError

    def attempt(self, change: Callable[[], object]) -> None:
        """Change the database, or say why that failed. Either way, show what it now holds."""
        try:
            change()
        except RestwellError as error:
            complain(self, error)
        except Cancelled:
            pass
        self.stored_something.emit()


class Findings(QWidget):
    """Titles, each with some lines under it."""

    def __init__(self) -> None:
        super().__init__()
        self._column = column(spacing=3)
        self._parts: list[QWidget] = []
        self.setLayout(self._column)

    def clear(self) -> None:
        for part in self._parts:
            part.hide()
            part.setParent(None)
            part.deleteLater()
        self._parts.clear()

    def add(self, part: QWidget) -> None:
        self._parts.append(part)
        self._column.addWidget(part)
        part.show()

    def add_finding(self, title: str, lines: Sequence[str], kind: str = "strong") -> None:
        self.add(label(title, kind))
        for line in lines:
            self.add(label(line))

    def show_findings(self, findings: Iterable[tuple[str, Sequence[str]]]) -> None:
        self.clear()
        for finding in findings:
            self.add_finding(*finding)


def show_table(table: TextTable, rows: Table) -> None:
    table.fill(rows[0], rows[1:])
    table.setVisible(len(rows) > 1)


def choosable_table(name: str, stretch: int) -> TextTable:
    table = named(TextTable(stretch=stretch), name)
    table.setSelectionMode(TextTable.SelectionMode.SingleSelection)
    table.setSelectionBehavior(TextTable.SelectionBehavior.SelectRows)
    table.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    return table
