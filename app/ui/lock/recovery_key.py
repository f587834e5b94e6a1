"""Show a recovery key, and print it."""

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QCheckBox, QWidget

from analysis.errors import InputError
from analysis.messages import phrase
from app.reports.letterhead import letterhead
from app.store.database import Database
from app.text.language import tr
from app.ui.dialogs.form import FormDialog
from app.ui.report.preview import choose_printer, open_pdf, print_pages
from app.ui.toolkit import messages
from app.ui.toolkit.widgets import button, column, label, panel, row
from devices.cipher import Key, key_number

HINT = phrase(
    "This key opens the practice if the passphrase is forgotten. Without either, nobody can get "
    "the data back. Keep it locked away, and not on this computer."
)


class RecoveryKeyDialog(FormDialog):
    def __init__(self, parent: QWidget, database: Database, key: Key, action: str) -> None:
        from app.reports.pdf.recovery_key import key_lines

        self._database, self._key = database, key
        self.shown = label(key_lines(key), wrap=False)
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPixelSize(20)
        self.shown.setFont(font)
        self.to_printer = button(tr("Print…"), lambda: messages.attempt(self, self._print))
        self.to_file = button(tr("Save PDF…"), lambda: messages.attempt(self, self._save))
        super().__init__(
            parent,
            tr("Recovery key no. {number}", number=key_number(key.salt)),
            action,
            label(HINT),
            panel(column(self.shown, margin=14), "card"),
            row(self.to_printer, self.to_file, None),
        )
        self.kept = QCheckBox(tr("I have printed it or written it down"))
        self.form.addRow(self.kept)

    def commit(self) -> None:
        if not self.kept.isChecked():
            raise InputError(phrase("Print the key or write it down, and tick the box."))

    def _pdf(self) -> bytes:
        from app.reports.pdf.recovery_key import recovery_key_pdf

        return recovery_key_pdf(self._key, self._database.name, letterhead(self._database).paper)

    def _print(self) -> None:
        document = open_pdf(self._pdf(), self)
        if printer := choose_printer(self, document):
            print_pages(document, printer)

    def _save(self) -> None:
        title = tr("Save the recovery key on another disk")
        if path := messages.file_to_save(self, title, self.windowTitle(), ".pdf"):
            messages.save(self, path, self._pdf())
