"""The real start paints the whole window before it loads the slow libraries."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from app.store import forms
from app.store.clients import Client, add_client
from app.store.opening import open_database
from tests.app.test_worklist import measure, send

SLOW = {
    *("numpy", "scipy", "pandas", "pyqtgraph", "reportlab", "alembic", "keyring", "filelock"),
    *("psycopg", "sqlalchemy.orm", "sqlalchemy.dialects.postgresql", "PySide6.QtNetwork"),
    *("analysis.protocol.model", "devices.files"),
}
# Ends once the window has been painted, and tells what was.
START = """
import json, linecache, os, sys
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication
from app.__main__ import main
from app.ui.main_window import MainWindow

class Watch(QObject):
    painted = []
    def eventFilter(self, widget, event):
        if event.type() == QEvent.Type.Paint:
            self.painted.append(widget)
        return False

def show(window, show=MainWindow.show):
    QApplication.instance().installEventFilter(Watch(window))
    show(window)

def tell(window):
    parts = {
        "menus": window.menuBar(),
        "clients": window.clients.view.viewport(),
        "tasks": window.home.table.viewport(),
        "welcome": window.home.welcome and window.home.welcome.example,
    }
    told = {
        "painted": [name for name, part in parts.items() if part in Watch.painted],
        "menus": [action.text() for action in window.menuBar().actions()],
        "tasks": [task.kind.name for task in window.home.table.tasks.shown],
        "modules": list(sys.modules),
        "sources": list(linecache.cache),
    }
    print(json.dumps(told), flush=True)
    os._exit(0)

MainWindow.show, MainWindow._build_the_rest = show, tell
main()
"""


@pytest.fixture
def practice(tmp_path):
    return open_database(tmp_path / "practice.sqlite")


def first_paint(practice):
    done = subprocess.run(
        [sys.executable, "-c", START],
        cwd=Path(__file__).parents[3],
        env=os.environ | {"RESTWELL_DATABASE": str(practice.path)},
        capture_output=True,
        timeout=120,
    )
    assert done.stdout, done.stderr
    told = json.loads(done.stdout)
    assert not SLOW & set(told["modules"])
    assert (told["menus"][0], told["menus"][-1]) == ("&File", "&Help")
    return told


def test_the_clients_and_their_referrals_are_painted_first(practice):
    measure(practice, add_client(practice, Client("Client 1")), 5)
    invited = add_client(practice, Client("Client 2"))
    forms.invite(practice, invited)
    send(practice, forms.waiting_form(practice, invited.id), profile={"symptoms": ["fainted"]})
    told = first_paint(practice)
    assert told["painted"] == ["menus", "clients", "tasks"]
    assert {"DOCTOR", "NEWS", "REPORT"} <= set(told["tasks"])


def test_a_new_practice_is_welcomed_first(practice):
    told = first_paint(practice)
    assert told["painted"] == ["menus", "clients", "welcome"]
    assert not [path for path in told["sources"] if path.endswith("first_steps.py")], (
        "PySide read it"
    )
