"""Bars of the body states, drawn as one small image so that panning stays quick."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from analysis.body_states.classify import BodyState
from analysis.overview import Columns
from app import palette

ROWS = 48
COLOURS = np.array(
    [QColor(palette.STATE_COLOURS.get(state, "transparent")).getRgb() for state in BodyState],
    dtype=np.uint8,
)


class StateBars(pg.ImageItem):  # type: ignore[misc]
    def show_columns(self, shown: Columns, bottom: float, height: float) -> None:
        count = len(shown.state)
        if not count:
            self.clear()
            return
        tops = ROWS * (0.2 + 0.8 * np.nan_to_num(shown.intensity))
        filled = np.arange(ROWS) < tops[:, None]
        self.setImage(COLOURS[shown.state][:, None] * filled[..., None], autoLevels=False)
        self.setRect(QRectF(shown.starts_s[0], bottom, count * shown.width_s, height))
