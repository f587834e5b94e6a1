from types import SimpleNamespace

from PySide6.QtCore import QRect

from app.ui.toolkit.lists import PADDING_PX, _height_of


def test_a_row_holds_all_its_lines_with_the_metrics_of_windows():
    metrics = SimpleNamespace(
        boundingRect=lambda *_: QRect(0, 0, 176, 65),
        height=lambda: 17,
        leading=lambda: -1,
        lineSpacing=lambda: 16,
    )
    assert _height_of(metrics, "a\nb\nc\nd", 246) == 4 * 17 + PADDING_PX.height()
