"""The practice's clients, with a search."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import (
    QAbstractListModel,
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QLineEdit,
    QListView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from analysis.messages import phrase
from analysis.protocol.model import Light
from app.store.clients import ListedClient, Referral
from app.text.language import tr, tr_n, translate
from app.text.wording import default_wording
from app.ui.toolkit import theme
from app.ui.toolkit.lights import light_icon, paint_flag
from app.ui.toolkit.widgets import column, label, named

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
REFERRALS = {
    Referral.CURRENT: phrase("Refer to a doctor"),
    Referral.EARLIER: phrase("Referred earlier"),
}
FLAG_PX = 14


class ClientModel(QAbstractListModel):
    def __init__(self) -> None:
        super().__init__()
        self.shown: list[ListedClient] = []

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
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if client.referral:
            status = translate(REFERRALS[client.referral])
        elif client.light:
            status = tr_n("{count} measurement", "{count} measurements", client.measurements)
        else:
            status = tr("No measurement")
        if client.light:
            light = default_wording()(f"light.{client.light}")
            status = f"{light} · {status}"
        return f"{client.name}\n{status}"


class _FlagDelegate(QStyledItemDelegate):
    """Puts a flag at the end of a referred client's line."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if referral := index.data(Qt.ItemDataRole.UserRole):
            look, line = theme.current(), option.rect
            place = QRectF(line.right() - FLAG_PX - 4, line.top() + 6, FLAG_PX, FLAG_PX)
            paint_flag(
                painter, place, QColor(look.alarm if referral is Referral.CURRENT else look.muted)
            )


class ClientList(QWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.clients: list[ListedClient] = []
        self.model = ClientModel()
        self._keys: list[str] = []
        self._current: str | None = None
        self.search = QLineEdit(placeholderText=tr("Search name or group"), clearButtonEnabled=True)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(lambda: self._choose(self.model.index(0)))
        self.view = named(QListView(uniformItemSizes=True), tr("Clients"))
        self.view.setIconSize(QSize(16, 16))
        self.view.setModel(self.model)
        self.view.setItemDelegate(_FlagDelegate(self.view))
        self.view.setLayoutMode(QListView.LayoutMode.Batched)
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.clicked.connect(self._choose)
        self.view.activated.connect(self._choose)
        self._none = label(tr("No client matches."), "muted")
        self.setLayout(column(self.search, self._none, self.view))

    def show_clients(self, clients: list[ListedClient]) -> None:
        if clients == self.clients and clients:
            return  # the list keeps its place
        self.clients = clients
        self._keys = [f"{c.name} {c.group_name} {c.email}".casefold() for c in clients]
        self._filter()

    def set_light(self, client_id: str, light: Light) -> None:
        for listed in (self.clients, self.model.shown):
            listed[:] = [replace(c, light=light) if c.id == client_id else c for c in listed]
        self.view.viewport().update()

    def mark(self, client_id: str | None) -> None:
        self._current = client_id
        rows = (i for i, client in enumerate(self.model.shown) if client.id == client_id)
        self.view.setCurrentIndex(self.model.index(next(rows, -1)))

    def _filter(self) -> None:
        matches = list(zip(self.clients, self._keys, strict=True))
        for word in self.search.text().casefold().split():
            matches = [pair for pair in matches if word in pair[1]]
        self.model.show([client for client, _ in matches])
        self._none.setVisible(bool(self.clients) and not matches)
        self.mark(self._current)

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and self.model.shown[index.row()].id != self._current:
            self.chosen.emit(self.model.shown[index.row()].id)
