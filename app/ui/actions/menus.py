"""The menus, and their keys."""

from functools import partial
from typing import Protocol

from PySide6.QtWidgets import QMenu, QTabBar

from analysis.editing import periods
from analysis.messages import phrase
from app.practice.worklist.settling import SETTLINGS
from app.text.language import tr, translate
from app.ui.actions.client import ClientActions
from app.ui.actions.client_menu import fill_client_menu
from app.ui.actions.entries import Entries, Key, ctrl
from app.ui.actions.importing import ImportActions
from app.ui.actions.menu_titles import MenuTitles
from app.ui.actions.practice import PracticeActions
from app.ui.actions.view_menu import fill_view_menu
from app.ui.dialogs.heart_rates import edit_heart_rates
from app.ui.help.menu import fill_help_menu
from app.ui.links.actions import LinkActions
from app.ui.lock.screen import ScreenLock
from app.ui.lock.settings import edit_encryption
from app.ui.protocol.menu import fill_protocol_menu
from app.ui.record.page import RecordPage
from app.ui.report.menu import add_report_entries
from app.ui.shell import Shell
from app.ui.worklist.actions import WorklistActions


class MenuShell(Shell, Protocol):
    """What the menus lead to, beyond what every action needs."""

    client_actions: ClientActions
    links: LinkActions
    menu_titles: MenuTitles
    record: RecordPage
    worklist: WorklistActions

    @property
    def tabs(self) -> QTabBar: ...

    def find_client(self) -> None: ...

    def show_record(self) -> None: ...


class Menus:
    def __init__(self, window: MenuShell) -> None:
        self._window, self._desk = window, window.desk
        self._entries = entries = Entries(window)
        self._add, titles = entries.add, window.menu_titles
        self.lock = ScreenLock(window, window.record)
        self._file_menu(titles.file, PracticeActions(window))
        self._edit_menu(titles.edit)
        fill_client_menu(titles.client, entries, window)
        self._links_menu(titles.links)
        fill_protocol_menu(titles.protocol, entries, window)
        fill_view_menu(titles.view, entries, window, window.tabs)
        window.worklist.fill_menu(titles.worklist, entries)
        fill_help_menu(titles.help, entries, window)
        self._desk.changed.connect(self._enable)
        self._desk.undo_changed.connect(self._enable)

    def _file_menu(self, menu: QMenu, practice: PracticeActions) -> None:
        window, client = self._window, self._window.client_actions
        self._add(menu, tr("&New client…"), client.add, Key.New)
        ImportActions(window).add_entries(menu, self._entries)
        self._add(menu, tr("Record from a s&trap…"), window.show_record, ctrl("R"))
        add_report_entries(menu, self._entries, window)
        menu.addSeparator()
        self._add(menu, tr("&Back up the practice…"), practice.back_up)
        self._add(menu, tr("&Restore a backup…"), practice.restore)
        self._add(menu, tr("Dail&y backups…"), practice.choose_backup_folder)
        self._add(menu, tr("Chec&k the practice"), practice.check)
        self._add(menu, tr("S&hared database…"), practice.choose_database)
        self._add(menu, tr("&Encryption…"), partial(edit_encryption, window))
        menu.addSeparator()
        self._add(menu, tr("&Lock"), self._lock, ctrl("L"))
        self._add(menu, tr("&Quit"), window.widget.close, ctrl("Q"))

    def _lock(self) -> None:
        if not self._desk.database.encrypted:  # there is no passphrase yet to unlock with
            edit_encryption(self._window)
        self.lock.lock()

    def _edit_menu(self, menu: QMenu) -> None:
        window, desk = self._window, self._desk
        self.undo = self._add(menu, tr("Undo"), self._undo, Key.Undo)
        self.redo = self._add(menu, tr("Redo"), desk.redo, Key.Redo)
        menu.addSeparator()
        self._entries.of_case += [
            self._add(menu, tr("&Heart rates…"), partial(edit_heart_rates, window.widget, desk)),
            self._add(
                menu,
                tr("&Back to what was detected"),
                partial(desk.edit, phrase("Back to what was detected"), periods.restore_all),
            ),
        ]
        self._add(menu, tr("&Find a client"), window.find_client, Key.Find)

    def _undo(self) -> None:
        (self._desk if self._desk.case else self._window.worklist).undo()

    def _links_menu(self, menu: QMenu) -> None:
        links = self._window.links
        self._entries.of_client += [
            self._add(menu, tr("&Invite the client…"), links.invite),
            self._add(menu, tr("&Revoke the client's links"), links.revoke),
            self._add(menu, tr("Import the client's &uploads…"), links.collect),
            self._add(menu, tr("Save the uploads in a &folder…"), links.save_uploads),
            self._add(menu, tr("&Delete the uploads…"), links.discard_uploads),
        ]
        menu.addSeparator()
        self.serve = self._add(menu, tr("&Serve the pages"), links.toggle_server)
        self.serve.setCheckable(True)
        links.serving.connect(self.serve.setChecked)
        self._add(menu, tr("&Paper questionnaire and diary…"), links.save_paper_form)

    def _enable(self) -> None:
        if case := self._desk.case:
            done, undone = ([step.what for step in s[-1:]] for s in (case.undoable, case.redoable))
        else:
            done, undone = [SETTLINGS[step[0].kind] for step in self._window.worklist.undoable], []
        for action, bare, with_edit, steps in (
            (self.undo, tr("&Undo"), phrase("&Undo: {edit}"), done),
            (self.redo, tr("&Redo"), phrase("&Redo: {edit}"), undone),
        ):
            action.setEnabled(bool(steps))
            edit = translate(steps[-1])[:60].replace("&", "&&") if steps else ""
            action.setText(translate(with_edit.filled(edit=edit)) if steps else bare)
