"""What lies on the coach's desk: the practice, and the measurement that is open."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QWidget

from analysis.errors import InputError
from app.store.database import Database
from app.text.language import tr, translate

if TYPE_CHECKING:  # these load the analysis, which the window's first paint does without
    from analysis.assessment import Assessment, Inputs
    from app.practice.open_measurement import OpenMeasurement
    from app.practice.undo_history import History
    from app.store.worksheet import Worksheet

# Of so many measurements that were left, the undo history is kept.
MOST_HISTORIES = 100


class Workspace(QObject):
    """Views talk to each other only through this.

    A signal turns a `Message` into plain English, so texts are translated before they are emitted.
    """

    opened = Signal()
    changed = Signal()
    undo_changed = Signal()  # that of the worklist
    settling = Signal()
    refused = Signal(str)
    said = Signal(str)
    unreachable = Signal(str)  # why, or nothing once the database answers again
    waiting = Signal(str, bool)  # what the client has sent, and whether any of it is a file
    go_to_check = Signal(object)
    go_to_day = Signal(int)  # the summary comes after the last day

    def __init__(self, database: Database) -> None:
        super().__init__()
        self.database = database
        self.case: OpenMeasurement | None = None
        # Warning symptoms of the open client that wait for their next measurement.
        self.reported: tuple[str, ...] = ()
        self._histories: dict[str, History] = {}
        self._beats_revision = 0

    def open(self, case: OpenMeasurement | None) -> None:
        """A measurement that was open before gets its undo history back."""
        if (left := self.case) and (left.undoable or left.redoable):
            self._histories[left.stored.id] = left.history
            if len(self._histories) > MOST_HISTORIES:
                del self._histories[next(iter(self._histories))]
        self.case = case
        if case:
            if history := self._histories.pop(case.stored.id, None):
                case.resume(history)
            case.listeners.append(self._on_change)
            case.before_merge = self.settling.emit
            self._beats_revision = case.stored.beats_revision
        self.opened.emit()
        self.changed.emit()

    def as_told(self, assessment: Assessment) -> Assessment:
        """Return what the client is told, which takes in the symptoms that wait."""
        from analysis.editing.health import with_symptoms

        return with_symptoms(assessment, self.reported)

    def _on_change(self) -> None:
        """After a colleague's mend of the recording, the views start afresh."""
        if self.case and self.case.stored.beats_revision != self._beats_revision:
            self._beats_revision = self.case.stored.beats_revision
            self.opened.emit()
        self.changed.emit()

    def edit(self, what: str, make: Callable[[Assessment], Inputs | Worksheet]) -> bool:
        """Make and save an edit, or say why it is impossible."""
        assert self.case
        merges = self.case.merges
        try:
            self.case.edit(what, make(self.case.assessment))
        except InputError as error:
            self.case.preview(None)
            self.refused.emit(translate(error))
            return False
        merged = self.case.merges > merges
        self.said.emit(tr("Merged with somebody else's changes.") if merged else "")
        return True

    def settle(self) -> None:
        """Have every field hand in what is being typed in it."""
        if typing_in := QApplication.focusWidget():
            typing_in.clearFocus()
        self.settling.emit()
        QApplication.sendPostedEvents(None, QEvent.Type.MetaCall)

    def undo(self) -> None:
        if self.case and self.case.undoable:
            self.said.emit(tr("Undone: {edit}", edit=self.case.undoable[-1].what))
            self._step(self.case.undo)

    def redo(self) -> None:
        if self.case and self.case.redoable:
            self.said.emit(translate(self.case.redoable[-1].what))
            self._step(self.case.redo)

    def _step(self, take: Callable[[], None]) -> None:
        try:
            take()
        except InputError as error:
            self.changed.emit()
            self.refused.emit(
                tr("That step no longer fits somebody else's changes. {reason}", reason=error)
            )

    def preview(self, make: Callable[[Assessment], Inputs]) -> bool:
        assert self.case
        try:
            self.case.preview(make(self.case.assessment))
        except InputError:
            return False
        return True


class MeasurementView(QWidget):
    """A view of the open measurement. It is redrawn after a change, but only while it shows."""

    def __init__(self, desk: Workspace) -> None:
        super().__init__()
        self.desk = desk
        self._stale = True
        desk.changed.connect(self._on_change)

    def refresh(self, case: OpenMeasurement) -> None:
        raise NotImplementedError

    def showEvent(self, _: QShowEvent) -> None:
        self._catch_up()

    def _on_change(self) -> None:
        self._stale = True
        if self.isVisible():
            self._catch_up()

    def _catch_up(self) -> None:
        if self._stale and self.desk.case:
            self._stale = False
            self.refresh(self.desk.case)
