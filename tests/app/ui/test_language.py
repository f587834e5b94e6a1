"""In the pseudo-language, no English shows in any view, menu or dialog."""

import re
from dataclasses import replace
from pathlib import Path
from zoneinfo import available_timezones

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QGraphicsScene,
    QPushButton,
    QTabBar,
    QWidget,
)

from analysis.editing import diary
from app.practice.example import EXAMPLE_ID, FINDINGS_ID, example_measurement
from app.store import clients
from app.text import languages
from app.text.language import tr
from tests.builders import CASES, hours
from tests.pseudo import escaped

GETTERS = ("text", "toPlainText", "toolTip", "placeholderText", "accessibleName", "windowTitle")
PATIENCE_MS = 60_000


def texts_in(top):
    for widget in (top, *top.findChildren(QWidget), *top.findChildren(QAction)):
        if widget.objectName().startswith(("qt_", "_q_", "Scroll")) or is_qt_s_own(widget):
            continue
        yield from (
            getattr(widget, name)() for name in GETTERS if callable(getattr(widget, name, None))
        )
        if isinstance(widget, QTabBar):
            yield from map(widget.tabText, range(widget.count()))
        if isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
        if isinstance(widget, QAbstractItemView) and widget.model():
            yield from cells(widget)


def is_qt_s_own(widget):
    """Qt translates its standard buttons itself, and pyqtgraph's own menu is switched off."""
    box = widget.parent()
    return isinstance(box, QGraphicsScene) or (
        isinstance(box, QDialogButtonBox)
        and isinstance(widget, QPushButton)
        and box.standardButton(widget) != QDialogButtonBox.StandardButton.NoButton
    )


def cells(view):
    model = view.model()
    columns = range(view.columnCount() if hasattr(view, "columnCount") else 1)
    yield from (
        str(model.headerData(column, Qt.Orientation.Horizontal) or "") for column in columns
    )
    yield from (
        str(model.index(row, c).data() or "") for row in range(model.rowCount()) for c in columns
    )


@pytest.fixture
def seen(monkeypatch, pseudo_language):
    """A set of all that was shown. What is painted, and a file dialog's title, add themselves."""
    shown = set()

    def choose_nothing(_, title, start, *filters):
        shown.update((title, "" if Path(start).is_dir() else Path(start).name, *filters))
        return "", ""

    monkeypatch.setattr(QPainter, "drawText", lambda _, *arguments: shown.add(arguments[-1]))
    for name in ("getOpenFileName", "getOpenFileNames", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, choose_nothing)
    monkeypatch.setattr(
        QFileDialog, "getExistingDirectory", lambda _, title, start: shown.add(title) or ""
    )
    return shown


def test_no_english_escapes_into_the_window(seen, open_window, database, dialogs, qtbot, tmp_path):
    def read_and_cancel(dialog):
        seen.update(texts_in(dialog))
        QDialog.reject(dialog)

    def attempt(action):
        dialogs[:] = [read_and_cancel] * 3
        action()
        dialogs.clear()
        seen.update(texts_in(window))

    example_measurement(database, tmp_path)
    for key in (EXAMPLE_ID, FINDINGS_ID):
        clients.save_client(
            database, replace(clients.load_client(database, key), name="Ж", group_name="Ж")
        )
    window = open_window(database)
    page = window.page
    seen.update(texts_in(window))
    for key in (FINDINGS_ID, EXAMPLE_ID):
        window.show_client(key)
        window.desk.edit("Ж", lambda a: diary.set_night(a, a.days[-1], hours(74.5, 77)))
        window.desk.edit("Ж", lambda a: diary.set_event(a, a.days[0], "illness", 30))
        page.review.show_times.click()
        for index in range(page.tabs.count()):
            page.tabs.setCurrentIndex(index)
            if page.views.currentWidget() is page.screening:
                qtbot.waitUntil(lambda: page.screening.shown is not None, timeout=PATIENCE_MS)
            if page.views.currentWidget() is page.why:
                qtbot.waitUntil(lambda: "26" in page.why.firmness.text(), timeout=PATIENCE_MS)
            QApplication.processEvents()
            page.views.currentWidget().grab()
            seen.update(texts_in(window))
    attempt(lambda: window.take_files([CASES / "clean_5_minutes.txt"]))
    attempt(lambda: window.take_files([tmp_path / "none.sdf"]))
    for press in (page.screening.resting.limits, page.screening.questionnaire.train):
        attempt(press.click)
    spared = (window.menus.serve,)
    menus = [action.menu() for action in window.menuBar().actions()]
    for action in (action for menu in menus for action in menu.actions()):
        if (
            action not in spared
            and not action.isCheckable()
            and action.shortcut().toString() not in ("Ctrl+Q", "Ctrl+R")
        ):
            attempt(action.trigger)
    assert len(seen) > 500
    seen -= {zone.replace("_", " ") for zone in available_timezones()}
    seen -= {languages.name_of(code) for code in languages.available()}
    seen -= {f"{tr('Language')} / Language"}  # the way back from a language that one cannot read
    typed = (database.who, "RESTWELL", "LOCALE")
    assert escaped((re.sub("</?p>", "", text) for text in seen), *typed) == []
