"""Turn encryption on or off, change the passphrase, and choose when the window locks."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog

from analysis.errors import RestwellError
from analysis.messages import phrase
from app.store import encryption, keys
from app.store.errors import StoreError
from app.system import preferences
from app.text.backups import left_text
from app.text.language import tr, tr_n, translate
from app.ui.lock.passphrases import OFFER, NewPassphraseDialog, ask_key
from app.ui.lock.recovery_key import RecoveryKeyDialog
from app.ui.lock.screen import IDLE_SETTING, idle_minutes
from app.ui.shell import Shell
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import Cancelled, Progress, wait_for
from app.ui.toolkit.widgets import button, column, label, named, row
from devices.cipher import Key

IDLE_CHOICES_MIN = (2, 5, 10, 30, 60, 0)
SHARED_OFFER = phrase(
    "A passphrase protects this computer's backups and recordings of the shared practice, and "
    "locks the window when you are away. The database on the server is not encrypted by it."
)
ANOTHER = phrase("The practice and its automatic backups get the new passphrase and a new key.")
OFF = phrase(
    "Turn encryption off? Anybody who gets this computer or a backup can then read the practice."
)
EARLIER_COPIES = phrase(
    "Backups, exports and reports that you saved yourself earlier are as they were."
)


def edit_encryption(window: Shell) -> None:
    if window.desk.database.encrypted:
        EncryptionDialog(window).exec()
    else:
        _new_passphrase(window, OFFER if window.desk.database.path else SHARED_OFFER)


class EncryptionDialog(QDialog):
    """The settings of an encrypted practice. What weakens it asks for the passphrase first."""

    def __init__(self, window: Shell) -> None:
        super().__init__(window.widget)
        self._window, self._database = window, window.desk.database
        self.setWindowTitle(tr("Encryption"))
        self.setMinimumWidth(560)
        self.idle = named(QComboBox(), tr("Lock the window"))
        for minutes in IDLE_CHOICES_MIN:
            after = tr_n("After {count} idle minute", "After {count} idle minutes", minutes)
            self.idle.addItem(after if minutes else tr("Only when I ask"), minutes)
        self.idle.setCurrentIndex(max(0, self.idle.findData(idle_minutes())))
        self.idle.activated.connect(lambda: messages.attempt(self, self._set_idle))
        self.remember = QCheckBox(tr("Remember the key in the system's keyring"))
        self.remember.clicked.connect(lambda: messages.attempt(self, self._set_remembered))
        self.change, self.recovery, self.off = (
            button(text, partial(messages.attempt, self, action))
            for text, action in (
                (tr("Change the passphrase…"), self._change),
                (tr("Recovery key…"), self._show_key),
                (tr("Turn off…"), self._turn_off),
            )
        )
        self.left = label(left_text(encryption.readable(self._database), encrypted=True), "alarm")
        self.left.setVisible(bool(self.left.text()))
        self.close_button = button(tr("Close"), self.accept, "primary")
        remembered = tr(
            "Restwell then starts without asking, unless it was locked. The practice is only as "
            "safe as your login."
        )
        parts = column(
            label(tr("The practice is encrypted."), "title"),
            self.left,
            row(label(tr("Lock the window"), wrap=False), self.idle, None),
            self.remember,
            label(remembered, "muted"),
            row(self.change, self.recovery, self.off, None, self.close_button),
            spacing=12,
            margin=20,
        )
        self.setLayout(parts)
        self._show_remembered()

    def _proven(self) -> Key:
        return ask_key(self, self._database.keyholder, tr("Give the present passphrase first."))

    def _set_idle(self) -> None:
        preferences.write(IDLE_SETTING, str(self.idle.currentData()))

    def _show_remembered(self) -> None:
        key = self._database.key
        self.remember.setChecked(bool(key and keys.remembered(key.salt)))

    def _set_remembered(self) -> None:
        try:
            if not self.remember.isChecked() and (key := self._database.key):
                keys.forget(key)
            elif not keys.remember(self._proven()):
                raise StoreError(phrase("There is no keyring on this computer."))
        finally:
            self._show_remembered()

    def _change(self) -> None:
        self._proven()
        _new_passphrase(self._window, ANOTHER)
        self._show_remembered()

    def _show_key(self) -> None:
        RecoveryKeyDialog(self, self._database, self._proven(), tr("Done")).exec()

    def _turn_off(self) -> None:
        self._proven()
        if messages.confirm(self, OFF, tr("Turn off")):
            _change_key(self._window, None)
            self.accept()


def _new_passphrase(window: Shell, hint: str) -> None:
    again = window.desk.database.encrypted
    title = tr("Change the passphrase") if again else tr("Encrypt the practice")
    dialog = NewPassphraseDialog(window.widget, title, tr("Next"), hint)
    if not (dialog.exec() and dialog.key):
        return
    # The key is shown first, so that no kill leaves one that nobody has seen.
    if RecoveryKeyDialog(window.widget, window.desk.database, dialog.key, tr("Encrypt")).exec():
        _change_key(window, dialog.key)


def _change_key(window: Shell, key: Key | None) -> None:
    database = window.desk.database

    def work(progress: Progress) -> list[Path]:
        def report(share: float) -> None:
            try:
                progress(share)
            except Cancelled:
                if database.key != key:  # after that it is too late
                    raise

        return encryption.change_key(database, key, report)

    window.desk.settle()
    try:
        left = wait_for(window.widget, tr("Encrypting…") if key else tr("Decrypting…"), work)
    except (Cancelled, RestwellError):
        window.back_up_if_due()  # which encrypts again what was decrypted so far
        raise
    done = tr("The practice is encrypted.") if key else tr("The practice is not encrypted.")
    parts = (done, translate(EARLIER_COPIES), left_text(left, encrypted=bool(key)))
    window.show_news()
    messages.tell(window.widget, "\n\n".join(filter(None, parts)))
