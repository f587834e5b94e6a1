"""New clients from a list of names, seen in a table before they are made."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from analysis.errors import RestwellError
from analysis.messages import phrase
from app.practice.enrolling import Candidate, candidates_of, enrol
from app.practice.name_list import Further, NameList, read_names, text_of
from app.practice.namesakes import Register, described, namesake_warning
from app.practice.reading import Request
from app.store import forms
from app.store.database import Database
from app.store.names import list_names
from app.text import typed
from app.text.language import tr, tr_n, translate
from app.ui.dialogs.lacking import asking
from app.ui.dialogs.link_list import LinkListDialog
from app.ui.dialogs.ticked_table import Line, TickedTable
from app.ui.links.web_address import WebAddressDialog, web_address
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import Cancelled, wait_for
from app.ui.toolkit.widgets import button, column, label, named, row

HEADER = (
    *(phrase("Take"), phrase("Line"), phrase("Name or code"), phrase("Year of birth")),
    *(phrase("Sex"), phrase("Email"), phrase("Group"), phrase("Language"), phrase("Notes")),
)
HINT = phrase(
    "Paste or type one person to a line: the name, and if you like the year of birth, sex, email "
    "and group. Cells copied from a spreadsheet work too."
)
FURTHER = {
    Further.NAME: phrase("The words after a name are a part of it"),
    Further.GROUP: phrase("The words after a name are the group"),
    Further.NOTHING: phrase("The words after a name are left out"),
}
SEXES = {None: "", "female": phrase("Female"), "male": phrase("Male")}
TYPING_MS = 200


class NameListDialog(QDialog):
    """`added` counts the new clients, also where the coach then cancels."""

    def __init__(self, parent: QWidget, database: Database) -> None:
        super().__init__(parent)
        self.setWindowTitle(title := tr("New clients from a list"))
        self.resize(1180, 620)
        self._database, self._register = database, Register(list_names(database))
        self.candidates: list[Candidate] = []
        self.added = 0
        self.text = named(QPlainTextEdit(tabChangesFocus=True), phrase("The list"))
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setFixedHeight(110)
        self.open_file = button(tr("Open a file…"), partial(messages.attempt, self, self._open))
        self.further = QComboBox(placeholderText=tr("What are the words after a name?"))
        for kind, text in FURTHER.items():
            self.further.addItem(translate(text), kind)
        self.remark = label(kind="muted")
        self.table = named(TickedTable(HEADER), title)
        self.other = button(tr("This is another person"), self._set_apart)
        self.pdf_forms = QCheckBox(tr("Save a PDF form for each"))
        self.pdf_forms.setToolTip(tr("In one folder, with a mail draft for each who has an email."))
        self.scores = QCheckBox(tr("Ask for scores too"))
        self.invite = QCheckBox(tr("Make a link for each"))
        self.days = named(QLineEdit(str(forms.DEFAULT_DAYS)), phrase("Valid for, days"))
        self.days.setFixedWidth(56)
        self._days_name = label(self.days.accessibleName(), wrap=False)
        self.set_address = button("", self._set_address)
        self._base_url = ""
        self.problem = label(kind="alarm")
        self.ok = button("", self._take, "primary")
        self._typing = QTimer(self, singleShot=True, interval=TYPING_MS)
        self._lay_out(title)
        self._typing.timeout.connect(self._read)
        self.text.textChanged.connect(self._typing.start)
        self.further.currentIndexChanged.connect(self._read)
        self.table.ticked.connect(self._tick)
        self.table.itemSelectionChanged.connect(self._show_buttons)
        self.table.cellClicked.connect(self._go_to_line)
        for way in (self.invite, self.pdf_forms):
            way.toggled.connect(self._show_buttons)
        self._show_address()
        self._read()

    def _lay_out(self, title: str) -> None:
        below = row(self.open_file, self.further, self.remark, self.other)
        below.setStretch(2, 1)
        last = row(self.problem, button(tr("Cancel"), self.reject), self.ok)
        last.setStretch(0, 1)
        ways = (self.pdf_forms, self.invite, self._days_name, self.days, self.scores)
        links = row(*ways, None, self.set_address, spacing=12)
        self.setLayout(
            column(
                label(title, "title"),
                label(HINT),
                self.text,
                below,
                self.table,
                links,
                last,
                margin=20,
            )
        )

    def _set_address(self) -> None:
        if WebAddressDialog(self, self._database).exec():
            self._show_address()

    def _show_address(self) -> None:
        """Links are offered only where they can work."""
        self._base_url = web_address(self._database)
        self.invite.setChecked(is_set := bool(self._base_url))
        for part in (self.invite, self._days_name, self.days):
            part.setVisible(is_set)
        self.set_address.setText(
            tr("Change the address…") if is_set else tr("Set a web address, to send links…")
        )

    def _open(self) -> None:
        kinds = tr("Lists") + " (*.csv *.xlsx *.txt *.tsv)"
        if path := messages.file_to_open(self, tr("Open a list of names"), kinds):
            _, text = asking(self, Request((path,)), lambda asked, _: text_of(path, asked.choices))
            self.text.setPlainText(text)
            self._read()

    def _read(self) -> None:
        """What the coach decided of a person stays while other lines are mended."""
        self._typing.stop()
        self.problem.clear()
        answer = self.further.currentData()
        try:
            names = read_names(self.text.toPlainText(), Further(answer) if answer else None)
        except RestwellError as error:
            names = NameList()
            self.problem.setText(translate(error))
        left = {_identity(each) for each in self.candidates if each.may_take and not each.take}
        self.candidates = candidates_of(names.people, self._register)
        for each in self.candidates:
            each.take &= _identity(each) not in left
        self.further.setVisible(names.has_further)
        self.remark.setText(translate(names.remark))
        self._show()

    def _show(self) -> None:
        self.table.show_lines([_line(each) for each in self.candidates])
        self._show_buttons()

    def _show_buttons(self) -> None:
        taken = [each for each in self.candidates if each.take]
        inviting = self.invite.isChecked() or self.pdf_forms.isChecked()
        self.days.setEnabled(self.invite.isChecked())
        self.scores.setEnabled(inviting)
        if inviting and any(each.namesakes for each in taken):
            count, text = (
                len(taken),
                tr_n("Invite {count} client", "Invite {count} clients", len(taken)),
            )
        else:
            count = sum(not each.namesakes for each in taken)
            text = tr_n("Add {count} client", "Add {count} clients", count)
        self.ok.setText(text)
        self.ok.setEnabled(bool(count))
        self.other.setEnabled(bool(self._alike()))

    def _alike(self) -> list[Candidate]:
        chosen = (self.candidates[n] for n in self.table.chosen if n < len(self.candidates))
        return [each for each in chosen if (each.namesakes or each.repeats) and not each.done]

    def _go_to_line(self, index: int) -> None:
        """A faulty line is mended in the text."""
        line = self.text.document().findBlockByNumber(self.candidates[index].person.line - 1)
        (cursor := QTextCursor(line)).select(QTextCursor.SelectionType.LineUnderCursor)
        self.text.setTextCursor(cursor)

    def _tick(self, index: int, taken: bool) -> None:
        self.candidates[index].take = taken
        self._show_buttons()

    def _set_apart(self) -> None:
        for each in self._alike():
            each.set_apart()
        self._show()

    def _take(self) -> None:
        if self._typing.isActive():  # the table is not yet that of the text
            self._read()
            return
        taken = [each for each in self.candidates if each.take]
        self.problem.clear()
        try:
            with suppress(Cancelled):
                terms, folder, scores = self._link_terms(), self._folder(), self.scores.isChecked()
                work = partial(enrol, self._database, taken, *terms, folder=folder, scores=scores)
                wait_for(self, tr("Saving…"), work)
        except RestwellError as error:
            self.problem.setText(translate(error))
        self.added += sum(each.done and not each.namesakes for each in taken)
        self._register = Register(list_names(self._database))
        self._show()
        if links := [(each.person.client, each.link) for each in taken if each.link]:
            LinkListDialog(self, links).exec()
        if all(each.done for each in taken):
            self.accept()

    def _link_terms(self) -> tuple[str | None, float]:
        if not self.invite.isChecked():
            return None, 0
        return self._base_url, typed.number(self.days.text(), phrase("The number of days")) or 0

    def _folder(self) -> Path | None:
        if not self.pdf_forms.isChecked():
            return None
        if folder := messages.folder_to_save_in(self, tr("Save the forms in")):
            return folder
        raise Cancelled


def _identity(candidate: Candidate) -> tuple[str, int | None]:
    return candidate.person.client.name, candidate.person.client.birth_year


def _line(of: Candidate) -> Line:
    client, note = of.person.client, of.person.problem or of.person.doubt
    if of.done:
        note = phrase("Done.")
    elif of.repeats:
        note = phrase("Line {number} has the same name.", number=of.repeats)
    elif of.namesakes:
        note = namesake_warning(of.namesakes)
        if of.may_take:
            note = phrase("Already here: {name}. Tick to invite.", name=described(of.namesakes[0]))
    details = (str(client.birth_year or ""), SEXES[client.sex], client.email, client.group_name)
    cells = ("", str(of.person.line), client.name, *details, client.language, note)
    return Line(cells, of.take if of.may_take else None, not of.done)
