"""A list whose texts wrap."""

from functools import lru_cache, partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from app.text.language import translate

PADDING_PX = QSize(18, 12)
MARK_PX = 24  # an icon or a check box, with its gap


class WrappingList(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(translate(name))
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setItemDelegate(_Measured(self))
        self.setStyleSheet("font-size: 12px")
        self.ensurePolished()
        # A drag on the timeline asks about the same texts at each step.
        self.height_of = lru_cache(maxsize=512)(partial(_height_of, self.fontMetrics()))

    def fill(self, texts: list[str]) -> list[QListWidgetItem]:
        """Update in place, so that the list keeps its position."""
        while self.count() > len(texts):
            self.takeItem(self.count() - 1)
        self.addItems([""] * (len(texts) - self.count()))
        items = [self.item(index) for index in range(len(texts))]
        for item, text in zip(items, texts, strict=True):
            if item.text() != text:
                item.setText(text)
                self.scheduleDelayedItemsLayout()
        return items


def _height_of(metrics: QFontMetrics, text: str, width: int) -> int:
    """Qt's own measure of wrapped text leaves out the style's padding, and cuts a line."""
    room = QRect(0, 0, width - PADDING_PX.width() - MARK_PX, 0)
    height = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).height()
    # On Windows the font's leading is negative. This measure counts it, and a list does not.
    lines = round((height + metrics.leading()) / metrics.lineSpacing())
    return max(height, lines * metrics.height()) + PADDING_PX.height()


class _Measured(QStyledItemDelegate):
    def sizeHint(
        self, _: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        view = self.parent()
        assert isinstance(view, WrappingList)
        width = view.viewport().width()
        return QSize(width, view.height_of(index.data(), width))
