"""What can be done to the practice's protocol and texts."""

from analysis.protocol.parsing import default_text, parse_protocol
from app.practice.drafting.draft import Draft, Files
from app.practice.drafting.stored import InUse
from app.reports.letterhead import TEXTS
from app.store import settings
from app.text.language import tr
from app.text.wording import default_texts, parse_wording
from app.ui.protocol.saving import SaveDialog, score_open
from app.ui.shell import Shell
from app.ui.toolkit import messages
from devices.files.source import open_source


class ProtocolActions:
    def __init__(self, window: Shell) -> None:
        self._window, self._desk = window, window.desk

    def edit(self) -> None:
        from app.ui.protocol.editor import ProtocolEditor  # slow to import, and seldom opened

        self._desk.settle()
        editor = ProtocolEditor(self._window)
        editor.exec()
        editor.deleteLater()

    def save_protocol(self) -> None:
        if path := messages.file_to_save(
            self._window.widget, tr("Save the protocol"), tr("protocol"), ".toml"
        ):
            text = settings.practice_protocol(self._desk.database)
            path = messages.save(self._window.widget, path, text)
            self._desk.said.emit(tr("Saved {path}.", path=path))

    def load_protocol(self) -> None:
        if path := messages.file_to_open(self._window.widget, tr("Load a protocol"), "*.toml"):
            text = open_source(path).text
            parse_protocol(text, path.name)
            self._adopt(text)

    def use_default_protocol(self) -> None:
        self._adopt(default_text())

    def rescore(self) -> None:
        score_open(self._window, settings.practice_protocol(self._desk.database))

    def rescore_all(self) -> None:
        self._adopt(settings.practice_protocol(self._desk.database))

    def save_texts(self) -> None:
        if path := messages.file_to_save(
            self._window.widget, tr("Save the texts"), tr("texts"), ".toml"
        ):
            text = settings.read_setting(self._desk.database, TEXTS) or default_texts()
            path = messages.save(self._window.widget, path, text)
            self._desk.said.emit(tr("Saved {path}.", path=path))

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
        self._desk.settle()
        read = InUse.of(self._desk.database)
        dialog = SaveDialog(
            self._window.widget, self._window, Draft(Files(text, read.files.texts)), read
        )
        dialog.exec()
        dialog.deleteLater()
