"""Choose the practice's database, or give its password."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget
from sqlalchemy import URL

from analysis.messages import phrase
from app.store import location, transfer
from app.store.database import Database
from app.store.opening import open_database
from app.text.language import tr
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import wait_for
from app.ui.toolkit.widgets import label

HINT = phrase(
    "Several computers can share one PostgreSQL database. Leave the address empty to use this "
    "computer's own. The password goes to the system's keyring, never to a file."
)
NO_KEYRING = phrase(
    "There is no keyring on this computer, so Restwell will ask for the password at each start."
)


class DatabaseDialog(FormDialog):
    """Once accepted, `database` is open and is this computer's default."""

    def __init__(self, parent: QWidget, address: str, present: Database | None) -> None:
        super().__init__(parent, tr("The practice's database"), tr("Connect"), label(HINT))
        self.setMinimumWidth(540)
        self.address = self.add_line(tr("Address"), address, "postgresql://user@host/restwell")
        self.password = self.add_line(tr("Password"), "")
        self.password.setEchoMode(QLineEdit.EchoMode.Password)
        self.bring = QCheckBox(tr("Copy the present practice into it; it must be empty"))
        if present:
            self.form.addRow("", self.bring)
        self._present = present
        self.database: Database | None = None

    def commit(self) -> None:
        text = self.address.text().strip()
        chosen = location.parse_location(text) if text else location.local_location()
        if isinstance(chosen, URL) and self.password.text():
            chosen = chosen.set(password=self.password.text())
        database = wait_for(self, tr("Connecting…"), lambda _: open_database(chosen))
        if self.bring.isChecked() and self._present and self._present.name != database.name:
            wait_for(self, tr("Copying…"), partial(transfer.move_practice, self._present, database))
        if not location.remember(chosen):
            messages.tell(self, NO_KEYRING)
        self.database = database
