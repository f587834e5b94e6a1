from PySide6.QtWidgets import QFileDialog

from app.ui.main_window import MainWindow
from tests.builders import pdf_pages


def test_open_a_file_see_its_days_and_save_the_report(qtbot, demo_files, tmp_path, monkeypatch):
    qtbot.addWidget(window := MainWindow())
    window.open_files([demo_files.beats])
    qtbot.waitUntil(lambda: window.days.count() == 4, timeout=20_000)
    assert len(window.chart.nights) == 3
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "a.pdf"), ""))
    window.save.trigger()
    assert "Good recovery" in pdf_pages((tmp_path / "a.pdf").read_bytes())[0]
