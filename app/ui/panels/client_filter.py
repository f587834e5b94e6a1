"""The two menus that sort and filter the client list."""

import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QWidget

from analysis.clock import DAY_S
from analysis.light import Light
from analysis.messages import phrase
from app.store.clients import ListedClient
from app.text.language import tr, translate
from app.ui.toolkit.styles import restyle
from app.ui.toolkit.widgets import row
from app.ui.worklist import words

Test = Callable[[ListedClient], bool]
WORST_FIRST = (Light.RED, Light.YELLOW, Light.GREEN, Light.GREY, None)
NEVER = float("inf")
BY_FOLLOW_UP = phrase("Next follow-up first")
# Clients come by name, and stay so where these do not tell them apart.
ORDERS: dict[str, Callable[[ListedClient], Any]] = {
    phrase("By name"): lambda _: 0,
    phrase("Latest measurement first"): lambda c: -(c.start_s or -NEVER),
    phrase("Longest since a measurement"): lambda c: c.start_s or NEVER,
    BY_FOLLOW_UP: lambda c: c.follow_up_s or NEVER,
    phrase("Most pressing first"): lambda c: min(c.to_do, default=NEVER),
    phrase("Red lights first"): lambda c: WORST_FIRST.index(c.light),
    phrase("By group"): lambda c: (not c.group_name, c.group_name.casefold()),
}


def _age_days(client: ListedClient) -> float:
    return (time.time() - client.start_s) / DAY_S if client.start_s else float("nan")


def _equal(name: str, value: object) -> Test:
    return lambda client: getattr(client, name) == value


def _has(kind: int) -> Test:
    return lambda client: kind in client.to_do


class ClientFilter(QWidget):
    """One choice of each of the filter's submenus holds at a time."""

    changed = Signal()

    def __init__(self, clients: Callable[[], list[ListedClient]]) -> None:
        super().__init__()
        self._clients, self.order = clients, next(iter(ORDERS))
        self._chosen: dict[str, tuple[str, Test]] = {}
        self.sort, self.filter = _menu_button(tr("Sort")), _menu_button(tr("Filter"))
        group = QActionGroup(self)
        for name in ORDERS:
            action = self.sort.menu().addAction(translate(name), partial(self._sort, name))
            group.addAction(action).setCheckable(True)
            action.setChecked(name == self.order)
        self.filter.menu().aboutToShow.connect(self._fill)
        self.setLayout(row(self.sort, self.filter, spacing=6))

    def apply(self, clients: list[ListedClient]) -> list[ListedClient]:
        for _, test in self._chosen.values():
            clients = list(filter(test, clients))
        return sorted(clients, key=ORDERS[self.order])

    def chosen(self) -> list[str]:
        return [name for name, _ in self._chosen.values()]

    def clear(self) -> None:
        self._chosen = {}
        self._tell()

    def _choices(self) -> Iterable[tuple[str, dict[str, Test]]]:
        kinds = {translate(name): _has(kind) for kind, name in words.KINDS.items()}
        yield tr("Status"), kinds | {tr("Nothing to do"): lambda client: not client.to_do}
        lights = (light for light in WORST_FIRST if light)
        yield tr("Light"), {words.light_word(light): _equal("light", light) for light in lights}
        yield (
            tr("Last measured"),
            {
                tr("In the last 30 days"): lambda client: _age_days(client) <= 30,
                tr("In the last year"): lambda client: _age_days(client) <= 365,
                tr("Over a year ago"): lambda client: _age_days(client) > 365,
                tr("Never measured"): _equal("measurements", 0),
            },
        )
        groups = sorted({client.group_name for client in self._clients()}, key=str.casefold)
        yield tr("Group"), {g or tr("No group"): _equal("group_name", g) for g in groups}

    def _fill(self) -> None:
        menu = self.filter.menu()
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        menu.clear()
        for title, choices in self._choices():
            submenu = menu.addMenu(title)
            for name, test in choices.items():
                choose = partial(self._choose, title, name, test)
                action = submenu.addAction(name.replace("&", "&&"), choose)
                action.setCheckable(True)
                action.setChecked(title in self._chosen and self._chosen[title][0] == name)
        menu.addSeparator()
        menu.addAction(tr("Show everybody"), self.clear).setEnabled(bool(self._chosen))

    def _choose(self, title: str, name: str, test: Test) -> None:
        """Choosing the same again takes it back."""
        if self._chosen.pop(title, (None,))[0] != name:
            self._chosen[title] = name, test
        self._tell()

    def _sort(self, name: str) -> None:
        self.order = name
        self._tell()

    def _tell(self) -> None:
        restyle(self.filter, "primary" if self._chosen else "")
        self.changed.emit()


def _menu_button(text: str) -> QPushButton:
    opener = QPushButton(text, autoDefault=False)
    opener.setMenu(QMenu(opener))
    opener.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return opener
