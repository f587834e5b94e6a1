"""The links of many clients, to copy or save. Only their hashes are stored."""

import csv
import io
from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QWidget

from analysis.messages import phrase
from app.intake import address
from app.reports.rows import Rows
from app.reports.spreadsheet import as_csv, spreadsheet
from app.store.clients import Client
from app.text.language import tr
from app.ui.toolkit import messages
from app.ui.toolkit.tables import TextTable
from app.ui.toolkit.widgets import button, column, label, named, row

HEADER = (phrase("Name or code"), phrase("Email"), phrase("Group"), phrase("Link"))
ONCE = phrase(
    "Each client should get their own link alone. The links cannot be shown again, so copy or "
    "save them now. They work while the pages are served."
)


class LinkListDialog(QDialog):
    def __init__(self, parent: QWidget, links: Sequence[tuple[Client, str]]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title := tr("The clients' links"))
        self.resize(1000, 500)
        lines = [(client.name, client.email, client.group_name, link) for client, link in links]
        self._rows: Rows = [tuple(map(str, HEADER)), *lines]  # a mail merge knows them by these
        self._kept = False
        self.table = named(TextTable(stretch=len(HEADER) - 1, scrolls=True), title)
        self.table.setSelectionBehavior(TextTable.SelectionBehavior.SelectRows)
        self.table.fill(HEADER, lines)
        self.table.selectRow(0)
        self.said = label(kind="muted", wrap=False)
        self.copy_one = button(tr("Copy the chosen link"), self._copy_one)
        self.copy = button(tr("Copy all"), self._copy)
        self.save_xlsx, self.save_csv = (
            button(text, partial(messages.attempt, self, partial(self._save, ending)))
            for text, ending in ((tr("Save as xlsx…"), ".xlsx"), (tr("Save as CSV…"), ".csv"))
        )
        self.finish = button(tr("Done"), self.reject, "primary")
        buttons = (self.copy_one, self.copy, self.save_xlsx, self.save_csv)
        self.setLayout(
            column(
                label(title, "title"),
                label(ONCE),
                label(address.caution(links[0][1]), "alarm"),
                self.table,
                row(*buttons, self.said, None, self.finish),
                margin=20,
            )
        )

    def reject(self) -> None:
        question = tr("The links have not all been copied or saved, and cannot be shown again.")
        if self._kept or messages.confirm(self, question, tr("Close all the same")):
            super().reject()

    def _copy_one(self) -> None:
        QGuiApplication.clipboard().setText(str(self._rows[self.table.currentRow() + 1][-1]))
        self.said.setText(tr("Copied."))

    def _copy(self) -> None:
        """With tabs, so that it pastes into cells, and as safe there as the CSV."""
        safe = csv.reader(io.StringIO(as_csv(self._rows)))
        csv.writer(text := io.StringIO(), delimiter="\t", lineterminator="\n").writerows(safe)
        QGuiApplication.clipboard().setText(text.getvalue())
        self._kept = True
        self.said.setText(tr("Copied."))

    def _save(self, ending: str) -> None:
        if path := messages.file_to_save(self, tr("Save the links"), tr("Links"), ending):
            content = spreadsheet(ending, "Links", self._rows, bom=True)  # untranslated
            messages.save(self, path, content)
            self._kept = True
            self.said.setText(tr("Saved."))
