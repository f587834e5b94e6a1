"""Choose where the daily backups go."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from analysis.errors import InputError
from analysis.messages import phrase
from app.store import backups
from app.store.database import Database
from app.store.opening import automatic_backups
from app.text.backups import last_backup_text
from app.text.language import tr
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit import messages
from app.ui.toolkit.widgets import button, label

HINT = phrase(
    "Restwell backs up the practice each day that it is open. A folder on a second disk also "
    "survives the loss of this one. Backups are encrypted if the practice is."
)


class FolderDialog(FormDialog):
    def __init__(self, parent: QWidget, database: Database, problem: str) -> None:
        last = label(last_backup_text(backups.last_daily(database)), "heading")
        super().__init__(parent, tr("Daily backups"), tr("Save"), label(HINT), last)
        self.setMinimumWidth(600)
        self._database = database
        present, usual = backups.chosen_folders(database)[0], automatic_backups(database)
        chosen = "" if present == usual else str(present.parent)
        self.folder = self.add_line(tr("Folder"), chosen, str(usual))
        self.form.addRow("", button(tr("Choose…"), self._choose))
        self.problem.setText(problem)

    def commit(self) -> None:
        parent = Path(text).expanduser() if (text := self.folder.text().strip()) else None
        if parent and not parent.is_absolute():
            raise InputError(phrase("Give the folder's whole path, or choose it."))
        backups.choose_folder(self._database, parent)

    def _choose(self) -> None:
        if folder := messages.folder_to_save_in(self, tr("Keep the daily backups in")):
            self.folder.setText(str(folder))
