"""Open a file, see its days, save the report."""

from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QMainWindow,
    QVBoxLayout,
    QWidget,
)

from analysis.assessment import Assessment
from analysis.errors import RestwellError
from analysis.pipeline import analyse
from app.output import write
from app.reports.pdf.client import client_pdf
from app.ui.lights import light_icon
from app.ui.timeline.chart import HeartChart
from app.wording import default_wording
from devices.files.measurement import read_measurement


class MainWindow(QMainWindow):
    _analysed = Signal(Future)

    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("Restwell")
        self.resize(1280, 700)
        self.assessment: Assessment | None = None
        self._worker = ThreadPoolExecutor(1)
        self._analysed.connect(self._finish_opening)
        self.chart, self.days = HeartChart(), QListWidget()
        self.days.setFixedWidth(300)
        self.message = QLabel("Open a recording to begin.", textFormat=Qt.TextFormat.PlainText)
        self.message.setWordWrap(True)
        tools = self.addToolBar("File")
        tools.addAction("Open…", QKeySequence.StandardKey.Open, self._ask_for_files)
        self.save = tools.addAction("Save PDF…", QKeySequence.StandardKey.Save, self._save_pdf)
        self.save.setEnabled(False)
        row = QHBoxLayout()
        row.addWidget(self.chart)
        row.addWidget(self.days)
        self.setCentralWidget(body := QWidget())
        layout = QVBoxLayout(body)
        layout.addLayout(row, 1)
        layout.addWidget(self.message)

    def open_files(self, paths: list[Path]) -> None:
        self.message.setText("Reading…")
        future = self._worker.submit(lambda: analyse(read_measurement(paths)))
        future.add_done_callback(self._analysed.emit)

    def show_assessment(self, assessment: Assessment) -> None:
        self.assessment, words = assessment, default_wording()
        self.chart.show_assessment(assessment)
        self.days.clear()
        named = [(words("report.day", number=n), day) for n, day in enumerate(assessment.days, 1)]
        for name, day in [(words("report.overall"), assessment.summary), *named]:
            score = day.score
            verdict = f"{words(f'light.{score.light}')}: {score.state.name}"
            lines = f"{name}\n{verdict}\n{words.reliability(score.reliability)}\n"
            self.days.addItem(QListWidgetItem(light_icon(score.light), lines))
        self.message.setText("\n".join(assessment.warnings))
        self.save.setEnabled(True)

    def _ask_for_files(self) -> None:
        if names := QFileDialog.getOpenFileNames(self, "Open a recording")[0]:
            self.open_files([Path(name) for name in names])

    def _finish_opening(self, future: Future[Assessment]) -> None:
        try:
            self.show_assessment(future.result())
        except RestwellError as error:
            self.message.setText(str(error))

    def _save_pdf(self) -> None:
        name = QFileDialog.getSaveFileName(self, "Save the report", "report.pdf", "PDF (*.pdf)")[0]
        if name and self.assessment:
            try:
                write(Path(name), client_pdf(self.assessment))
                self.message.setText(f"Saved {name}")
            except RestwellError as error:
                self.message.setText(str(error))
