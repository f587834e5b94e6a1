"""Files that `restwell open` brings, in this process or in one that was started later.

Each window listens on a local socket that only this user may reach. Its name is random, and noted
in the data folder. A caller sends a line of JSON, with its practice and the paths, and hears
whether the window takes them.
"""

import atexit
import ctypes
import json
import sys
import uuid
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication

from app.store.errors import StoreError
from app.store.location import default_location, short_name
from app.system.preferences import data_folder
from app.ui.toolkit.tasks import is_waiting

if TYPE_CHECKING:
    from PySide6.QtNetwork import QLocalServer, QLocalSocket

    from app.ui.shell import Shell

PREFIX = "restwell-"
TAKEN, REFUSED = b"+", b"-"
LONGEST_REQUEST_BYTES = 2**20
ANSWER_MS = 30_000  # the window may still be starting
ASKING_AFTER_MS = 2000  # a start that has no window by then is asking for a passphrase
LOOK_MS = 200
ANY_PROCESS = -1


class Inbox(QObject):
    """`location` is the practice that is being opened, unless it is the usual one."""

    def __init__(self, location: Path | None = None) -> None:
        super().__init__()
        self._location = location
        self._window: Shell | None = None
        self._server: QLocalServer | None = None
        self._waiting: list[Path] = []
        self._taking = False
        self._timer = QTimer(self, interval=LOOK_MS)
        self._timer.timeout.connect(self._look)
        self._late = QTimer(self, singleShot=True, interval=ASKING_AFTER_MS)
        self._late.timeout.connect(self._listen)

    def passed_on(self, files: Sequence[Path]) -> bool:
        """Give the files to a window that has this practice open, or else keep them for ours."""
        if not files:
            self._late.start()
            return False
        from filelock import FileLock

        paths = [path.absolute() for path in files]
        with ExitStack() as stack:
            # Opening several files at once starts a process for each, and one must get them all.
            with suppress(OSError):
                stack.enter_context(FileLock(_notes() / "lock", mode=0o600))
                if _taken_elsewhere(self._practice(), paths):
                    return True
            self._listen()
        self._waiting += paths
        return False

    def deliver_to(self, window: "Shell") -> None:
        self._window = window
        self._listen()
        self._timer.start()

    def _practice(self) -> str:
        if self._window:
            return short_name(self._window.desk.database.location)
        try:
            return short_name(self._location or default_location())
        except StoreError:  # opening it will say what is wrong
            return ""

    def _listen(self) -> None:
        """If this fails, a later file opens a window of its own."""
        if self._server:
            return
        from PySide6.QtNetwork import QLocalServer

        self._server = QLocalServer(self)
        self._server.setSocketOptions(QLocalServer.SocketOption.UserAccessOption)
        self._server.newConnection.connect(self._accept)
        with suppress(OSError):
            note = _notes() / f"{PREFIX}{uuid.uuid4().hex}"
            if self._server.listen(note.name):
                note.touch()
                atexit.register(note.unlink, missing_ok=True)

    def _accept(self) -> None:
        while self._server and (caller := self._server.nextPendingConnection()):
            caller.setReadBufferSize(LONGEST_REQUEST_BYTES)
            caller.disconnected.connect(caller.deleteLater)
            caller.readyRead.connect(partial(self._hear, caller))
            self._hear(caller)

    def _hear(self, caller: "QLocalSocket") -> None:
        if not caller.canReadLine():
            return
        try:
            practice, names = json.loads(bytes(caller.readLine().data()))
            paths = [Path(name) for name in names] if practice == self._practice() else []
        except (ValueError, TypeError):
            paths = []
        caller.write(TAKEN if paths else REFUSED)
        caller.flush()
        if paths:
            self._waiting += [path for path in paths if path not in self._waiting]
            self._timer.start()
            self._come_forward()

    def _come_forward(self) -> None:
        for top in (self._window and self._window.widget, QApplication.activeModalWidget()):
            if top:
                top.setWindowState(top.windowState() & ~Qt.WindowState.WindowMinimized)
                top.raise_()
                top.activateWindow()

    def _look(self) -> None:
        """Files wait for any dialog: the lock is one, and so is the form that a client types in."""
        busy = QApplication.activeModalWidget() or QApplication.activePopupWidget() or is_waiting()
        if busy or self._taking or not self._window:
            return
        self._timer.stop()
        if self._waiting:
            from app.ui.actions.importing import ImportActions

            paths, self._waiting, self._taking = self._waiting, [], True
            try:
                ImportActions(self._window).take_files(paths)
            finally:
                self._taking = False


def _notes() -> Path:
    data_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    (folder := data_folder() / "windows").mkdir(mode=0o700, exist_ok=True)
    return folder


def _taken_elsewhere(practice: str, paths: Sequence[Path]) -> bool:
    request = json.dumps([practice, [str(path) for path in paths]]).encode() + b"\n"
    return any(_offer(note, request) for note in _notes().glob(f"{PREFIX}*"))


def _offer(note: Path, request: bytes) -> bool:
    from PySide6.QtNetwork import QLocalServer, QLocalSocket

    socket, errors = QLocalSocket(), QLocalSocket.LocalSocketError
    socket.connectToServer(note.name)
    if not socket.waitForConnected(ANSWER_MS):
        if socket.error() in (errors.ServerNotFoundError, errors.ConnectionRefusedError):
            QLocalServer.removeServer(note.name)  # its window was killed
            note.unlink(missing_ok=True)
        return False
    if sys.platform == "win32":  # where only the program just started may bring a window forward
        ctypes.windll.user32.AllowSetForegroundWindow(ANY_PROCESS)
    waiting = QEventLoop()
    socket.readyRead.connect(waiting.quit)
    socket.disconnected.connect(waiting.quit)
    QTimer.singleShot(ANSWER_MS, waiting, waiting.quit)
    socket.write(request)
    waiting.exec()
    return bytes(socket.read(1).data()) == TAKEN
