"""A small picture of a recording's heart rate, with the sleep that was found in it."""

import pyqtgraph as pg

from analysis.signals import Signals
from app.ui.toolkit import theme


class HeartStrip(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self, signals: Signals) -> None:
        look, minutes = theme.current(), signals.minutes
        super().__init__(background=look.surface, enableMenu=False)
        self.setFixedHeight(90)
        self.setEnabled(False)
        self.hideAxis("left")
        self.hideAxis("bottom")
        self.hideButtons()
        for sleep in (detected.period for detected in signals.detected_sleep):
            ends_s = (sleep.start_s - minutes.start_s, sleep.end_s - minutes.start_s)
            self.addItem(
                pg.LinearRegionItem(ends_s, brush=look.night, pen=pg.mkPen(None), movable=False)
            )
        x = minutes.starts_s - minutes.start_s
        self.plot(x, minutes.hr, pen=look.ink, connect="finite").setDownsampling(auto=True)
        self.setXRange(0, x[-1], padding=0)
