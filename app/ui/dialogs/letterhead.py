"""The practice's name, logo and paper size."""

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QComboBox, QWidget

from app.reports.letterhead import letterhead, save_letterhead
from app.reports.options import PAPERS
from app.store.database import Database
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit import messages
from app.ui.toolkit.widgets import button, label, panel, row

# Enough for 600 dpi at the size that it prints.
LOGO_PX = (900, 220)


class LetterheadDialog(FormDialog):
    def __init__(self, parent: QWidget, database: Database) -> None:
        super().__init__(parent, "On every report", "Save")
        self._database, options = database, letterhead(database)
        self.practice = self.add_line("Practice", options.practice)
        self.paper = QComboBox()
        self.paper.addItems(list(PAPERS))
        self.paper.setCurrentText(options.paper)
        self._picture = label()
        choose, remove = button("Choose…", self._choose), button("Remove", lambda: self._take(b""))
        self.form.addRow("Logo", panel(row(self._picture, None, choose, remove)))
        self.form.addRow("Paper", self.paper)
        self._take(options.logo)

    def commit(self) -> None:
        save_letterhead(
            self._database, self.practice.text().strip(), self._logo, self.paper.currentText()
        )

    def _choose(self) -> None:
        path = messages.file_to_open(self, "Choose a logo", "Pictures (*.png *.jpg *.jpeg *.svg)")
        if path is None:
            return
        image, buffer = QImage(str(path)), QBuffer()
        self.problem.setText(f"{path.name} is not a picture that can be read." * image.isNull())
        if not image.isNull():
            smooth = Qt.TransformationMode.SmoothTransformation
            fitted = image.scaled(*LOGO_PX, Qt.AspectRatioMode.KeepAspectRatio, smooth)
            QPixmap.fromImage(fitted).save(buffer, "PNG")
            self._take(bytes(buffer.data().data()))

    def _take(self, logo: bytes) -> None:
        self._logo, picture = logo, QPixmap()
        if logo and picture.loadFromData(logo):
            self._picture.setPixmap(
                picture.scaledToHeight(32, Qt.TransformationMode.SmoothTransformation)
            )
        else:
            self._picture.setText("None")
