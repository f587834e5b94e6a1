"""Keep the window in step with what clients and other coaches save."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication, QLineEdit, QTableView

from analysis.errors import RestwellError
from analysis.screening.vocabulary import terms
from app.practice.reassessing import reassess
from app.store import forms, uploads
from app.store.change_token import ChangeToken, read_change_token
from app.store.clients import warning_symptoms
from app.store.database import Database
from app.store.errors import ConflictError, StoreError
from app.store.staleness import stale_measurements
from app.ui.shell import Shell
from app.ui.toolkit import tasks
from app.ui.toolkit.tasks import LatestTask

EVERY_MS = 2000


class Watcher(QObject):
    def __init__(self, window: Shell) -> None:
        super().__init__(window.widget)
        self._window, self._desk = window, window.desk
        self._last: ChangeToken | None = None
        self._background = LatestTask(self)
        self._background.done.connect(self._compare)
        self._timer = QTimer(self, singleShot=True, interval=EVERY_MS)
        self._timer.timeout.connect(self.look)
        self._desk.opened.connect(self._start_afresh)
        self._unreadable: set[str] = set()
        self._reassessing = LatestTask(self)
        self._reassessing.done.connect(self._reassess_more)

    def _start_afresh(self) -> None:
        self._background.drop()
        self._last = self._last and replace(self._last, client=())
        self.look()

    def look(self) -> None:
        database, client, case = self._desk.database, self._window.client, self._desk.case
        ids = (client.id if client else None, case.stored.id if case else None)

        def pulse() -> ChangeToken | StoreError:
            try:
                return read_change_token(database, *ids)
            except StoreError as error:
                return error

        self._background.request(pulse)

    def _compare(self, pulse: ChangeToken | StoreError) -> None:
        self._timer.start()
        if not self._window.widget.isVisible():
            return
        self._desk.unreachable.emit(str(pulse) if isinstance(pulse, StoreError) else "")
        if isinstance(pulse, ChangeToken) and not self._coach_is_busy():
            with suppress(StoreError):  # the next look tells of it
                self._follow(pulse, self._last)
                self._last = pulse
            self._reassess_more(pulse.stale > 0)

    def _reassess_more(self, any_left: bool) -> None:
        """Bring stale results up to date, one at a time. The next look shows them."""
        if any_left and self._window.widget.isVisible() and not self._coach_is_busy():
            self._reassessing.request(partial(self._reassess_one, self._desk.database))

    def _reassess_one(self, database: Database) -> bool:
        with suppress(StoreError):  # the next look tells of it
            for measurement_id in stale_measurements(database):
                if measurement_id not in self._unreadable:
                    self._unreadable.add(measurement_id)
                    with suppress(RestwellError):  # it says why when it is opened
                        reassess(database, measurement_id)
                        self._unreadable.discard(measurement_id)
                    return True
        return False

    def _coach_is_busy(self) -> bool:
        """Nothing changes under a dialog, a drag, or a table's cell that is being typed in."""
        focus, case = QApplication.focusWidget(), self._desk.case
        in_a_cell = isinstance(focus, QLineEdit) and any(
            t.isAncestorOf(focus) for t in self._window.widget.findChildren(QTableView)
        )
        dragging = case is not None and case.shown is not case.assessment
        return bool(in_a_cell or dragging or QApplication.activeModalWidget() or tasks.is_waiting())

    def _follow(self, pulse: ChangeToken, last: ChangeToken | None) -> None:
        window, desk, case = self._window, self._desk, self._desk.case
        if case and case.failure:
            if not isinstance(case.failure, ConflictError):
                case.save()
        elif case and (pulse.revision or 0) > case.stored.revision:
            desk.settling.emit()
            if not case.failure:
                case.take_theirs()
                desk.said.emit(
                    "Somebody else has changed this measurement; their version is shown."
                )
        if last and pulse.practice != last.practice:
            window.show_news()
            if desk.case and pulse.revision is not None:
                desk.case.follow_record()
        if last is None or pulse.client != last.client:
            if case and not case.failure and case.receive():
                desk.said.emit("The client's new answers have been taken over.")
            desk.waiting.emit(*self._waiting())

    def _waiting(self) -> tuple[str, bool]:
        """Tell what the open client has sent that is in no measurement, and if any is a file."""
        client, database = self._window.client, self._desk.database
        if client is None:
            return "", False
        form, files = (
            forms.waiting_form(database, client.id),
            uploads.list_uploads(database, client.id),
        )
        said = ["The client's answers are waiting for their next measurement."] * bool(
            form and form.revision
        )
        if labels := [
            terms()[key].label.lower() for key in warning_symptoms(form.content if form else {})
        ]:
            said.insert(0, f"Refer to a doctor: the client reports {', '.join(labels)}.")
        said += [f"The client has sent {', '.join(upload.name for upload in files)}."] * bool(files)
        return " ".join(said), bool(files)
