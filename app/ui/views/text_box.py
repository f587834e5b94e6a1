"""A free text of the worksheet, saved when the typing pauses."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QPlainTextEdit

from analysis.messages import phrase
from app.text.language import translate
from app.ui.workspace import Workspace

PAUSE_MS = 1500
NAMES = {"notes": phrase("Notes"), "comment": phrase("Comment"), "goals": phrase("Goals")}
EDITS = {
    "notes": phrase("Edit the notes"),
    "comment": phrase("Edit the comment"),
    "goals": phrase("Edit the goals"),
}


class WorksheetText(QPlainTextEdit):
    def __init__(self, desk: Workspace, field: str, hint: str) -> None:
        super().__init__(placeholderText=translate(hint), tabChangesFocus=True)
        self._desk, self._field = desk, field
        self.setAccessibleName(translate(NAMES[field]))
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self.flush)
        self.textChanged.connect(self._pause.start)
        desk.changed.connect(self._show)
        desk.settling.connect(self.flush)
        self._shown = ""
        self._show()

    def flush(self) -> None:
        self._pause.stop()
        case, text = self._desk.case, self.toPlainText()
        if case and text != self._shown:
            self._shown = text
            change: dict[str, Any] = {self._field: text}
            self._desk.edit(EDITS[self._field], lambda _: replace(case.sheet, **change))

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.flush()

    def _show(self) -> None:
        stored = getattr(self._desk.case.sheet, self._field) if self._desk.case else ""
        if stored != self._shown:
            self.setPlainText(stored)
            self._shown = self.toPlainText()
