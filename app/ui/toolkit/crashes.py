"""Show an error that nothing else has handled, from whichever thread it comes."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_tb

from PySide6.QtCore import QObject, Qt, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QWidget

from analysis.errors import RestwellError
from analysis.messages import Joined, phrase
from app.system import crash_log, launch
from app.text.language import translate
from app.ui.toolkit import messages

ADVICE = phrase(
    "What was shown as saved is safe. If the window misbehaves, close it and open it again."
)


@contextmanager
def watched_start() -> Iterator[None]:
    """Qt aborts the process if it cannot reach the screen, as for want of its plugin."""

    def hear(kind: QtMsgType, _: object, text: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            print(text, file=sys.stderr)
            return
        launch.fail(ImportError(text.split(". ")[0], name="Qt's platform plugin"))  # untranslated
        sys.stderr.flush()
        os._exit(1)

    former = qInstallMessageHandler(hear)
    try:
        yield
    finally:
        qInstallMessageHandler(former)


class CrashReporter(QObject):
    _happened = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._showing = False
        self._told: set[str] = set()
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = lambda _, error, __: self.report(error)
        threading.excepthook = lambda hook: self.report(hook.exc_value or hook.exc_type())

    def report(self, error: BaseException) -> None:
        if isinstance(error, KeyboardInterrupt):
            QApplication.closeAllWindows()
        elif isinstance(error, RestwellError):
            self._happened.emit(translate(error))
        # An error in painting comes again with every repaint, so each place is told of once.
        elif (place := _place(error)) not in self._told:
            self._told.add(place)
            self._happened.emit(translate(Joined([crash_log.record(error), ADVICE], "\n\n")))

    def _show(self, text: str) -> None:
        if not self._showing:
            self._showing = True
            messages.complain(QApplication.activeWindow() or QWidget(), text)
            self._showing = False


def _place(error: BaseException) -> str:
    return repr([(frame.f_code.co_qualname, line) for frame, line in walk_tb(error.__traceback__)])
