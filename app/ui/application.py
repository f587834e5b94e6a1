"""Start Qt and show the window."""

from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtWidgets import QApplication, QWidget

from app import preferences
from app.store.errors import StoreError
from app.store.opening import open_database
from app.ui import messages, theme
from app.ui.main_window import MainWindow


def run_window(location: Path | None = None, client_id: str | None = None) -> None:
    """Open the practice's database, or another one, and perhaps a client in it."""
    application = QApplication(["Restwell"])
    theme.apply(preferences.read(preferences.THEME))
    # Left to itself, Python collects on any thread, and a widget destroyed there crashes Qt.
    collector = GarbageCollector()
    try:
        window = MainWindow(open_database(location))
    except StoreError as error:
        messages.complain(QWidget(), error)
        raise
    window.show()
    if client_id:
        window.attempt(lambda: window.show_client(client_id))
    application.exec()
    collector.timer.stop()
