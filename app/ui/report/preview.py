"""A PDF on the screen, and on paper."""

from PySide6.QtCore import QBuffer, QByteArray, QRectF, Qt
from PySide6.QtGui import QPageSize, QPainter
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from analysis.messages import phrase
from app.system.output import OutputError
from app.text.language import tr

PRINT_DPI = 300


def open_pdf(pdf: bytes, parent: QWidget) -> QPdfDocument:
    document = QPdfDocument(parent)
    buffer = QBuffer(document)
    buffer.setData(QByteArray(pdf))
    buffer.open(QBuffer.OpenModeFlag.ReadOnly)
    if pdf:
        document.load(buffer)
    return document


class PdfPreview(QPdfView):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Preview"))
        self.setPageMode(QPdfView.PageMode.MultiPage)
        self.setZoomMode(QPdfView.ZoomMode.FitToWidth)
        self.setFrameShape(self.Shape.NoFrame)

    def show_pdf(self, pdf: bytes) -> None:
        """Keep the place, so that the coach sees the page that their edit changes."""
        old, place = self.document(), self.verticalScrollBar().value()
        self.setDocument(open_pdf(pdf, self))
        self.verticalScrollBar().setValue(place)
        if old:
            old.deleteLater()


def choose_printer(parent: QWidget, document: QPdfDocument) -> QPrinter | None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setResolution(PRINT_DPI)
    printer.setPageSize(QPageSize(document.pagePointSize(0), QPageSize.Unit.Point))
    printer.setFullPage(True)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, document.pageCount())
    return printer if dialog.exec() else None


def print_pages(document: QPdfDocument, printer: QPrinter) -> None:
    painter = QPainter()
    if not painter.begin(printer):
        raise OutputError(
            phrase("The printer could not be used. Save the report, and print that file.")
        )
    first, last = printer.fromPage() or 1, printer.toPage() or document.pageCount()
    paper = printer.paperRect(QPrinter.Unit.DevicePixel)
    for page in range(first - 1, min(last, document.pageCount())):
        if page >= first:
            printer.newPage()
        points = document.pagePointSize(page)
        image = document.render(page, (points * (PRINT_DPI / 72)).toSize())
        fitted = points.scaled(paper.size(), Qt.AspectRatioMode.KeepAspectRatio)
        painter.drawImage(QRectF(paper.topLeft(), fitted), image)
    painter.end()
