"""The protocol editor: its sections, its faults, undo, and the way out."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QLineEdit,
    QListWidget,
    QMenu,
    QPushButton,
    QStackedWidget,
)

from analysis.errors import InputError
from analysis.protocol.parsing import default_text, parse_protocol
from app.practice.drafting.draft import Draft, Files, Keys, values_of
from app.practice.drafting.faults import Faults, faults_of
from app.practice.drafting.naming import name_faults
from app.practice.drafting.stored import InUse
from app.text.language import tr, tr_n, translate
from app.ui.protocol import terms
from app.ui.protocol.effect import EffectPanel
from app.ui.protocol.page import Page, mark
from app.ui.protocol.pages.general import ContextsPage, GeneralPage
from app.ui.protocol.pages.matrix import MatrixPage
from app.ui.protocol.pages.reliability import GuardsPage, ReliabilityPage
from app.ui.protocol.pages.statements import StatementsPage
from app.ui.protocol.pages.states import StatesPage
from app.ui.protocol.pages.texts import TextsPage
from app.ui.protocol.pages.variables import VariablesPage
from app.ui.protocol.saving import SaveDialog, store
from app.ui.shell import Shell
from app.ui.toolkit import messages
from app.ui.toolkit.widgets import OneLine, button, column, label, named, panel, row
from devices.files.source import open_source

SIZE_PX = (1260, 670)
SECTIONS_PX = 128
PAGES = (
    MatrixPage,
    VariablesPage,
    StatesPage,
    ReliabilityPage,
    GuardsPage,
    StatementsPage,
    ContextsPage,
    TextsPage,
    GeneralPage,
)
Key = QKeySequence.StandardKey


class ProtocolEditor(QDialog):
    def __init__(self, window: Shell) -> None:
        super().__init__(window.widget)
        self._window, self._read = window, InUse.of(window.desk.database)
        self._seen = self._read
        self.draft = Draft(self._read.files)
        self.faults: Faults = {}
        self.pages: list[Page] = [page(self.draft) for page in PAGES]
        self.effect = EffectPanel(window.desk.case)
        self.sections, self._stack = named(QListWidget(), tr("Sections")), QStackedWidget()
        self.sections.setFixedWidth(SECTIONS_PX)
        self.sections.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for page in self.pages:
            self.sections.addItem(translate(page.title))
            self._stack.addWidget(page)
        self._name, self.problem = OneLine("title"), OneLine("alarm")
        self.unproven = label(
            tr(
                "Scoring without a night is not validated: its lights have been compared with no "
                "outcome. Enter each client's resting heart rate, or no day is green."
            ),
            "badge",
        )
        self.show_fault = button(tr("Show"), self._go_to_fault)
        self.undo, self.redo = button(tr("Undo"), self._undo), button(tr("Redo"), self._redo)
        self.save = button(tr("Save…"), partial(messages.attempt, self, self._save), "primary")
        self._lay_out()
        for key, press in (
            (Key.Undo, self._undo),
            (Key.Redo, self._redo),
            (Key.Save, self.save.click),
        ):
            QShortcut(key, self).activated.connect(press)
        self.draft.listeners.append(self._on_change)
        self.effect.tried.connect(self._show_trial)
        self.finished.connect(self.effect.stop)
        self.sections.currentRowChanged.connect(self._turn)
        self.sections.setCurrentRow(0)
        self._on_change(whole=False)

    @property
    def page(self) -> Page:
        return self.pages[self.sections.currentRow()]

    def go_to(self, keys: Keys) -> None:
        self.sections.setCurrentRow(self.pages.index(self._owner(keys)))
        self.page.go_to(keys)

    def reject(self) -> None:
        self._settle()
        if self.draft.values == values_of(self._read.files) or messages.confirm(
            self,
            tr("Your changes are not saved. Close the editor and lose them?"),
            tr("Discard them"),
        ):
            super().reject()

    def _lay_out(self) -> None:
        self.setWindowTitle(tr("Protocol editor"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.start, menu = QPushButton(tr("Start from"), autoDefault=False), QMenu(self)
        for title, start in (
            (tr("The practice's"), self._start_from_practice),
            (tr("Restwell's default"), partial(self._start_from, default_text())),
            (
                tr("Working day, without a night (not validated)"),
                partial(self._start_from, default_text(night=False)),
            ),
            (tr("The open measurement's"), self._start_from_measurement),
            (tr("A file…"), self._start_from_file),
        ):
            menu.addAction(title, partial(messages.attempt, self, start))
        menu.actions()[3].setEnabled(self._window.desk.case is not None)
        self.start.setMenu(menu)
        self.export = button(tr("Export…"), partial(messages.attempt, self, self._export))
        top = row(self._name, self.start, self.export, self.undo, self.redo)
        body = row(self.sections, panel(column(self._stack, margin=10), "card"), self.effect)
        foot = row(self.show_fault, self.problem, button(tr("Close"), self.reject), self.save)
        for line, wide in ((top, 0), (body, 1), (foot, 1)):
            line.setStretch(wide, 1)
        whole = column(top, self.unproven, body, foot, margin=10)
        whole.setStretch(2, 1)
        self.setLayout(whole)
        self.resize(QSize(*SIZE_PX).boundedTo(self.screen().availableSize()))

    def _turn(self) -> None:
        self._stack.setCurrentWidget(self.page)
        self.page.faults, self.page.trial = self.faults, self.effect.trial
        self.page.rebuild()

    def _on_change(self, whole: bool) -> None:
        self.faults = faults = faults_of(self.draft)
        if whole:
            self._turn()
        else:
            self.page.show_faults(faults)
        for index, page in enumerate(self.pages):
            mark(self.sections.item(index), page.title, faulty=any(map(page.owns, faults)))
        self.problem.setText(self._about_faults())
        self.show_fault.setVisible(bool(faults))
        self.undo.setEnabled(bool(self.draft.undoable))
        self.redo.setEnabled(bool(self.draft.redoable))
        self.unproven.setVisible(not self.draft.night)
        values = self.draft.values
        title = tr(
            "{name}, version {version}",
            name=terms.shown_text(values["name"]),
            version=values["version"],
        )
        edited = values != values_of(self.draft.source)
        self._name.setText(tr("{title} (edited)", title=title) if edited else title)
        self.effect.show_protocol(None if faults else self.draft.protocol())

    def _about_faults(self) -> str:
        for keys, fault in self.faults.items():
            return tr_n(
                "{count} fault blocks saving. {section}: {fault}",
                "{count} faults block saving. {section}: {fault}",
                len(self.faults),
                section=self._owner(keys).title,
                fault=fault,
            )
        return ""

    def _owner(self, keys: Keys) -> Page:
        return next((page for page in (self.page, *self.pages) if page.owns(keys)), self.page)

    def _show_trial(self) -> None:
        self.page.trial = self.effect.trial
        for follow in self.page.form.followers:
            follow()

    def _go_to_fault(self) -> None:
        self.go_to(next(iter(self.faults)))

    def _settle(self) -> None:
        """Have a cell hand in what is being typed in it."""
        if isinstance(QApplication.focusWidget(), QLineEdit):
            self.sections.setFocus()

    def _undo(self) -> None:
        self._settle()
        self.go_to(self.draft.undo())

    def _redo(self) -> None:
        self._settle()
        self.go_to(self.draft.redo())

    def _start_from(self, protocol: str) -> None:
        self.draft.start_from(Files(protocol, self.draft.source.texts), keep_texts=True)

    def _start_from_practice(self) -> None:
        self._seen = InUse.of(self._window.desk.database)
        self.draft.start_from(self._seen.files)

    def _start_from_measurement(self) -> None:
        assert self._window.desk.case
        self._start_from(self._window.desk.case.sheet.protocol)

    def _start_from_file(self) -> None:
        if path := messages.file_to_open(self, tr("Load a protocol"), "*.toml"):
            text = open_source(path).text
            parse_protocol(text, path.name)
            self._start_from(text)

    def _is_sound(self) -> bool:
        self._settle()
        if self.faults:
            self._go_to_fault()
        return not self.faults

    def _export(self) -> None:
        if not self._is_sound():
            return
        if fault := name_faults(self.draft.values, self._read.files.protocol).get(("name",)):
            self.go_to(("name",))
            raise InputError(fault)
        if path := messages.file_to_save(self, tr("Save the protocol"), tr("protocol"), ".toml"):
            messages.save(self, path, self.draft.files().protocol)

    def _save(self) -> None:
        if not self._is_sound():
            return
        # A colleague's work is replaced unasked only by a draft that was made from it.
        read = self._seen if self.draft.source == self._seen.files else self._read
        files = self.draft.files()
        if files.protocol == read.files.protocol:
            store(self, self._window, read, files)
            if files.texts != read.files.texts:
                self._window.desk.changed.emit()
                self._window.desk.said.emit(tr("New reports will use these texts."))
            self.accept()
        elif (dialog := SaveDialog(self, self._window, self.draft, read)).exec():
            self.accept()
        else:
            dialog.deleteLater()
