"""What can be done to the whole practice: its database, backups, the protocol and the texts."""

from datetime import datetime
from functools import partial

from analysis.messages import phrase
from analysis.protocol.parsing import default_text, parse_protocol
from app.practice.rescoring import with_protocol
from app.reports.letterhead import TEXTS
from app.store import checking, settings, transfer
from app.store.errors import DamageError
from app.store.worksheet import protocol_of
from app.system.output import write
from app.text.language import tr
from app.text.wording import default_texts, parse_wording
from app.ui.backups.folder import FolderDialog
from app.ui.backups.restore import ENDING, RestoreDialog
from app.ui.dialogs.database import DatabaseDialog
from app.ui.shell import Shell
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import wait_for
from devices.files.source import open_source

BACKUP_ENDING = ENDING


class PracticeActions:
    def __init__(self, window: Shell) -> None:
        self._window, self._desk = window, window.desk

    def back_up(self) -> None:
        self._desk.settle()
        stem = tr("Restwell backup {time:yyyy-MM-dd HHmm}", time=datetime.now())
        if path := messages.file_to_save(
            self._window.widget, tr("Back up the practice"), stem, BACKUP_ENDING
        ):
            wait_for(
                self._window.widget,
                tr("Backing up…"),
                partial(transfer.back_up, self._desk.database, path),
            )
            self._desk.said.emit(tr("Backed up to {path}. The file is not encrypted.", path=path))

    def restore(self, damage: DamageError | None = None) -> None:
        dialog = RestoreDialog(self._window.widget, self._desk.database, damage)
        if self._window.may_leave() and dialog.exec():
            self._desk.open(None)
            self._window.reload()
            self._window.back_up_if_due()
            messages.tell(self._window.widget, dialog.report)

    def choose_backup_folder(self) -> None:
        window = self._window
        if FolderDialog(window.widget, self._desk.database, window.backup_problem).exec():
            window.back_up_if_due()

    def check(self) -> None:
        database = self._desk.database
        try:
            work = partial(checking.require_whole, database, database.name)
            wait_for(self._window.widget, tr("Checking…"), work)
        except DamageError as damage:
            self.restore(damage)
        else:
            messages.tell(self._window.widget, tr("{name} is sound.", name=database.name))

    def choose_database(self) -> None:
        present = self._desk.database
        dialog = DatabaseDialog(self._window.widget, "" if present.path else present.name, present)
        if self._window.may_leave() and dialog.exec() and dialog.database:
            self._window.stop_server()
            self._desk.open(None)
            self._desk.database = dialog.database
            self._window.reload()
            present.close()
            self._window.back_up_if_due()
            self._desk.said.emit(tr("The practice is in {database}", database=dialog.database.name))

    def save_protocol(self) -> None:
        if path := messages.file_to_save(
            self._window.widget, tr("Save the protocol"), tr("protocol"), ".toml"
        ):
            write(path, settings.practice_protocol(self._desk.database))
            self._desk.said.emit(
                tr("Saved {path}. Edit it in a text editor, then load it.", path=path)
            )

    def load_protocol(self) -> None:
        if path := messages.file_to_open(self._window.widget, tr("Load a protocol"), "*.toml"):
            text = open_source(path).text
            parse_protocol(text, path.name)
            self._adopt(text)

    def use_default_protocol(self) -> None:
        self._adopt(default_text())

    def rescore(self) -> None:
        case = self._desk.case
        assert case
        text = settings.practice_protocol(self._desk.database)
        new, sheet = protocol_of(text), with_protocol(case.sheet, text)
        aside = len(sheet.unasked.keys() - case.sheet.unasked.keys())
        what = phrase(
            "Score by {protocol}, version {version}", protocol=new.name, version=new.version
        )
        if self._desk.edit(what, lambda _: sheet) and aside:
            self._desk.said.emit(
                tr(
                    "Answers set aside, since this protocol lacks their statements: {count}.",
                    count=aside,
                )
            )

    def save_texts(self) -> None:
        if path := messages.file_to_save(
            self._window.widget, tr("Save the texts"), tr("texts"), ".toml"
        ):
            write(path, settings.read_setting(self._desk.database, TEXTS) or default_texts())
            self._desk.said.emit(
                tr("Saved {path}. Edit it in a text editor, then load it.", path=path)
            )

    def load_texts(self) -> None:
        if path := messages.file_to_open(self._window.widget, tr("Load texts"), "*.toml"):
            text = open_source(path).text
            parse_wording(text, path.name)
            self.adopt_texts(text)

    def adopt_texts(self, text: str) -> None:
        settings.write_settings(self._desk.database, {TEXTS: text})
        self._desk.changed.emit()
        self._desk.said.emit(tr("New reports will use these texts."))

    def _adopt(self, text: str) -> None:
        settings.write_settings(self._desk.database, {settings.PROTOCOL: text})
        messages.tell(
            self._window.widget,
            tr(
                "New measurements will be scored by {protocol}. Earlier ones keep their "
                "protocol until you choose Protocol > Score this measurement by it.",
                protocol=protocol_of(text).name,
            ),
        )
