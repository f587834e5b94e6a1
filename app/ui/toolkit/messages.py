"""Short questions and notices, and the choice of a file."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from analysis.errors import RestwellError
from app.system import folders, kinds
from app.system.output import InUseError, OutputError, guard_output, legal_name, write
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
LONGEST_STEM = 80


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
    start = str(folders.last(folders.OPENED))
    if name := QFileDialog.getOpenFileName(parent, translate(title), start, filters)[0]:
        folders.remember(folders.OPENED, Path(name).parent)
    return Path(name) if name else None


def files_to_open(parent: QWidget, title: str) -> list[Path]:
    start = str(folders.last(folders.OPENED))
    if paths := [Path(name) for name in QFileDialog.getOpenFileNames(parent, title, start)[0]]:
        folders.remember(folders.OPENED, paths[0].parent)
    return paths


def folder_to_open(parent: QWidget, title: str) -> Path | None:
    return _folder(parent, title, folders.OPENED)


def folder_to_save_in(parent: QWidget, title: str) -> Path | None:
    return _folder(parent, title, folders.SAVED)


def _folder(parent: QWidget, title: str, use: str) -> Path | None:
    if name := QFileDialog.getExistingDirectory(parent, title, str(folders.last(use))):
        folders.remember(use, Path(name))
    return Path(name) if name else None


def file_to_save(parent: QWidget, title: str, stem: str, ending: str) -> Path | None:
    name = legal_name(translate(stem).strip()[:LONGEST_STEM]) + ending
    path = _save_dialog(parent, translate(title), folders.last(folders.SAVED) / name, ending)
    try:
        return _once_free(parent, path, ending)
    except OutputError as error:
        complain(parent, error)
        return None


def save(parent: QWidget, path: Path, content: str | bytes) -> Path:
    """Write to what `file_to_save` gave. Return where it went, for the coach may name another."""
    while True:
        try:
            write(path, content)
        except InUseError as error:
            ending = path.suffix.lower()
            chosen = _once_free(parent, _again_or_another(parent, error, path, ending), ending)
            if not chosen:
                raise Cancelled from None
            path = chosen
        else:
            return path


def _once_free(parent: QWidget, path: Path | None, ending: str) -> Path | None:
    """Guard the path. While another program has it open, ask what to do."""
    while path:
        try:
            guard_output(path, REPLACEABLE.get(ending))
        except InUseError as error:
            path = _again_or_another(parent, error, path, ending)
        else:
            break
    return path


def _again_or_another(parent: QWidget, error: InUseError, path: Path, ending: str) -> Path | None:
    box, role = _box(parent, translate(error), QMessageBox.Icon.Warning), QMessageBox.ButtonRole
    box.setDefaultButton(again := box.addButton(tr("Try again"), role.AcceptRole))
    another = box.addButton(tr("Choose another name…"), role.ActionRole)
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.exec()
    if box.clickedButton() is not another:
        return path if box.clickedButton() is again else None
    names = (path.with_stem(f"{path.stem} ({number})") for number in count(2))
    free = next(name for name in names if not name.exists())
    return _save_dialog(parent, tr("Save under another name"), free, ending)


def _save_dialog(parent: QWidget, title: str, suggested: Path, ending: str) -> Path | None:
    name = QFileDialog.getSaveFileName(parent, title, str(suggested), f"*{ending}")[0]
    if not name:
        return None
    # Not every system's dialog adds the ending. It did not ask about replacing that name, either.
    if not name.lower().endswith(ending) and not Path(name + ending).exists():
        name += ending
    folders.remember(folders.SAVED, Path(name).parent)
    return Path(name)
