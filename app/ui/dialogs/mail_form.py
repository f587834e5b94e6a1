"""Send a client their PDF form, with a ready message."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices, QGuiApplication
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QPushButton, QSpinBox, QWidget

from analysis.errors import InputError, RestwellError
from analysis.messages import phrase
from app.intake.pdf.label import MOST_DAYS, USUAL_DAYS, Label
from app.practice.mailing import Letter, Mailing
from app.store import forms
from app.store.clients import Client
from app.store.database import Database
from app.store.measurements import list_measurements
from app.text import typed
from app.text.language import tr, translate
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import Cancelled
from app.ui.toolkit.widgets import button, label, row

HINT = phrase(
    "The client fills in the PDF on a phone or a computer, and sends it back. "
    "Then drop it on Restwell's window."
)
BY_HAND = phrase("For webmail, or if the draft does not open:")


class MailFormDialog(FormDialog):
    """`said` tells what was done, for the status bar."""

    def __init__(
        self,
        parent: QWidget,
        database: Database,
        client: Client,
        measurement_id: str | None = None,
        *,
        scores: bool = False,
    ) -> None:
        super().__init__(parent, tr("Mail the form"), tr("Make a mail draft…"), label(HINT))
        self.setMinimumWidth(700)
        self._database, self._client, self._measurement_id = database, client, measurement_id
        self._mailing = Mailing(database, measurement_id, client.language)
        self._ready, self.said = "", ""
        first, days = self._dates()
        self.first_day = self.add_date(
            tr("First day"), first, tr("Empty: the client writes the dates")
        )
        self.days = QSpinBox(minimum=1, maximum=MOST_DAYS, value=days)
        self.form.addRow(tr("Days"), self.days)
        self.scores = QCheckBox(tr("Also ask for the questionnaire model's scores"))
        self.scores.setChecked(scores)
        self.form.addRow("", self.scores)
        self.to = self.add_line(tr("To"), client.email)
        self.message = QPlainTextEdit(tabChangesFocus=True)
        self.message.setMinimumHeight(170)
        self.form.addRow(tr("Message"), self.message)
        self.save = self._step(tr("Save the form…"), self._save)
        self.copy = self._step(tr("Copy the message"), self._copy)
        self.compose = self._step(tr("Open a mail to attach it to"), self._compose)
        self.form.addRow("", label(BY_HAND, "muted"))
        self.form.addRow("", row(self.save, self.copy, self.compose, None))
        self.done_so_far = label()
        self.form.addRow("", self.done_so_far)
        self.first_day.textChanged.connect(self._word)
        self.days.valueChanged.connect(self._word)
        self._word()

    def commit(self) -> None:
        letter = self._letter()
        path = self._write(tr("Save the mail draft"), letter.stem, ".eml", letter.as_draft())
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            raise InputError(
                phrase(
                    "The draft is saved, but no mail program opened it. "
                    "Save the form, and attach it to a mail of your own."
                )
            )

    def _dates(self) -> tuple[date, int]:
        for each in list_measurements(self._database, self._client.id):
            if each.id == self._measurement_id:
                ends = (each.period.start_s, each.period.end_s)
                first, last = (each.clock.local(at_s).date() for at_s in ends)
                return first, min((last - first).days + 1, MOST_DAYS)
        return date.today() + timedelta(days=1), USUAL_DAYS

    def _label(self) -> Label:
        text = self.first_day.text().strip()
        advice = phrase("Write the first day like {day}.", day=date.today())
        first = typed.day(text, advice) if text else None
        owners = self._client.id, self._measurement_id or ""
        return Label(self._client.name, first, self.days.value(), self.scores.isChecked(), *owners)

    def _word(self) -> None:
        """Follow the dates, in the lines that the coach has not changed."""
        with suppress(InputError):  # the date is still being typed
            ready = self._mailing.message(self._label())
            new = dict(zip(self._ready.splitlines(), ready.splitlines(), strict=False))
            lines = (new.get(line, line) for line in self.message.toPlainText().splitlines())
            self.message.setPlainText("\n".join(lines) if self._ready else ready)
            self._ready = ready

    def _letter(self) -> Letter:
        to, body = self.to.text().strip(), self.message.toPlainText()
        return self._mailing.letter(self._label(), to, body)

    def _step(self, text: str, action: Callable[[], None]) -> QPushButton:
        return button(text, partial(self._attempt, action))

    def _attempt(self, action: Callable[[], None]) -> None:
        self.problem.clear()
        try:
            with suppress(Cancelled):
                action()
        except RestwellError as error:
            self.problem.setText(translate(error))

    def _write(self, title: str, stem: str, ending: str, content: bytes) -> Path:
        if not (path := messages.file_to_save(self, title, stem, ending)):
            raise Cancelled
        path = messages.save(self, path, content)
        asks = self.scores.isChecked()
        forms.ensure_form(self._database, self._client, self._measurement_id, asks_scores=asks)
        self.said = tr("Saved {path}", path=path)
        self.done_so_far.setText(self.said)
        self._cancel.setText(tr("Close"))
        return path

    def _save(self) -> None:
        letter = self._letter()
        self._write(tr("Save the form"), letter.stem, ".pdf", letter.pdf)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.message.toPlainText())
        self.done_so_far.setText(tr("The message is copied."))

    def _compose(self) -> None:
        if not QDesktopServices.openUrl(QUrl.fromEncoded(self._letter().as_link().encode())):
            raise InputError(phrase("No mail program opened. Copy the message instead."))
        self.done_so_far.setText(tr("Remember to attach the saved form."))
