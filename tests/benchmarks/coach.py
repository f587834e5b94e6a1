"""A coach at the window: `python -m tests.benchmarks.coach PRACTICE [FILE...]`.

Files are imported for a new client, one after the other. With none, each measurement of the
first client is opened in turn. Each tab is looked at, until its background work is done.
"""

import os
import sys
import threading
import time
from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from app.store.clients import Client, add_client, list_clients
from app.store.opening import open_database
from app.system.memory import share_one_heap
from app.ui.dialogs.preview import PreviewDialog
from app.ui.main_window import MainWindow
from app.ui.toolkit import messages, theme


def save_the_preview():
    if isinstance(dialog := QApplication.activeModalWidget(), PreviewDialog):
        dialog.ok.click()


def look_at_each_tab(window):
    assert window.desk.case
    for tab in range(window.tabs.count()):
        window.tabs.setCurrentIndex(tab)
        QApplication.processEvents()
    while True:
        for _ in range(10):
            time.sleep(0.02)
            QApplication.processEvents()
        if not any(thread.name == "task" for thread in threading.enumerate()):
            break
    window.tabs.setCurrentIndex(0)


def main(practice, *files):
    os.environ["XDG_DATA_HOME"] = str(practice.parent)
    share_one_heap()
    QApplication(["Restwell", "-platform", "offscreen"])
    theme.apply("Light")
    messages.complain = lambda _, error: sys.exit(str(error))  # nobody is there to close it
    database = open_database(practice)
    if files:
        add_client(database, Client("Benchmark"))
    window = MainWindow(database)
    window.collector = GarbageCollector()
    window.resize(1920, 1080)
    window.show()
    window.show_client(list_clients(database)[0].id)
    clicks = QTimer(interval=200, timeout=save_the_preview)
    clicks.start()
    for path in files:
        window.take_files([path])
    look_at_each_tab(window)
    for entry in [] if files else window.listed_measurements[1:]:
        window.show_client(entry.client_id, entry.id)
        look_at_each_tab(window)
    window.close()


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
