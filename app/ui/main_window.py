"""The window: clients on the left; Home, a client's page or a measurement on the right.

Home is painted before the analysis is loaded, so what needs that is imported where it is used.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QDeadlineTimer, QEventLoop, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QTabBar, QWidget

from analysis.errors import RestwellError
from app.practice.worklist.tasks import Kind, Strap, Task
from app.store import aliases
from app.store.clients import Client, ListedClient, load_client
from app.store.database import Database
from app.store.staleness import stale_measurements
from app.text.language import tr
from app.ui.actions.menu_titles import add_titles
from app.ui.panels.notices import Notices
from app.ui.panels.sidebar import Sidebar
from app.ui.panels.status_line import StatusLine
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import Cancelled, wait_for
from app.ui.toolkit.widgets import column, panel, row
from app.ui.worklist.actions import WorklistActions
from app.ui.worklist.announcer import Announcer
from app.ui.worklist.board import Board
from app.ui.worklist.home import Home
from app.ui.workspace import MeasurementView, Workspace

if TYPE_CHECKING:
    from app.store.measurements import ListedMeasurement

SIDEBAR_PX = 216
USUAL_SIZE, TITLE_BAR = QSize(1360, 740), QSize(0, 40)
LONGEST_WAIT_MS = 500  # for the system to put the window on the screen
# About ten days. With more, a measurement is put away before the next one is loaded beside it.
MOST_BEATS_KEPT = 1_000_000


class MainWindow(QMainWindow):
    """With `home_first`, only Home is built, and `show_home_first` must follow."""

    def __init__(self, database: Database, *, home_first: bool = False) -> None:
        super().__init__()
        self.setWindowTitle("Restwell")
        self.setAcceptDrops(True)
        self.resize(USUAL_SIZE)
        self.desk = Workspace(database)
        self.client: Client | None = None
        self._listed_as: object = None
        self._at_record = self._complete = False
        self.board = Board(self.desk)
        self.worklist = WorklistActions(self, self.board)
        self._build_home()
        self.board.read()
        self.notices.revised.refresh()
        if not home_first:
            self._build_the_rest()

    def show_home_first(self) -> None:
        """Paint Home, and load the rest while the coach reads it. Clicks and keys wait for that."""
        self.resize(self.size().boundedTo(self.screen().availableSize() - TITLE_BAR))
        self.show()
        waiting = QDeadlineTimer(LONGEST_WAIT_MS)
        while not (self.windowHandle().isExposed() or waiting.hasExpired()):
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        self._build_the_rest()

    @property
    def widget(self) -> QWidget:
        return self

    @property
    def listed_clients(self) -> list[ListedClient]:
        return self.clients.clients

    @property
    def listed_measurements(self) -> list[ListedMeasurement]:
        return self.header.entries

    @property
    def tabs(self) -> QTabBar:
        return self.page.tabs

    def find_client(self) -> None:
        self.clients.search.setFocus()

    def save_report(self, kind: str) -> None:
        self.page.report.save_report(kind)

    def stop_server(self) -> None:
        self.links.stop_server()

    @property
    def backup_problem(self) -> str:
        return self.daily_backup.problem

    def back_up_if_due(self) -> None:
        self.daily_backup.attempt()

    def discard_recording(self, client_id: str) -> None:
        self.record.discard_for(client_id)

    def attempt(self, action: Callable[[], object]) -> None:
        """Run what the user asked for. If it cannot be done, say why."""
        try:
            action()
        except RestwellError as error:
            messages.complain(self, error)
        except Cancelled:
            self.desk.said.emit(tr("Cancelled."))
        self.clients.mark(self.client.id if self.client else None)
        self._show_lights()

    def reload(self, client_id: str | None = None, measurement_id: str | None = None) -> None:
        """Read the client list again, and open a client or none."""
        before = {(client.id, client.measurements) for client in self.listed_clients}
        self.board.read()
        now = {(client.id, client.measurements) for client in self.listed_clients}
        self.clients.reveal([key for key, _ in now - before])
        self.show_client(client_id, measurement_id)

    def show_home(self, kind: Kind | None = None) -> None:
        self.reload()
        if self.client is None:
            self.home.enter(kind)

    def show_client(self, client_id: str | None, measurement_id: str | None = None) -> None:
        """Open a client at a measurement, or at their latest."""
        self._show(client_id, measurement_id, own_page=False)

    def show_client_page(self) -> None:
        self._show(self.client.id if self.client else None, None, own_page=True)

    def show_task(self, task: Task) -> None:
        about = task.measurement if task.kind is not Kind.FOLLOW_UP else None
        self._show(task.client.id, about.id if about else None, own_page=about is None)
        if self.desk.case:
            self.page.turn_to(self._view_for(task))

    def show_filed(self, client_id: str, measurement_id: str) -> None:
        self.reload(client_id, measurement_id)
        self.page.turn_to(self.page.review)

    def show_record(self) -> None:
        """Put the open client away, and turn to the recording. It runs on whatever is shown."""
        client_id = self.client.id if self.client else None
        self.show_client(None)
        if self.client is None:
            self._at_record = True
            self.record.prepare(client_id)
            self._show_open([])

    def show_news(self) -> None:
        """Read the lists again, after a change of a client or one made elsewhere."""
        from app.store.measurements import list_measurements

        database = self.desk.database
        self.board.read()
        self.board.keep(self.board.rows.keys() - {self.client.id if self.client else ""})
        self.notices.revised.refresh()
        self._follow_owner()
        if self.client and self.client.id not in self.board.rows:
            self.desk.open(None)
            self.show_client(None)
        elif self.client:
            self.client, case = load_client(database, self.client.id), self.desk.case
            entries = list_measurements(database, self.client.id)[::-1]
            if case and not case.failure and case.stored.id not in {e.id for e in entries}:
                self.desk.open(None)
                self.desk.said.emit(tr("The open measurement is no longer in the practice."))
            self._show_open(entries)

    def may_leave(self) -> bool:
        """Save what is being typed. Edits that cannot be saved are dropped only with consent."""
        from app.ui.views.client_notes import ClientNotes

        self.desk.settle()
        if not all(notes.may_leave() for notes in self.findChildren(ClientNotes)):
            return False
        case = self.desk.case
        if case and case.failure:
            case.save()
        if case is None or case.failure is None:
            return True
        text = tr("The last edits are not saved. {reason}", reason=case.failure)
        return messages.confirm(self, text, tr("Discard the edits"))

    def choose_files(self) -> None:
        self.imports.choose_files()

    def choose_folder(self) -> None:
        self.imports.choose_folder()

    def take_files(self, paths: Sequence[Path]) -> None:
        self.imports.take_files(paths)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        QTimer.singleShot(0, lambda: self.take_files(paths))  # frees the program dragged from

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._complete and self.may_leave() and self.record.may_close())

    def _build_home(self) -> None:
        def asked(action: Callable[[], object]) -> Callable[[], None]:
            return partial(self.attempt, action)

        self.sidebar = Sidebar(
            self.board,
            asked(self.show_home),
            asked(self.show_record),
            asked(lambda: self.client_actions.add()),
            self.choose_files,
        )
        self.sidebar.setFixedWidth(SIDEBAR_PX)
        self.clients, self.add_client = self.sidebar.clients, self.sidebar.add_client
        self.import_button, self.record_button = self.sidebar.import_files, self.sidebar.record
        self.record_warning = self.sidebar.record_warning
        self.clients.chosen.connect(lambda key: self.attempt(lambda: self.show_client(key)))
        self.announcer = Announcer(self, self.board, self.worklist)
        self.notices = Notices(self.desk, lambda: self.links.collect(), lambda: self.links.attach())
        self.home, self._pages = Home(self, self.board, self.worklist), QStackedWidget()
        self._pages.addWidget(self.home)
        # Another client's news must not stand under the open client's name.
        self._main = column(self.announcer, self.notices, self._pages, spacing=4, margin=12)
        self.setCentralWidget(panel(row(self.sidebar, panel(self._main), spacing=0)))
        self.setStatusBar(StatusLine(self.desk))
        self.menu_titles = add_titles(self.menuBar())

    def _build_the_rest(self) -> None:
        """These take longer to import than all of Home takes to show."""
        from app.ui.actions.client import ClientActions
        from app.ui.actions.importing import ImportActions
        from app.ui.actions.menus import Menus
        from app.ui.backups.daily import DailyBackup
        from app.ui.links.actions import LinkActions
        from app.ui.links.watcher import Watcher
        from app.ui.panels.client_header import ClientHeader
        from app.ui.panels.measurement_page import MeasurementPage
        from app.ui.record.page import RecordPage
        from app.ui.worklist.client_page import ClientPage

        self.daily_backup = DailyBackup(self.desk)
        self.statusBar().addPermanentWidget(self.daily_backup)
        self.client_actions, self.links = ClientActions(self), LinkActions(self)
        self.imports, self.watcher = ImportActions(self), Watcher(self)
        actions = (self.client_actions.edit, self.links.invite, self.client_actions.save_pdf)
        self.header = ClientHeader(*(partial(self.attempt, action) for action in actions))
        self.header.chosen.connect(self._choose_measurement)
        self.header.page_toggled.connect(lambda: self.attempt(self._toggle_client_page))
        self._main.insertWidget(1, self.header)
        self.page, self.record = MeasurementPage(self.desk), RecordPage(self)
        self.client_page = ClientPage(self, self.board, self.worklist, self.choose_files)
        for page in (self.page, self.client_page, self.record):
            self._pages.addWidget(page)
        self.menus, self._complete = Menus(self), True
        self.watcher.attachable.connect(self.notices.attach.setVisible)
        self.statusBar().addPermanentWidget(self.links.served)
        self.board.changed.connect(self.links.served.refresh)
        self.links.served.resume()
        self.desk.changed.connect(self._show_lights)
        self.board.changed.connect(self._follow_symptoms)
        self.record.summarised.connect(self._show_recording)
        self.show_client(None)
        self.record.prepare()
        if self.record.held:
            self.show_record()

    def _show(self, client_id: str | None, measurement_id: str | None, *, own_page: bool) -> None:
        from app.practice.open_measurement import OpenMeasurement
        from app.practice.reassessing import catch_up
        from app.store.measurements import list_measurements

        if not self.may_leave():
            return
        database, case = self.desk.database, None
        self._at_record = False
        if self.client and self.client.id != client_id:
            self.board.keep([self.client.id])
        self.client = load_client(database, client_id) if client_id else None
        entries = list_measurements(database, client_id)[::-1] if client_id else []
        if client_id:
            self.board.read_client(client_id)
            self.clients.reveal([client_id])
        try:
            if entries and self.desk.case and len(self.desk.case.recording.rr_ms) > MOST_BEATS_KEPT:
                self.desk.open(None)
                self._show_open(entries)
            if client_id and stale_measurements(database, client_id):
                with suppress(Cancelled):  # the rest then follows in the background
                    wait_for(self, tr("Reassessing…"), partial(catch_up, database, client_id))
                entries = list_measurements(database, client_id)[::-1]
            if entries and not own_page:
                key = measurement_id or entries[0].id
                case = wait_for(
                    self,
                    tr("Opening…"),
                    lambda _: OpenMeasurement.open(database, key),
                    abandon=True,
                )
        finally:
            self.desk.open(case)
            self._show_open(entries)

    def _follow_owner(self) -> None:
        """A colleague may have moved the open measurement, or merged the client."""
        if self.client:
            case, database = self.desk.case, self.desk.database
            owner = aliases.current_id(database, case.stored.client_id if case else self.client.id)
            if owner != self.client.id and owner in self.board.rows:
                self.client = load_client(database, owner)
                self.desk.said.emit(
                    tr("Somebody else has put this under {name}.", name=self.client.name)
                )

    def _follow_symptoms(self) -> None:
        reported = self.board.waiting_symptoms(self.client.id if self.client else "")
        if reported != self.desk.reported:
            self.desk.reported = reported
            self.desk.changed.emit()

    def _view_for(self, task: Task) -> MeasurementView:
        page = self.page
        views = {
            Kind.DOCTOR: page.screening,
            Kind.NEWS: page.questionnaire,
            Kind.DIARY: page.questionnaire,
        }
        return views.get(task.kind, page.review)

    def _choose_measurement(self, entry: ListedMeasurement) -> None:
        self.attempt(lambda: self.show_client(entry.client_id, entry.id))

    def _toggle_client_page(self) -> None:
        assert self.client
        self._show(self.client.id, None, own_page=self.desk.case is not None)

    def _show_open(self, entries: list[ListedMeasurement]) -> None:
        client, case = self.client, self.desk.case
        self.header.show_client(client, entries)
        self.clients.mark(client.id if client else None)
        if client and not case:
            self.client_page.show_client(client.id)
        nobody = self.record if self._at_record else self.home
        self._pages.setCurrentWidget(self.page if case else self.client_page if client else nobody)
        self._show_lights()

    def _show_recording(self, caption: str, warning: str) -> None:
        self.sidebar.show_recording(caption, warning)
        held, running = self.record.held, self.record.recorder is not None
        self.board.follow_strap(
            Strap(held.about.client_id, held.start_s, running) if held and held.about else None
        )

    def _show_lights(self) -> None:
        """Keep the lists' lights and flags in step with the saved result."""
        from analysis.screening.screen import screen

        case = self.desk.case
        if case and not case.failure:
            light = case.assessment.summary.score.light
            now = (case.stored.id, light, screen(case.assessment).reasons_to_refer)
            if self._listed_as != now:
                self._listed_as = now
                self.board.read_client(case.stored.client_id)
        if (case is None or case.shown is case.assessment) and self.header.show_case(case) and case:
            self.clients.set_light(case.stored.client_id, case.assessment.summary.score.light)
