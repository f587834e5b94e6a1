import gc

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QDialog

from app.ui.lock.screen import _LockDialog
from app.ui.main_window import MainWindow
from app.ui.toolkit import theme
from app.ui.toolkit.tasks import _ProgressDialog
from tests.app.ui.hand import activate


@pytest.fixture(autouse=True)
def collect_on_this_thread_only(qapp):
    if not qapp.styleSheet():
        theme.apply("Light")
        gc.collect()
        gc.freeze()  # or each collection below would walk through every module
    gc.disable()
    yield
    gc.collect()
    gc.enable()


@pytest.fixture
def patient_search(qapp):
    """On a busy machine, the letters typed into a list would each begin a search of their own."""
    usual_ms = qapp.keyboardInputInterval()
    qapp.setKeyboardInputInterval(60_000)
    yield
    qapp.setKeyboardInputInterval(usual_ms)


@pytest.fixture
def dialogs(qapp):
    """A list of functions. Each is called with the next dialog that opens, and must close it."""
    waiting, errors, busy = [], [], []

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog is None or isinstance(dialog, _ProgressDialog | _LockDialog) or dialog in busy:
            return
        busy.append(dialog)
        try:
            assert waiting, f"unexpected dialog: {getattr(dialog, 'text', dialog.windowTitle)()}"
            waiting.pop(0)(dialog)
            assert not dialog.isVisible(), dialog.problem.text()
        except Exception as error:
            errors.append(error)
            QDialog.reject(dialog)

    # A timer does not fire again while its handler runs, so each look gets a timer of its own.
    timer = QTimer(interval=20)
    timer.timeout.connect(lambda: QTimer.singleShot(0, look))
    timer.start()
    yield waiting
    timer.stop()
    if errors:
        raise errors[0]
    assert not waiting


@pytest.fixture
def open_window(qtbot, dialogs):
    backups = []

    def make(database):
        window = MainWindow(database)
        backups.append(window.daily_backup._task)
        qtbot.addWidget(window)
        window.show()
        qtbot.waitExposed(window)
        activate(window)
        return window

    yield make
    for task in backups:  # none may run on into the next test
        task._waiting = None
        if task._running:
            task._running.exception()


@pytest.fixture
def window(open_window, database, case):
    opened = open_window(database)
    opened.show_client(case.stored.client_id)
    activate(opened)
    return opened
