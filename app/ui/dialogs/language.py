"""Choose a language, and correct a translation or add one."""

from PySide6.QtWidgets import QComboBox, QDialog, QWidget

from analysis.messages import phrase
from app.reports.letterhead import practice_words
from app.store.database import Database
from app.store.settings import parsed_practice_protocol
from app.text import languages
from app.text.language import coach_language, tr, tr_n
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import wait_for
from app.ui.toolkit.widgets import button, column, label, named, row

UNREVIEWED = phrase(
    "German, Finnish and Spanish were translated by a language model. No native clinician has "
    "reviewed them, so read a report before you first hand one over."
)
HOW = phrase(
    "To correct a text, save the language's file, edit it in Poedit or any text editor, and load "
    "it here. Keep what stands in curly brackets. The file begins with your practice's own texts, "
    "so that you can translate those too. To add a language, type its code, such as sv."
)
AS_THE_COACH = phrase("As the coach's")


def language_choices(also: str = "") -> dict[str, str]:
    """Return titles by code. `also` may be one that only a colleague's computer has."""
    codes = filter(None, (*languages.available(), also))
    return {"": AS_THE_COACH} | {code: languages.name_of(code) for code in codes}


class LanguageBox(QComboBox):
    """The language of a reader."""

    def __init__(self, code: str = "") -> None:
        super().__init__()
        self.show_code(code)

    @property
    def code(self) -> str:
        return str(self.currentData())

    def show_code(self, code: str) -> None:
        self.clear()
        for each, title in language_choices(code).items():
            self.addItem(coach_language().say(title), each)
        self.setCurrentIndex(self.findData(code))


class TranslationsDialog(QDialog):
    """`loaded` has the codes of the languages that were changed."""

    def __init__(self, parent: QWidget, database: Database) -> None:
        super().__init__(parent)
        self.setWindowTitle(title := tr("Correct or add a language"))
        self.setMinimumWidth(640)
        self._database = database
        self.loaded: list[str] = []
        self.language = named(QComboBox(editable=True), tr("Language"))
        self.language.addItems([languages.name_of(code) for code in languages.available()])
        self.language.setCurrentText(languages.name_of(coach_language().code))
        self.save = button(tr("Save a file to edit…"), lambda: messages.attempt(self, self._save))
        self.load = button(tr("Load an edited file…"), lambda: messages.attempt(self, self._load))
        self.said = label()
        self.setLayout(
            column(
                label(title, "title"),
                label(UNREVIEWED, "notice"),
                label(HOW),
                row(self.language, self.save, self.load),
                self.said,
                None,
                row(None, button(tr("Close"), self.reject, "primary")),
                spacing=12,
                margin=20,
            )
        )

    def _save(self) -> None:
        from app.text.corrections import file_to_edit

        typed = self.language.currentText()
        names = {languages.name_of(code): code for code in languages.available()}
        code = names.get(typed) or languages.tidy(typed) or typed
        own = practice_words(self._database), parsed_practice_protocol(self._database)
        content = wait_for(self, tr("Saving…"), lambda _: file_to_edit(code, *own), abandon=True)
        if path := messages.file_to_save(self, tr("Save a file to edit"), code, ".po"):
            path = messages.save(self, path, content)
            self._say(tr("Saved {path}", path=path))

    def _load(self) -> None:
        from app.reports.pdf.style import missing_letters
        from app.text.corrections import take_in

        kinds = tr("Translations") + " (*.po)"
        if not (path := messages.file_to_open(self, tr("Load an edited file"), kinds)):
            return
        file, target = wait_for(self, tr("Checking…"), lambda _: take_in(path))
        self.loaded.append(file.code)
        said = tr_n(
            "{language} now has {count} text of your own, in {path}",
            "{language} now has {count} texts of your own, in {path}",
            len(file.entries),
            language=languages.name_of(file.code),
            path=target,
        )
        if lacking := missing_letters("".join("".join(entry[2]) for entry in file.entries)):
            said += "\n" + tr(
                "The report's font cannot print these: {letters}", letters=lacking[:20]
            )
        self._say(said)

    def _say(self, text: str) -> None:
        self.said.setText(text)
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
