"""What a new practice is offered: on the empty Home page, and later from Help."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QLabel, QPushButton, QWidget

from analysis.errors import RestwellError
from app.store.example import has_example
from app.store.settings import PRACTICE, read_setting
from app.text.language import tr
from app.ui.help.manual import open_manual
from app.ui.lock.passphrases import OFFER
from app.ui.shell import Shell
from app.ui.toolkit.widgets import button, card, column, label, row, scrolling

COLUMNS = 2


class FirstSteps(QWidget):
    leaving = Signal()  # for a client or for the manual, which a dialog would shut out

    def __init__(self, window: Shell) -> None:
        super().__init__()
        self._window = window
        self.example = self._button(tr("Open the example"), _open_example, leaves=True)
        self.example.setProperty("kind", "primary")
        self.remove = self._button(tr("Remove it…"), _remove_example)
        self.letterhead = self._button(tr("Set the letterhead…"), _edit_letterhead)
        self.devices = self._button(tr("Guide to devices"), open_devices, leaves=True)
        self.guide = self._button(tr("Open the manual"), _open_guide, leaves=True)
        self.encrypt = self._button(tr("Choose a passphrase…"), _edit_encryption)
        self.printed = label()
        self._encryption = _offer(tr("Encrypt the practice"), label(OFFER), self.encrypt)
        example = tr(
            "Three simulated days of a person who does not exist. Move a bedtime, see why the "
            "light changes, and print the report. It never counts among your real clients."
        )
        devices = tr(
            "Restwell needs the time between heartbeats, which many watches do not give. See "
            "which recorders and straps do, how to wear them, and which file to bring."
        )
        guide = tr("From a recording to a report, step by step. It needs no internet.")
        offers = (
            _offer(tr("Try the example client"), label(example), self.example, self.remove),
            _offer(tr("Put your name on the reports"), self.printed, self.letterhead),
            _offer(tr("Choose a device"), label(devices), self.devices),
            _offer(tr("Read the coach's guide"), label(guide), self.guide),
            self._encryption,  # last, so that it leaves no hole when it goes
        )
        grid = QGridLayout()
        grid.setSpacing(12)
        for index, offer in enumerate(offers):
            grid.addWidget(offer, *divmod(index, COLUMNS))
            grid.setColumnStretch(index % COLUMNS, 1)
        hint = tr(
            "If you have a recording already, drop it on the main window. All that is offered "
            "here stays under Help > First steps."
        )
        parts = label(tr("Welcome to Restwell"), "title"), label(hint), grid, None
        self.setLayout(column(scrolling(column(*parts, spacing=12, margin=12))))

    def refresh(self) -> None:
        database = self._window.desk.database
        self._encryption.setVisible(bool(database.path) and not database.encrypted)
        with suppress(RestwellError):  # the window says so when the database is out of reach
            self.remove.setVisible(has_example(database))
            practice = read_setting(database, PRACTICE)
            self.printed.setText(
                tr("Every report is headed “{practice}”.", practice=practice)
                if practice
                else tr("Your practice's name and logo head every report, on A4 or Letter paper.")
            )

    def showEvent(self, _: QShowEvent) -> None:
        self.refresh()

    def _button(
        self, text: str, action: Callable[[Shell], object], *, leaves: bool = False
    ) -> QPushButton:
        def run() -> None:
            if leaves:
                self.leaving.emit()
            self._window.attempt(partial(action, self._window))
            self.refresh()

        return button(text, run)


def show_first_steps(window: Shell) -> None:
    dialog, steps = QDialog(window.widget), FirstSteps(window)
    dialog.setWindowTitle(tr("First steps"))
    steps.leaving.connect(dialog.accept)
    dialog.setLayout(column(steps, row(None, button(tr("Close"), dialog.reject)), margin=10))
    dialog.resize(860, 620)
    dialog.exec()
    dialog.deleteLater()


def open_devices(window: Shell) -> None:
    open_manual(window.widget, "devices")


def _open_guide(window: Shell) -> None:
    open_manual(window.widget, "guide")


# A new practice's first paint shows the buttons, and does not wait for what they lead to.
def _open_example(window: Shell) -> None:
    from app.ui.help.example import open_example

    open_example(window)


def _remove_example(window: Shell) -> None:
    from app.ui.help.example import remove_example

    remove_example(window)


def _edit_encryption(window: Shell) -> None:
    from app.ui.lock.settings import edit_encryption

    edit_encryption(window)


def _edit_letterhead(window: Shell) -> None:
    from app.ui.dialogs.letterhead import LetterheadDialog

    LetterheadDialog(window.widget, window.desk.database).exec()


def _offer(title: str, text: QLabel, *buttons: QPushButton) -> QWidget:
    return card(title, text, None, row(*buttons, None))
