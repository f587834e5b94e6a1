"""The menus, and their keys."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QTabBar

from analysis.editing import periods
from analysis.messages import phrase
from app.system import preferences
from app.text.language import tr, translate
from app.ui.actions.client import ClientActions
from app.ui.actions.practice import PracticeActions
from app.ui.dialogs.heart_rates import edit_heart_rates
from app.ui.links.actions import LinkActions
from app.ui.report.exports import TABLES, export_figures, save_group_report
from app.ui.shell import Shell
from app.ui.timeline.commands import KEYS
from app.ui.toolkit import messages, theme
from app.version import VERSION

Key = QKeySequence.StandardKey
_SYSTEM, _LIGHT, _DARK = theme.CHOICES
_COLOURS = {
    _SYSTEM: phrase("System colours"),
    _LIGHT: phrase("Light colours"),
    _DARK: phrase("Dark colours"),
}


class MenuShell(Shell, Protocol):
    """What the menus lead to, beyond what every action needs."""

    client_actions: ClientActions
    links: LinkActions

    @property
    def tabs(self) -> QTabBar: ...

    def menuBar(self) -> QMenuBar: ...

    def choose_files(self) -> None: ...

    def choose_folder(self) -> None: ...

    def find_client(self) -> None: ...

    def show_record(self) -> None: ...


class Menus:
    def __init__(self, window: MenuShell) -> None:
        self._window, self._desk = window, window.desk
        self._of_client: list[QAction] = []
        self._of_case: list[QAction] = []
        practice = PracticeActions(window)
        self._file_menu(practice)
        self._edit_menu()
        self._links_menu()
        self._protocol_menu(practice)
        self._view_menu()
        menu = window.menuBar().addMenu(tr("&Help"))
        self._add(menu, tr("&Keys of the timeline"), self._show_keys, "F1")
        self._add(menu, tr("&About"), self._show_about)
        self._desk.changed.connect(self._enable)

    def _add(
        self, menu: QMenu, text: str, run: Callable[[], object], key: str | Key = ""
    ) -> QAction:
        action = menu.addAction(text, lambda: self._window.attempt(run))
        action.setShortcuts(key if isinstance(key, Key) else [QKeySequence(key)])
        return action

    def _file_menu(self, practice: PracticeActions) -> None:
        window, client = self._window, self._window.client_actions
        menu = window.menuBar().addMenu(tr("&File"))
        self._add(menu, tr("&New client…"), client.add, Key.New)
        self._add(menu, tr("&Import a recording…"), window.choose_files, _ctrl("O"))
        self._add(menu, tr("Import a &folder…"), window.choose_folder)
        self._add(menu, tr("Record from a s&trap…"), window.show_record, _ctrl("R"))
        self._of_case.append(self._add(menu, tr("&Save PDF…"), client.save_pdf, Key.Save))
        figures, export = (
            menu.addMenu(tr("Export the fi&gures")),
            partial(export_figures, window.widget, self._desk),
        )
        self._of_case.append(figures.menuAction())
        self._add(figures, tr("As a &workbook (xlsx)…"), export)
        for table in TABLES:
            self._add(figures, tr("{table} as CSV…", table=table), partial(export, table))
        self._add(menu, tr("Gro&up report…"), partial(save_group_report, window.widget, self._desk))
        menu.addSeparator()
        self._of_client.append(self._add(menu, tr("&Export the client…"), client.export))
        self._add(menu, tr("Import a &client…"), client.take_in)
        self._of_case.append(
            self._add(menu, tr("&Delete the measurement…"), client.erase_measurement)
        )
        self._of_client.append(self._add(menu, tr("Erase the client for g&ood…"), client.erase))
        menu.addSeparator()
        self._add(menu, tr("&Back up the practice…"), practice.back_up)
        self._add(menu, tr("&Restore a backup…"), practice.restore)
        self._add(menu, tr("Dail&y backups…"), practice.choose_backup_folder)
        self._add(menu, tr("Chec&k the practice"), practice.check)
        self._add(menu, tr("S&hared database…"), practice.choose_database)
        menu.addSeparator()
        self._add(menu, tr("&Quit"), window.widget.close, _ctrl("Q"))

    def _edit_menu(self) -> None:
        window, desk = self._window, self._desk
        menu = window.menuBar().addMenu(tr("&Edit"))
        self.undo = self._add(menu, tr("Undo"), desk.undo, Key.Undo)
        self.redo = self._add(menu, tr("Redo"), desk.redo, Key.Redo)
        menu.addSeparator()
        self._of_client.append(
            self._add(menu, tr("Client's &details…"), window.client_actions.edit, _ctrl("D"))
        )
        self._of_case += [
            self._add(menu, tr("&Heart rates…"), partial(edit_heart_rates, window.widget, desk)),
            self._add(
                menu,
                tr("&Back to what was detected"),
                partial(desk.edit, phrase("Back to what was detected"), periods.restore_all),
            ),
        ]
        self._add(menu, tr("&Find a client"), window.find_client, Key.Find)

    def _links_menu(self) -> None:
        menu, links = self._window.menuBar().addMenu(tr("&Links")), self._window.links
        self._of_client += [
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

    def _protocol_menu(self, practice: PracticeActions) -> None:
        menu = self._window.menuBar().addMenu(tr("&Protocol"))
        self._add(menu, tr("&Save a copy to edit…"), practice.save_protocol)
        self._add(menu, tr("&Load the practice's protocol…"), practice.load_protocol)
        self._add(menu, tr("Use the &default protocol"), practice.use_default_protocol)
        self._of_case.append(self._add(menu, tr("Score this &measurement by it"), practice.rescore))
        menu.addSeparator()
        self._add(menu, tr("Save the reports' &texts to edit…"), practice.save_texts)
        self._add(menu, tr("Load the practice's te&xts…"), practice.load_texts)
        self._add(menu, tr("Use the de&fault texts"), partial(practice.adopt_texts, ""))

    def _view_menu(self) -> None:
        menu, tabs = self._window.menuBar().addMenu(tr("&View")), self._window.tabs
        for index in range(tabs.count()):
            turn = partial(tabs.setCurrentIndex, index)
            self._of_case.append(self._add(menu, tabs.tabText(index), turn, _ctrl(index + 1)))
        menu.addSeparator()
        group = QActionGroup(menu)
        for choice in theme.CHOICES:
            action = group.addAction(
                self._add(menu, translate(_COLOURS[choice]), partial(self._recolour, choice))
            )
            action.setCheckable(True)
            action.setChecked(choice == preferences.read(preferences.THEME, _SYSTEM))

    def _recolour(self, choice: str) -> None:
        preferences.write(preferences.THEME, choice)
        theme.apply(choice)
        self._desk.changed.emit()

    def _enable(self) -> None:
        case = self._desk.case
        for action in self._of_client:
            action.setEnabled(self._window.client is not None)
        for action in self._of_case:
            action.setEnabled(case is not None)
        for action, bare, with_edit, steps in (
            (self.undo, tr("&Undo"), phrase("&Undo: {edit}"), case.undoable if case else []),
            (self.redo, tr("&Redo"), phrase("&Redo: {edit}"), case.redoable if case else []),
        ):
            action.setEnabled(bool(steps))
            edit = translate(steps[-1].what)[:60].replace("&", "&&") if steps else ""
            action.setText(translate(with_edit.filled(edit=edit)) if steps else bare)

    def _show_keys(self) -> None:
        messages.tell(
            self._window.widget,
            "\n".join(f"{translate(keys)}:  {translate(meaning)}" for keys, meaning in KEYS),
        )

    def _show_about(self) -> None:
        messages.tell(
            self._window.widget,
            tr(
                "Restwell {version}\nNot a medical device. Its results are not a diagnosis.\n\n"
                "The practice is stored in {database}",
                version=VERSION,
                database=self._desk.database.name,
            ),
        )


def _ctrl(key: str | int) -> str:
    return f"Ctrl+{key}"  # untranslated
