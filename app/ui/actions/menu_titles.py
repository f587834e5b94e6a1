"""The menu bar as it is first painted. `Menus` fills it before any click is taken."""

from typing import NamedTuple

from PySide6.QtWidgets import QMenu, QMenuBar

from app.text.language import tr


class MenuTitles(NamedTuple):
    file: QMenu
    edit: QMenu
    client: QMenu
    links: QMenu
    protocol: QMenu
    view: QMenu
    worklist: QMenu
    help: QMenu


def add_titles(bar: QMenuBar) -> MenuTitles:
    return MenuTitles(
        bar.addMenu(tr("&File")),
        bar.addMenu(tr("&Edit")),
        bar.addMenu(tr("&Client")),
        bar.addMenu(tr("&Links")),
        bar.addMenu(tr("&Protocol")),
        bar.addMenu(tr("&View")),
        bar.addMenu(tr("&Worklist")),
        bar.addMenu(tr("&Help")),
    )
