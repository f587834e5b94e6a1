"""Real mouse and key events."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.builders import at

LEFT = Qt.MouseButton.LeftButton


def activate(window):
    """With no window manager, nothing gives the focus back after a dialog."""
    QApplication.processEvents()
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)


def click(widget, point=None):
    QTest.mouseClick(widget, LEFT, pos=point or widget.rect().center())
    QApplication.processEvents()


def click_row(view, row):
    click(view.viewport(), view.visualRect(view.model().index(row, 0)).center())


def turn_to(window, name):
    tabs = window.page.tabs
    index = [tabs.tabText(i) for i in range(tabs.count())].index(name)
    click(tabs, tabs.tabRect(index).center())


def point(editor, hour, lane=None):
    track = getattr(editor.at, lane or "heart", None) or editor.at.lanes[lane]
    return QPoint(round(editor.at.x(at(hour))), round(track.top + track.height / 2))


def drag(editor, from_hour, to_hour, lane=None, *, release=True):
    start, end = point(editor, from_hour, lane), point(editor, to_hour, lane)
    QTest.mousePress(editor.viewport(), LEFT, pos=start)
    for step in (0.5, 1):
        QTest.mouseMove(editor.viewport(), start + (end - start) * step)
    if release:
        QTest.mouseRelease(editor.viewport(), LEFT, pos=end)


def type_in_cell(table, row, column, text):
    table.setFocus()
    table.setCurrentCell(row, column)
    QTest.keyClick(table, Qt.Key.Key_F2)
    editor = QApplication.focusWidget()
    editor.clear()
    QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    for _ in range(3):  # the editor commits, then the table reports, each in a turn of its own
        QApplication.processEvents()
