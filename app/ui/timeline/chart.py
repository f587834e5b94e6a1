"""Heart rate over the body states, with the nights shaded."""

import numpy as np
import pyqtgraph as pg

from analysis.assessment import Assessment
from analysis.clock import Period
from analysis.days.contexts import SLEEP, periods_of
from analysis.overview import columns
from app import palette
from app.ui.timeline.axis import ClockAxis
from app.ui.timeline.bars import StateBars


class HeartChart(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        self._axis = ClockAxis()
        super().__init__(background="white", axisItems={"bottom": self._axis}, enableMenu=False)
        self.setMouseEnabled(x=True, y=False)
        self.hideButtons()
        self.setLabel("left", "Heart rate")
        self._assessment: Assessment | None = None
        self.bars, self.curve = StateBars(), pg.PlotCurveItem(pen=palette.INK, connect="finite")
        self.nights: list[pg.LinearRegionItem] = []
        self.getViewBox().sigXRangeChanged.connect(self._redraw)

    def show_assessment(self, assessment: Assessment) -> None:
        self._assessment, self._axis.clock = assessment, assessment.clock
        self.clear()
        self.nights = [
            pg.LinearRegionItem((p.start_s, p.end_s), brush=palette.NIGHT, pen=None, movable=False)
            for p in periods_of(SLEEP, assessment.timeline.segments)
        ]
        for item in (*self.nights, self.bars, self.curve):
            self.addItem(item)
        span = assessment.span
        self.setLimits(xMin=span.start_s, xMax=span.end_s, minXRange=120)
        self.setYRange(0, 1.05 * np.nanmax(assessment.timeline.minutes.hr), padding=0)
        self.setXRange(span.start_s, span.end_s, padding=0)
        self._redraw()

    def _redraw(self) -> None:
        if self._assessment:
            visible = Period(*self.getViewBox().viewRange()[0])
            shown = columns(self._assessment.timeline, visible, max(self.width(), 100))
            self.bars.show_columns(shown, 0, 0.85 * self._assessment.person.resting_hr)
            self.curve.setData(shown.middles_s, shown.hr)
