"""Short questions and notices, and the choice of a file."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from analysis.errors import RestwellError
from app.system import kinds
from app.system.output import OutputError, guard_output
from app.text.language import tr, translate
from app.ui.toolkit.tasks import Cancelled

# What a save dialog may replace. A backup or a client's export replaces nothing.
REPLACEABLE = {
    ".pdf": kinds.PDF,
    ".png": kinds.PNG,
    ".eml": kinds.DRAFT,
    ".csv": kinds.TABLE,
    ".xlsx": kinds.TABLE,
    ".toml": kinds.TOML,
    ".po": kinds.TRANSLATION,
    ".json": kinds.RATINGS,
}


def _box(parent: QWidget, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, "Restwell", translate(text), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(parent: QWidget, text: str) -> None:
    _box(parent, text, QMessageBox.Icon.Information).exec()


def complain(parent: QWidget, error: Exception | str) -> None:
    _box(parent, translate(error), QMessageBox.Icon.Warning).exec()


def attempt(parent: QWidget, action: Callable[[], object]) -> None:
    """Run what the user asked for. If it cannot be done, say why."""
    try:
        with suppress(Cancelled):
            action()
    except RestwellError as error:
        complain(parent, error)


def ask(parent: QWidget, text: str, action: str) -> bool:
    """Ask before something harmless. Enter agrees."""
    box = _box(parent, text, QMessageBox.Icon.Question)
    box.setDefaultButton(go := box.addButton(action, QMessageBox.ButtonRole.AcceptRole))
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.exec()
    return box.clickedButton() is go


def confirm(parent: QWidget, text: str, action: str) -> bool:
    """Ask before something that cannot be undone. Enter cancels."""
    box = _box(parent, text, QMessageBox.Icon.Warning)
    go = box.addButton(translate(action), QMessageBox.ButtonRole.DestructiveRole)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.exec()
    return box.clickedButton() is go


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    filters = f"{translate(kinds)};;" + tr("All files") + " (*)"
    name = QFileDialog.getOpenFileName(parent, translate(title), "", filters)[0]
    return Path(name) if name else None


def file_to_save(parent: QWidget, title: str, stem: str, ending: str) -> Path | None:
    suggested = re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", translate(stem)).strip(" .")[:80] + ending
    name = QFileDialog.getSaveFileName(parent, translate(title), suggested, f"*{ending}")[0]
    # Not every system's dialog adds the ending. It did not ask about replacing that name, either.
    if name and not name.lower().endswith(ending) and not Path(name + ending).exists():
        name += ending
    try:
        guard_output(name, REPLACEABLE.get(ending))
    except OutputError as error:
        complain(parent, error)
        return None
    return Path(name) if name else None
