"""The traffic light as an icon, and the flag of a referral."""

from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QPolygonF

from analysis.light import Light
from app.graphics import inks

SIZE = 128
FLAG = ((0.1, 0), (1, 0), (0.75, 0.3), (1, 0.6), (0.24, 0.6), (0.24, 1), (0.1, 1))


@cache
def light_icon(light: Light | None) -> QIcon:
    """With no light, the icon is blank, and keeps a list in line."""
    pixmap = QPixmap(SIZE, SIZE)
    pixmap.fill(Qt.GlobalColor.transparent)
    if light is None:
        return QIcon(pixmap)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(inks.LIGHT_COLOURS[light]))
        corners = [QPointF(SIZE * x, SIZE * (1 - y)) for x, y in inks.LIGHT_SHAPES[light]]
        painter.drawPolygon(QPolygonF(corners))
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)  # selection must not tint a light
    return icon


def paint_flag(painter: QPainter, place: QRectF, colour: QColor) -> None:
    corners = [place.topLeft() + QPointF(x * place.width(), y * place.height()) for x, y in FLAG]
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon(QPolygonF(corners))
    painter.restore()
