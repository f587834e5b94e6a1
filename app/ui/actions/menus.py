"""The menus, and their keys."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QTabBar

from analysis.editing import periods
from app.system import preferences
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
        menu = window.menuBar().addMenu("&Help")
        self._add(menu, "&Keys of the timeline", self._show_keys, "F1")
        self._add(menu, "&About", self._show_about)
        self._desk.changed.connect(self._enable)

    def _add(
        self, menu: QMenu, text: str, run: Callable[[], object], key: str | Key = ""
    ) -> QAction:
        action = menu.addAction(text, lambda: self._window.attempt(run))
        action.setShortcuts(key if isinstance(key, Key) else [QKeySequence(key)])
        return action

    def _file_menu(self, practice: PracticeActions) -> None:
        window, client = self._window, self._window.client_actions
        menu = window.menuBar().addMenu("&File")
        self._add(menu, "&New client…", client.add, Key.New)
        self._add(menu, "&Import a recording…", window.choose_files, "Ctrl+O")
        self._add(menu, "Import a &folder…", window.choose_folder)
        self._add(menu, "Record from a s&trap…", window.show_record, "Ctrl+R")
        self._of_case.append(self._add(menu, "&Save PDF…", client.save_pdf, Key.Save))
        figures, export = (
            menu.addMenu("Export the fi&gures"),
            partial(export_figures, window.widget, self._desk),
        )
        self._of_case.append(figures.menuAction())
        self._add(figures, "As a &workbook (xlsx)…", export)
        for table in TABLES:
            self._add(figures, f"{table} as CSV…", partial(export, table))
        self._add(menu, "Gro&up report…", partial(save_group_report, window.widget, self._desk))
        menu.addSeparator()
        self._of_client.append(self._add(menu, "&Export the client…", client.export))
        self._add(menu, "Import a &client…", client.take_in)
        self._of_case.append(self._add(menu, "&Delete the measurement…", client.erase_measurement))
        self._of_client.append(self._add(menu, "Erase the client for g&ood…", client.erase))
        menu.addSeparator()
        self._add(menu, "&Back up the practice…", practice.back_up)
        self._add(menu, "&Restore a backup…", practice.restore)
        self._add(menu, "S&hared database…", practice.choose_database)
        menu.addSeparator()
        self._add(menu, "&Quit", window.widget.close, "Ctrl+Q")

    def _edit_menu(self) -> None:
        window, desk = self._window, self._desk
        menu = window.menuBar().addMenu("&Edit")
        self.undo = self._add(menu, "Undo", desk.undo, Key.Undo)
        self.redo = self._add(menu, "Redo", desk.redo, Key.Redo)
        menu.addSeparator()
        self._of_client.append(
            self._add(menu, "Client's &details…", window.client_actions.edit, "Ctrl+D")
        )
        self._of_case += [
            self._add(menu, "&Heart rates…", partial(edit_heart_rates, window.widget, desk)),
            self._add(
                menu,
                "&Back to what was detected",
                partial(desk.edit, "Back to what was detected", periods.restore_all),
            ),
        ]
        self._add(menu, "&Find a client", window.find_client, Key.Find)

    def _links_menu(self) -> None:
        menu, links = self._window.menuBar().addMenu("&Links"), self._window.links
        self._of_client += [
            self._add(menu, "&Invite the client…", links.invite),
            self._add(menu, "&Revoke the client's links", links.revoke),
            self._add(menu, "Import the client's &uploads…", links.collect),
            self._add(menu, "Save the uploads in a &folder…", links.save_uploads),
            self._add(menu, "&Delete the uploads…", links.discard_uploads),
        ]
        menu.addSeparator()
        self.serve = self._add(menu, "&Serve the pages", links.toggle_server)
        self.serve.setCheckable(True)
        links.serving.connect(self.serve.setChecked)
        self._add(menu, "&Paper questionnaire and diary…", links.save_paper_form)

    def _protocol_menu(self, practice: PracticeActions) -> None:
        menu = self._window.menuBar().addMenu("&Protocol")
        self._add(menu, "&Save a copy to edit…", practice.save_protocol)
        self._add(menu, "&Load the practice's protocol…", practice.load_protocol)
        self._add(menu, "Use the &default protocol", practice.use_default_protocol)
        self._of_case.append(self._add(menu, "Score this &measurement by it", practice.rescore))
        menu.addSeparator()
        self._add(menu, "Save the reports' &texts to edit…", practice.save_texts)
        self._add(menu, "Load the practice's te&xts…", practice.load_texts)
        self._add(menu, "Use the de&fault texts", partial(practice.adopt_texts, ""))

    def _view_menu(self) -> None:
        menu, tabs = self._window.menuBar().addMenu("&View"), self._window.tabs
        for index in range(tabs.count()):
            turn = partial(tabs.setCurrentIndex, index)
            self._of_case.append(self._add(menu, tabs.tabText(index), turn, f"Ctrl+{index + 1}"))
        menu.addSeparator()
        group = QActionGroup(menu)
        for choice in theme.CHOICES:
            action = group.addAction(
                self._add(menu, f"{choice} colours", partial(self._recolour, choice))
            )
            action.setCheckable(True)
            action.setChecked(choice == preferences.read(preferences.THEME, "System"))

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
        for action, verb, steps in (
            (self.undo, "&Undo", case.undoable if case else []),
            (self.redo, "&Redo", case.redoable if case else []),
        ):
            action.setEnabled(bool(steps))
            action.setText(f"{verb}: {steps[-1].what[:60].replace('&', '&&')}" if steps else verb)

    def _show_keys(self) -> None:
        messages.tell(
            self._window.widget, "\n".join(f"{keys}:  {meaning}" for keys, meaning in KEYS)
        )

    def _show_about(self) -> None:
        messages.tell(
            self._window.widget,
            f"Restwell {VERSION}\nNot a medical device. Its results are not a diagnosis.\n\n"
            f"The practice is stored in {self._desk.database.name}",
        )
