"""The bars above the open client: unsaved edits, a lost connection, what they have sent."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QScrollArea

from app.store.errors import ConflictError
from app.text.language import tr
from app.ui.panels.revised import RevisedBar
from app.ui.toolkit import messages
from app.ui.toolkit.widgets import button, column, label, panel, row
from app.ui.workspace import Workspace

if TYPE_CHECKING:  # these load the analysis, which the window's first paint does without
    from app.practice.open_measurement import OpenMeasurement

Scroll = Qt.ScrollBarPolicy
BAR_PX, TALLEST_PX = 38, 90


class Notices(QScrollArea):
    """As tall as its bars. Many at once scroll, and do not push the window off the screen."""

    def __init__(
        self,
        desk: Workspace,
        collect: Callable[[], None],
        attach: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(widgetResizable=True)
        self._desk, self._unreachable = desk, ""
        self.failure, self.sent = label(), label()
        self.retry = self._case_button(tr("Try again"), lambda case: case.save())
        self.mine = self._case_button(tr("Keep my version"), lambda case: case.keep_mine())
        self.theirs = self._case_button(tr("Take their version"), lambda case: case.take_theirs())
        self.collect = button(tr("Import…"), lambda: messages.attempt(self, collect))
        self.attach = button(tr("Attach…"), lambda: messages.attempt(self, attach))
        self.attach.hide()
        self.trouble = _bar(self.failure, self.retry, self.mine, self.theirs)
        self.news = _bar(self.sent, self.attach, self.collect)
        self.revised = RevisedBar(desk)
        self._bars = panel(column(self.trouble, self.revised, self.news, spacing=4))
        self._bars.setMinimumHeight(BAR_PX)  # so that a bar has its size the moment it shows
        self.setWidget(self._bars)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Scroll.ScrollBarAlwaysOff)
        self.setFixedHeight(0)
        desk.changed.connect(self._show_trouble)
        desk.unreachable.connect(self._take_unreachable)
        desk.waiting.connect(self._show_news)
        desk.opened.connect(self.news.hide)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize) and self.widget():
            bars = self._bars
            height = max(bars.heightForWidth(self.width()), 0) or bars.sizeHint().height()
            self.setFixedHeight(min(TALLEST_PX, max(height, BAR_PX)) if height > 0 else 0)
            self.setVerticalScrollBarPolicy(
                Scroll.ScrollBarAsNeeded if height > TALLEST_PX else Scroll.ScrollBarAlwaysOff
            )
        return super().eventFilter(watched, event)

    def _case_button(self, text: str, action: Callable[[OpenMeasurement], None]) -> QPushButton:
        def press() -> None:
            if case := self._desk.case:
                messages.attempt(self, lambda: action(case))

        return button(text, press)

    def _take_unreachable(self, why: str) -> None:
        self._unreachable = why
        self._show_trouble()

    def _show_trouble(self) -> None:
        failure = self._desk.case.failure if self._desk.case else None
        conflict = isinstance(failure, ConflictError)
        advice = (
            tr(
                "Your choice decides only that; all other edits of you both are kept. "
                "Undo brings back the version that you do not choose."
            )
            if conflict
            else tr("Your edits are still here.")
        )
        self.failure.setText(
            tr("Not saved. {reason} {advice}", reason=failure, advice=advice)
            if failure
            else tr("{reason} Restwell keeps trying.", reason=self._unreachable)
        )
        self.retry.setVisible(failure is not None and not conflict)
        self.mine.setVisible(conflict)
        self.theirs.setVisible(conflict)
        self.trouble.setVisible(bool(failure or self._unreachable))

    def _show_news(self, text: str, has_files: bool) -> None:
        self.sent.setText(text[:300])
        self.collect.setVisible(has_files)
        self.news.setVisible(bool(text))


def _bar(text: QLabel, *buttons: QPushButton) -> QFrame:
    text.setMinimumWidth(1)  # a long file name must not push the buttons out
    layout = row(text, *buttons, margin=4)
    layout.setContentsMargins(8, 4, 4, 4)
    layout.setStretch(0, 1)
    bar = panel(layout, "notice")
    bar.hide()
    return bar
