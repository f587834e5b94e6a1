"""Start Qt and show the window."""

from PySide6.QtWidgets import QApplication

from analysis.assessment import Assessment
from app.ui.main_window import MainWindow


def run_window(assessment: Assessment | None) -> None:
    application = QApplication(["restwell"])
    window = MainWindow()
    if assessment:
        window.show_assessment(assessment)
    window.show()
    application.exec()
