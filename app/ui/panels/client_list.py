"""The practice's clients, with a search, an order and filters."""

import html
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from PySide6.QtCore import (
    QAbstractListModel,
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from analysis.light import Light
from analysis.messages import phrase
from app.practice.worklist.tasks import Kind
from app.store.clients import ListedClient, Referral
from app.text.language import tr, tr_n, translate
from app.ui.panels.client_filter import BY_FOLLOW_UP, ClientFilter
from app.ui.toolkit import theme
from app.ui.toolkit.lights import light_icon, paint_flag
from app.ui.toolkit.widgets import column, label, named
from app.ui.worklist import words

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
REFERRALS = {
    Referral.CURRENT: phrase("Refer to a doctor"),
    Referral.EARLIER: phrase("Referred earlier"),
}
CLICK_MS = 50
FLAG_PX, ICON_PX, LINE_PX, SMALL_FONT_PX = 14, 16, 44, 12


class ClientModel(QAbstractListModel):
    def __init__(self) -> None:
        super().__init__()
        self.shown: list[ListedClient] = []
        self.with_follow_up = False

    def show(self, clients: list[ListedClient]) -> None:
        self.beginResetModel()
        self.shown = clients
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        client = self.shown[index.row()]
        if role == Qt.ItemDataRole.DecorationRole:
            return light_icon(client.light)
        if role == Qt.ItemDataRole.UserRole:
            return client.referral
        if role == Qt.ItemDataRole.ToolTipRole:
            return "<p>{}</p>".format(html.escape(self._told(client)).replace("\n", "<br>"))
        return self._told(client) if role == Qt.ItemDataRole.DisplayRole else None

    def second_line(self, client: ListedClient) -> str:
        if self.with_follow_up:
            due_s = client.follow_up_s
            return tr("Due {day}", day=words.day_of(due_s)) if due_s else tr("No follow-up")
        if not client.light:
            return tr("No measurement")
        day = [words.day_of(client.start_s, client.zone)] if client.start_s else []
        return " · ".join([words.light_word(client.light), *day])

    def _told(self, client: ListedClient) -> str:
        """Return all of a line in words, for its tooltip and for a screen reader."""
        lines = [client.name, self.second_line(client), client.group_name]
        if client.measurements:
            lines.append(tr_n("{count} measurement", "{count} measurements", client.measurements))
        if client.referral:
            lines.append(translate(REFERRALS[client.referral]))
        to_do = (name for kind, name in words.KINDS.items() if kind in client.to_do - {Kind.DOCTOR})
        return "\n".join(filter(None, (*lines, *map(translate, to_do))))


class _LineDelegate(QStyledItemDelegate):
    """Paints the name over the light and the date, and a flag for a referral."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, LINE_PX)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, look, line = index.model(), theme.current(), option.rect
        assert isinstance(model, ClientModel)
        client, view = model.shown[index.row()], option.widget
        view.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, option, painter, view)
        light_icon(client.light).paint(painter, line.left() + 5, line.top(), ICON_PX, LINE_PX)
        if client.referral:
            place = QRectF(line.right() - FLAG_PX - 4, line.top() + 6, FLAG_PX, FLAG_PX)
            colour = look.alarm if client.referral is Referral.CURRENT else look.muted
            paint_flag(painter, place, QColor(colour))
        (small := QFont(option.font)).setPixelSize(SMALL_FONT_PX)
        painter.save()
        for text, font, colour, top, end_px in (
            (client.name, option.font, look.ink, 4, FLAG_PX + 6 if client.referral else 2),
            (model.second_line(client), small, look.muted, LINE_PX // 2, 2),
        ):
            box = line.adjusted(ICON_PX + 12, top, -end_px, 0)
            painter.setFont(font)
            painter.setPen(QColor(colour))
            cut = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
            painter.drawText(box, Qt.TextFlag.TextSingleLine, cut)
        painter.restore()


class ClientList(QWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.clients: list[ListedClient] = []
        self.model = ClientModel()
        self._keys: dict[str, str] = {}
        self._current: str | None = None
        self.search = QLineEdit(placeholderText=tr("Search name or group"), clearButtonEnabled=True)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(lambda: self._choose(self.model.index(0)))
        self.view = named(QListView(uniformItemSizes=True), tr("Clients"))
        self.view.setModel(self.model)
        self.view.setItemDelegate(_LineDelegate(self.view))
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.clicked.connect(self._choose)
        self.view.activated.connect(self._choose)
        self.filter = ClientFilter(lambda: self.clients)
        self.filter.changed.connect(self._filter)
        self.filter.changed.connect(self.view.scrollToTop)
        self.count = label(kind="muted")
        self.setLayout(column(self.search, self.filter, self.count, self.view, spacing=6))

    def show_clients(self, clients: list[ListedClient]) -> None:
        if clients == self.clients and clients:
            return  # the list keeps its place
        self.clients = clients
        self._keys = {c.id: f"{c.name} {c.group_name} {c.email}".casefold() for c in clients}
        self._show_again()

    def reveal(self, client_ids: Collection[str]) -> None:
        """Drop the search, and then the filters, if they hide any of these."""
        for drop in (self.search.clear, self.filter.clear):
            if set(client_ids) - {client.id for client in self.model.shown}:
                drop()

    def set_light(self, client_id: str, light: Light) -> None:
        for listed in (self.clients, self.model.shown):
            listed[:] = [replace(c, light=light) if c.id == client_id else c for c in listed]
        self.view.viewport().update()

    def mark(self, client_id: str | None) -> None:
        self._current = client_id
        rows = (i for i, client in enumerate(self.model.shown) if client.id == client_id)
        self.view.setCurrentIndex(self.model.index(next(rows, -1)))

    def _show_again(self) -> None:
        """A click saves the field that it leaves. The lines must not move until it is over."""
        if QApplication.mouseButtons() and self.view.underMouse():
            QTimer.singleShot(CLICK_MS, self, self._show_again)
            return
        place = self.view.verticalScrollBar().value()
        self._filter()
        self.view.verticalScrollBar().setValue(place)

    def _filter(self) -> None:
        matches = self.clients
        for word in self.search.text().casefold().split():
            matches = [client for client in matches if word in self._keys[client.id]]
        self.model.with_follow_up = self.filter.order == BY_FOLLOW_UP
        self.model.show(matches := self.filter.apply(matches))
        shown = tr("{shown} of {all}", shown=len(matches), all=len(self.clients))
        lead = shown if matches else tr("No client matches.")
        self.count.setText(" · ".join([lead, *self.filter.chosen()]))
        self.count.setVisible(len(matches) < len(self.clients) or bool(self.filter.chosen()))
        self.mark(self._current)

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and self.model.shown[index.row()].id != self._current:
            self.chosen.emit(self.model.shown[index.row()].id)
