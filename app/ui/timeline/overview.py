"""The whole measurement in one bar: resources, nights, and the part that the timeline shows."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from analysis.assessment import Assessment
from analysis.days.contexts import SLEEP, periods_of
from analysis.overview import columns
from app.text.language import tr
from app.ui.timeline.geometry import Geometry, lay_out
from app.ui.timeline.painting import TimelinePainter
from app.ui.timeline.plot import TimelinePlot
from app.ui.toolkit import theme

HEIGHT_PX = 50


class Overview(QWidget):
    def __init__(self, plot: TimelinePlot) -> None:
        super().__init__()
        self._plot = plot
        self._drawn: tuple[tuple[object, ...], QPixmap] | None = None
        self.setFixedHeight(HEIGHT_PX)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        plot.moved.connect(self.update)

    def paintEvent(self, _: QPaintEvent) -> None:
        assessment = self._plot.assessment
        if assessment is None:
            return
        with QPainter(self) as painter:
            brush = TimelinePainter(painter, self._whole(assessment))
            title = tr("Heart rate") if assessment.rates_alone else tr("Resources")
            brush.text(QRectF(8, 0, 80, HEIGHT_PX), title, brush.look.muted)
            for sleep in periods_of(SLEEP, assessment.timeline.segments):
                if rect := brush.rect(sleep, 2, HEIGHT_PX - 2):
                    painter.fillRect(rect, QColor(brush.look.night))
            painter.drawPixmap(0, 0, self._picture(assessment, brush.at))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            accent = QColor(brush.look.accent)
            if rect := brush.rect(self._plot.visible, 1, HEIGHT_PX - 1):
                painter.setPen(accent)
                accent.setAlpha(0 if self._plot.visible == assessment.span else 40)
                painter.setBrush(accent)
                painter.drawRoundedRect(rect, 3, 3)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if assessment := self._plot.assessment:
            middle_s = self._whole(assessment).instant_s(event.position().x())
            self._plot.pan(middle_s - self._plot.visible.middle_s)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def _whole(self, assessment: Assessment) -> Geometry:
        return lay_out(self.width(), HEIGHT_PX, assessment.span, [SLEEP], motion=False)

    def _picture(self, assessment: Assessment, at: Geometry) -> QPixmap:
        """A smooth line is slow to draw, and neither a drag nor a pan changes it."""
        ratio, colour = self.devicePixelRatioF(), theme.current().accent
        basis = (assessment.timeline.states, at.width, ratio, colour)
        if self._drawn is None or self._drawn[0] != basis:
            picture = QPixmap(self.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(QColor(colour), 1.6))
                painter.drawPolyline(_curve(assessment, at))
            self._drawn = basis, picture
        return self._drawn[1]


def _curve(assessment: Assessment, at: Geometry) -> QPolygonF:
    shown = columns(assessment.timeline, assessment.span, at.plot_width // 3 + 1)
    values = shown.hr if assessment.rates_alone else shown.resources
    known = ~np.isnan(values)
    reach = (values[known].min(), values[known].max())
    if not assessment.rates_alone:
        reach = (min(reach[0], -1.0), max(reach[1], 1.0))
    ys = np.interp(values[known], reach, (HEIGHT_PX - 6, 6)).tolist()
    points = zip(shown.middles_s[known].tolist(), ys, strict=True)
    return QPolygonF([QPointF(at.x(s), y) for s, y in points])
