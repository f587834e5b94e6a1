"""Show a plot of the screens in the window."""

from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.reports.screening.frame import Inks, Plot, Points
from app.text.language import translate
from app.ui.toolkit import theme

PIXELS_A_POINT = 1.55
LABEL_PX = 11
DARK_BAND = "#3b6577"


class Canvas(QWidget):
    def __init__(self, name: str, height_px: int) -> None:
        super().__init__()
        self.setAccessibleName(translate(name))
        self.setFixedHeight(height_px)
        self.plot: Plot | None = None

    def show_plot(self, plot: Plot | None) -> None:
        self.plot = plot
        self.setVisible(plot is not None)
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        if self.plot is None:
            return
        look = theme.current()
        band = DARK_BAND if look is theme.DARK else Inks.band
        inks = Inks(look.ink, look.muted, look.rule, look.accent, look.night, band, look.alarm)
        with QPainter(self) as painter:
            self.plot(_Surface(painter, self.width(), self.height()), inks)


def forget_plots(view: QWidget) -> None:
    """A plot keeps its whole measurement in memory."""
    for canvas in view.findChildren(Canvas):
        canvas.plot = None


class _Surface:
    def __init__(self, painter: QPainter, width_px: int, height_px: int) -> None:
        self._painter = painter
        self.width, self.height = width_px / PIXELS_A_POINT, height_px / PIXELS_A_POINT
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        font = painter.font()
        font.setPixelSize(LABEL_PX)
        painter.setFont(font)

    def box(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        corners = self._at(x, y + height), self._at(x + width, y)
        self._painter.fillRect(QRectF(*corners), QColor(colour))

    def line(self, points: Points, colour: str, width: float) -> None:
        self._painter.setPen(QPen(QColor(colour), max(width * PIXELS_A_POINT, 1)))
        self._painter.drawPolyline([self._at(*point) for point in points])

    def shape(self, points: Points, colour: str) -> None:
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(colour))
        self._painter.drawPolygon([self._at(*point) for point in points])

    def label_width(self, content: str) -> float:
        return self._painter.fontMetrics().horizontalAdvance(content) / PIXELS_A_POINT

    def label(
        self,
        x: float,
        y: float,
        content: str,
        align: Literal["left", "centre", "right"],
        colour: str,
    ) -> None:
        width_px = self.label_width(content) * PIXELS_A_POINT
        shift = QPointF(("left", "centre", "right").index(align) / 2 * width_px, 0)
        self._painter.setPen(QColor(colour))
        self._painter.drawText(self._at(x, y) - shift, content)

    def _at(self, x: float, y: float) -> QPointF:
        return QPointF(x * PIXELS_A_POINT, (self.height - y) * PIXELS_A_POINT)
