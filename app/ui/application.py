"""Start Qt and show the window."""

import gc
from collections.abc import Sequence
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QWidget

from analysis.messages import Joined
from app.store.database import Database
from app.store.errors import DamageError, StoreError
from app.store.location import default_location, public_name
from app.store.opening import open_database, unopened
from app.system import preferences
from app.text.language import SOURCE, current, translate
from app.ui.actions.inbox import Inbox
from app.ui.lock.passphrases import ask_key, unlocking
from app.ui.lock.screen import note_locked, was_locked
from app.ui.main_window import MainWindow
from app.ui.toolkit import messages, theme
from app.ui.toolkit.crashes import CrashReporter, watched_start
from app.ui.toolkit.tasks import Cancelled, stop_all

MOST_PROBLEMS = 5


def run_window(
    location: Path | None = None, client_id: str | None = None, to_import: Sequence[Path] = ()
) -> None:
    """Open the practice's database, or another one, and perhaps a client in it."""
    with watched_start():
        application = QApplication(["Restwell"])
    if (inbox := Inbox(location)).passed_on(to_import):
        return
    application.setWindowIcon(QIcon(str(files("resources") / "window/icon.png")))
    _translate_qt(application)
    CrashReporter().setParent(application)
    theme.apply(preferences.read(preferences.THEME))
    # Left to itself, Python collects on any thread, and a widget destroyed there crashes Qt.
    gc.disable()
    gc.freeze()  # what is loaded so far stays, and need not be searched
    try:
        window = _window_on(location)
    except Cancelled:
        return
    window.show_home_first()
    from pyqtgraph.util.garbage_collector import GarbageCollector  # too slow to come before Home

    collector = GarbageCollector()
    window.daily_backup.begin()
    if problems := current().problems:
        messages.complain(window, Joined(problems[:MOST_PROBLEMS], "\n\n"))
    if client_id:
        window.attempt(lambda: window.show_client(client_id))
    inbox.deliver_to(window)
    application.exec()
    window.links.stop_server()
    collector.timer.stop()
    stop_all()


def _translate_qt(application: QApplication) -> None:
    """Have Qt's own buttons and dialogs follow the language, if Qt knows it."""
    if (code := current().code) == SOURCE:
        return
    translator = QTranslator(application)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(QLocale(code), "qtbase", "_", folder):
        application.installTranslator(translator)


def _window_on(location: Path | None) -> MainWindow:
    """If the practice is damaged or gone, offer the ways back until one works or is declined."""
    while True:
        try:
            return MainWindow(_opened(location), home_first=True)
        except DamageError as damage:
            from app.ui.backups.restore import RestoreDialog

            parent = QWidget()
            dialog = RestoreDialog(parent, unopened(location), damage, at_start=not location)
            if not dialog.exec():
                raise
            if dialog.report:
                messages.tell(parent, dialog.report)
            if dialog.wants_another and (another := _another(damage)):
                return MainWindow(another, home_first=True)


def _opened(location: Path | None) -> Database:
    """If the usual database cannot be opened, say why, and offer its password or another one."""
    try:
        if was_locked(practice := unopened(location)):
            ask_key(QWidget(), practice.keyholder)
            note_locked(practice, locked=False)
        return unlocking(QWidget(), lambda: open_database(location))
    except StoreError as error:
        if location or isinstance(error, DamageError) or not (another := _another(error)):
            raise
        return another


def _another(error: StoreError) -> Database | None:
    from app.ui.dialogs.database import DatabaseDialog

    parent, address = QWidget(), ""
    with suppress(StoreError):
        address = public_name(default_location())
    dialog = DatabaseDialog(parent, address, None)
    dialog.problem.setText(translate(error))
    return dialog.database if dialog.exec() else None
