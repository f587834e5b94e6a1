"""What the coach does about clients' links: invite, revoke, serve, collect, print."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from analysis.errors import InputError
from analysis.messages import phrase
from app.reports.letterhead import letterhead
from app.store import forms, settings, uploads
from app.store.clients import Client
from app.store.worksheet import protocol_of
from app.system.output import legal_name, write
from app.text.language import tr
from app.ui.actions.importing import import_files
from app.ui.actions.returned_forms import take_forms
from app.ui.links.invite import InviteDialog, LinkDialog
from app.ui.links.serving import Serving
from app.ui.links.waiting import AttachDialog, waiting_forms
from app.ui.lock.screen import ScreenLock
from app.ui.shell import Shell
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import wait_for
from devices.files.source import in_memory

if TYPE_CHECKING:
    from app.intake.server import Server


class LinkActions(QObject):
    serving = Signal(bool)

    def __init__(self, window: Shell) -> None:
        super().__init__(window.widget)
        self._window, self._desk = window, window.desk
        self.served = Serving(window)
        self.served.changed.connect(self.serving)

    @property
    def server(self) -> "Server | None":
        return self.served.server

    def invite(self) -> None:
        window, case = self._window, self._desk.case
        assert window.client
        measurement = (case.stored.id, case.dates) if case else None
        dialog = InviteDialog(window.widget, self._desk.database, window.client, measurement)
        if not dialog.exec():
            return
        window.client = dialog.client  # whose language may have been chosen just now
        purpose, scores = dialog.purpose.currentData(), dialog.scores.isChecked()
        if dialog.link:
            self.served.refresh()
            remark = tr("It needs Links > Serve the pages, or `restwell serve`.")
            LinkDialog(window.widget, dialog.link, "" if self.served.is_served else remark).exec()
        elif dialog.here.isChecked():
            self._type_here(window.client, purpose, scores=scores)
        else:
            self._mail(window.client, purpose, scores=scores)

    def attach(self) -> None:
        window, database, case = self._window, self._desk.database, self._desk.case
        assert window.client
        waiting, listed = waiting_forms(database, window.client.id), window.listed_measurements
        if not waiting:
            raise InputError(phrase("No answers of this client are waiting."))
        if not listed:
            raise InputError(phrase("This client has no measurement yet."))
        dialog = AttachDialog(
            window.widget, database, waiting, listed, case.stored.id if case else None
        )
        if window.may_leave() and dialog.exec():
            window.reload(window.client.id, dialog.measurement.currentData())
            if self._desk.case:
                self._desk.case.receive()
            self._desk.said.emit(tr("The answers are attached."))

    def _mail(self, client: Client, measurement_id: str | None, *, scores: bool) -> None:
        from app.ui.dialogs.mail_form import MailFormDialog

        parent, database = self._window.widget, self._desk.database
        dialog = MailFormDialog(parent, database, client, measurement_id, scores=scores)
        dialog.exec()
        if dialog.said:
            self._desk.said.emit(dialog.said)

    def _type_here(self, client: Client, measurement_id: str | None, *, scores: bool) -> None:
        from app.ui.links.typing_here import TypingHere

        window, database = self._window, self._desk.database
        lock = window.widget.findChild(ScreenLock)
        assert lock
        self._desk.settle()
        form = forms.ensure_form(database, client, measurement_id, asks_scores=scores)
        screen = TypingHere(window.widget, database, client, form, lock)
        screen.finished.connect(screen.deleteLater)
        screen.begin()

    def revoke(self) -> None:
        assert self._window.client
        count = forms.revoke(self._desk.database, self._window.client.id)
        self._desk.said.emit(
            tr("Links revoked: {count}. What the client has entered stays.", count=count)
        )

    def toggle_server(self) -> None:
        self.served.toggle()

    def stop_server(self) -> None:
        self.served.stop()

    def collect(self) -> None:
        """Import the client's uploaded files as one measurement. They go only once it is filed."""
        window, database = self._window, self._desk.database
        assert window.client
        client_id, waiting = window.client.id, self._waiting()
        sent = ((upload.name, uploads.upload_content(database, upload.id)) for upload in waiting)
        files = wait_for(window.widget, tr("Fetching…"), lambda _: in_memory(sent))
        rest, spent = [], []
        for upload, file in zip(waiting, files, strict=True):
            taken = take_forms(window.widget, self._desk, [file], None, window.reload)
            rest += taken.others
            if taken.others and taken.all_taken:
                spent.append(upload.id)
            elif taken.all_taken:
                uploads.remove_uploads(database, client_id, [upload.id])
                window.show_news()
        clients = window.listed_clients
        if filed := import_files(
            window.widget, self._desk, rest, clients, client_id, window.reload
        ):
            uploads.remove_uploads(database, client_id, spent)
            window.reload(*filed)

    def save_uploads(self) -> None:
        waiting = self._waiting()
        if folder := messages.folder_to_save_in(
            self._window.widget, tr("Save the client's files in")
        ):
            wait_for(self._window.widget, tr("Fetching…"), lambda _: self._write(waiting, folder))
            self._desk.said.emit(tr("Saved in {folder}", folder=folder))

    def discard_uploads(self) -> None:
        assert self._window.client
        waiting = self._waiting()
        text = "\n".join(
            [tr("Delete the files that the client sent?"), "", *(u.name for u in waiting)]
        )
        if messages.confirm(self._window.widget, text, tr("Delete")):
            uploads.remove_uploads(
                self._desk.database, self._window.client.id, [u.id for u in waiting]
            )

    def save_paper_form(self) -> None:
        from app.reports.pdf.paper import paper_pdf

        database, client = self._desk.database, self._window.client
        if path := messages.file_to_save(
            self._window.widget, tr("Save the form"), tr("Questionnaire and diary"), ".pdf"
        ):
            options = letterhead(database, client.language if client else "")
            with options.in_its_language():
                pdf = paper_pdf(protocol_of(settings.practice_protocol(database)), options)
            path = messages.save(self._window.widget, path, pdf)
            self._desk.said.emit(tr("Saved {path}", path=path))

    def _waiting(self) -> list[uploads.Upload]:
        assert self._window.client
        if waiting := uploads.list_uploads(self._desk.database, self._window.client.id):
            return waiting
        raise InputError(phrase("This client has sent no files."))

    def _write(self, waiting: list[uploads.Upload], folder: Path) -> None:
        """Keep the names, which may hold the start, but nothing in them that leads elsewhere."""
        for upload in waiting:
            name = legal_name(re.sub(r"[^\w .()+-]", "_", upload.name).strip(" .") or "upload")
            path = (
                folder / name
                if not (folder / name).exists()
                else folder / f"{upload.id[:6]} {name}"
            )
            write(path, uploads.upload_content(self._desk.database, upload.id))
