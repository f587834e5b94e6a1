"""Ask for a file's passphrase, or for a new one."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from analysis.errors import InputError
from analysis.messages import phrase
from app.store import keys
from app.store.errors import LockedError
from app.text.language import tr
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit.tasks import Cancelled
from app.ui.toolkit.widgets import label
from devices.cipher import Key, key_number

T = TypeVar("T")
OFFER = phrase(
    "With a passphrase, somebody who takes this computer or a backup cannot read the practice. "
    "Restwell asks for it at each start, and locks its window when you are away."
)


class UnlockDialog(FormDialog):
    """Once accepted, `key` is the file's, and this process can use it."""

    key: Key

    def __init__(self, parent: QWidget, path: Path, title: str = "", note: str = "") -> None:
        from app.store.transfer import EXPORT_ENDING

        self.note = label(note or tr("{name} is encrypted.", name=path))
        super().__init__(parent, title or tr("Passphrase"), tr("Unlock"), self.note)
        self._path = path
        self.passphrase = self.add_line(tr("Passphrase"), "")
        _offer_to_show(self, self.passphrase)
        with keys.salt_of(path) as salt:
            hint = tr(
                "Forgotten it? Type the long recovery key from sheet no. {number}.",
                number=key_number(salt or b""),
            )
        if path.suffix != EXPORT_ENDING:
            self.form.addRow(label(hint, "muted"))

    def commit(self) -> None:
        from app.store import encryption

        self.passphrase.selectAll()
        self.key = encryption.unlock(self._path, self.passphrase.text())
        self.passphrase.clear()


class NewPassphraseDialog(FormDialog):
    """Once accepted, `key` is the new one. If it is `optional`, an empty passphrase gives none."""

    def __init__(
        self, parent: QWidget, title: str, action: str, hint: str, *, optional: bool = False
    ) -> None:
        super().__init__(parent, title, action, label(hint))
        self._optional = optional
        self.key: Key | None = None
        example = tr("Four unrelated words are good")
        self.passphrase = self.add_line(tr("New passphrase"), "", example)
        self.again = self.add_line(tr("Once more"), "")
        _offer_to_show(self, self.passphrase, self.again)

    def commit(self) -> None:
        from app.store import encryption

        if (typed := self.passphrase.text()) != self.again.text():
            raise InputError(phrase("The two passphrases differ."))
        if typed or not self._optional:
            self.key = encryption.new_key(typed)


def ask_key(parent: QWidget, path: Path, note: str = "") -> Key:
    dialog = UnlockDialog(parent, path, note=note)
    if not dialog.exec():
        raise Cancelled
    return dialog.key


def unlocking(parent: QWidget, action: Callable[[], T]) -> T:
    """Do what opens a file before it changes any, asking for each passphrase that it needs."""
    while True:
        try:
            return action()
        except LockedError as locked:
            ask_key(parent, locked.path)


def _offer_to_show(dialog: FormDialog, *lines: QLineEdit) -> None:
    def show(shown: bool) -> None:
        for line in lines:
            line.setEchoMode(line.EchoMode.Normal if shown else line.EchoMode.Password)

    show(False)
    dialog.form.addRow("", box := QCheckBox(tr("Show what I type")))
    box.toggled.connect(show)
