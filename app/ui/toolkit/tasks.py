"""Work that would stall the window runs on a thread of its own."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from analysis.stopping import Stopped, stopped_by
from app.text.language import tr
from app.ui.toolkit.widgets import button, column, label, row

T = TypeVar("T")
Progress = Callable[[float], None]
SHOWN_AFTER_MS = 350
POLL_MS = 10
WAIT_AT_THE_END_S = 3
_awaited: list[Future[Any]] = []


class Cancelled(Exception):
    """The user gave up on a task."""


class _Task(Future[T]):
    def __init__(self) -> None:
        super().__init__()
        self.unwanted = threading.Event()


class _TaskThread(threading.Thread):
    def __init__(self, run: Callable[[], None], unwanted: threading.Event) -> None:
        super().__init__(target=run, name="task", daemon=True)
        self.unwanted = unwanted


def start(work: Callable[[], T]) -> _Task[T]:
    task = _Task[T]()

    def run() -> None:
        try:
            with stopped_by(task.unwanted):
                task.set_result(work())
        except Stopped:  # its traceback would keep all that the work had in hand
            task.set_exception(Cancelled())
        except BaseException as error:
            task.set_exception(error)

    _TaskThread(run, task.unwanted).start()
    return task


def stop_all() -> None:
    """Call this before the end: a thread that Python ends inside C++ aborts the process."""
    threads = [each for each in threading.enumerate() if isinstance(each, _TaskThread)]
    for thread in threads:
        thread.unwanted.set()
    latest_s = time.monotonic() + WAIT_AT_THE_END_S
    for thread in threads:
        thread.join(max(latest_s - time.monotonic(), 0))


def is_waiting() -> bool:
    """Tell whether the window is in the middle of `wait_for`, where timers still fire."""
    return bool(_awaited)


def wait_for(
    parent: QWidget, title: str, work: Callable[[Progress], T], *, abandon: bool = False
) -> T:
    """Run work behind a progress dialog, and return its result or raise its error.

    Cancelling makes the next call of `progress` raise `Cancelled`. Work that changes nothing may
    be abandoned instead of awaited; other work that finishes all the same counts as done.
    """
    dialog = _ProgressDialog(parent, title)
    future = start(lambda: work(dialog.report))
    _awaited.append(future)
    loop, poll = QEventLoop(), QTimer(interval=POLL_MS)

    def check() -> None:
        dialog.show_progress()
        if future.done() or (abandon and dialog.cancelled.is_set()):
            loop.quit()
            dialog.accept()

    poll.timeout.connect(check)
    poll.start()
    # Until the dialog shields the window, clicks and keys wait.
    early = QTimer(singleShot=True)
    early.timeout.connect(loop.quit)
    early.start(SHOWN_AFTER_MS)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not future.done():
        dialog.exec()
    poll.stop()
    _awaited.remove(future)
    dialog.deleteLater()
    if not future.done() or (abandon and dialog.cancelled.is_set()):
        future.unwanted.set()
        raise Cancelled
    return future.result()


class _ProgressDialog(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent, Qt.WindowType.Dialog)
        self.setWindowTitle("Restwell")
        self.setMinimumWidth(380)
        self.cancelled = threading.Event()
        self._share = 0.0
        self._bar = QProgressBar(maximum=0, textVisible=False)
        self._cancel = button(tr("Cancel"), self.reject)
        self.setLayout(column(label(title), self._bar, row(None, self._cancel), margin=18))

    def report(self, share: float) -> None:
        """Called on the task's thread."""
        if self.cancelled.is_set():
            raise Cancelled
        self._share = share

    def show_progress(self) -> None:
        self._bar.setMaximum(100 if 0 < self._share < 1 else 0)
        self._bar.setValue(round(100 * self._share))

    def reject(self) -> None:
        self.cancelled.set()
        self._cancel.setEnabled(False)


class LatestTask(QObject):
    """Runs work in the background, one at a time, and delivers only the newest result."""

    done = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: _Task[Any] | None = None
        self._waiting: Callable[[], Any] | None = None
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._check)

    def request(self, work: Callable[[], Any]) -> None:
        self._waiting = work
        self._poll.start()

    def drop(self) -> None:
        """Deliver nothing of what was requested so far, and stop any analysis in it."""
        if self._running:
            self._running.unwanted.set()
        self._running = self._waiting = None
        self._poll.stop()

    def _check(self) -> None:
        if self._running and not self._running.done():
            return
        finished, self._running = self._running, None
        if self._waiting:
            self._running, self._waiting = start(self._waiting), None
        elif finished:
            self._poll.stop()
            self.done.emit(finished.result())
