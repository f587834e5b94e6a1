"""The traffic light as an icon."""

from functools import cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QPolygonF

from analysis.protocol.model import Light
from app import palette

SIZE = 128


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
        painter.setBrush(QColor(palette.LIGHT_COLOURS[light]))
        corners = [QPointF(SIZE * x, SIZE * (1 - y)) for x, y in palette.LIGHT_SHAPES[light]]
        painter.drawPolygon(QPolygonF(corners))
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)  # selection must not tint a light
    return icon
