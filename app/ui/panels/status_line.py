"""The line at the foot of the window: what was just done or refused, and whether it is saved."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStatusBar

from app.text.language import tr
from app.ui.toolkit.widgets import OneLine, label
from app.ui.workspace import Workspace

SHOWN_MS = 10_000
LEAST_PX = 27  # room for the button that comes after the first paint, so that Home does not jump


class StatusLine(QStatusBar):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._desk = desk
        self.message, self.refusal, self.saved = OneLine(), OneLine("alarm"), label(wrap=False)
        self.setContentsMargins(10, 0, 10, 0)
        self.setMinimumHeight(LEAST_PX)
        self.addWidget(self.refusal, 1)
        self.addWidget(self.message, 1)
        self.addPermanentWidget(self.saved)
        self._timer = QTimer(self, singleShot=True, interval=SHOWN_MS)
        self._timer.timeout.connect(self._say)
        desk.said.connect(self._say)
        desk.refused.connect(lambda text: self._say(text, refused=True))
        desk.changed.connect(self._show_saved)
        self._say()

    def _say(self, text: str = "", *, refused: bool = False) -> None:
        for line, used in ((self.refusal, refused), (self.message, not refused)):
            line.setText(text if used else "")
            line.setVisible(used)
        if text:
            self._timer.start()

    def _show_saved(self) -> None:
        case = self._desk.case
        if case is None or case.shown is not case.assessment:
            self.saved.clear()
        else:
            self.saved.setText(tr("Not saved") if case.failure else tr("All edits are saved"))
