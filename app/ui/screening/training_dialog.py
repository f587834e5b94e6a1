"""Choose what to train, and train it."""

from collections.abc import Mapping

from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from analysis.messages import phrase
from analysis.screening.questionnaire.settings import TARGETS, Settings
from app.practice.training import Trained, train_on_folder, train_on_practice
from app.store.database import Database
from app.store.models import save_model
from app.text.language import tr, translate
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import Cancelled, Progress, wait_for
from app.ui.toolkit.widgets import label

HINT = phrase(
    "The model is tested on clients it never saw, and predicts only if it beats chance. Training "
    "takes minutes, or up to an hour with the longer inputs. It replaces the model of the same "
    "score and period."
)


class TrainingDialog(FormDialog):
    def __init__(self, parent: QWidget, database: Database, *, simulated: bool) -> None:
        super().__init__(
            parent, tr("Train a questionnaire model"), tr("Train"), label(HINT, "muted")
        )
        self._database, self._simulated = database, simulated
        self.trained: Trained | None = None
        self.source = self._choice(
            tr("Learn from"),
            {tr("This practice's measurements"): False, tr("A folder with a scores.csv…"): True},
        )
        self.target = self._choice(
            tr("Predict"), {target.label: key for key, target in TARGETS.items()}
        )
        self.period = self._choice(
            tr("Period"), {tr("Night, 00-08"): "night", tr("Day, 08-24"): "day"}
        )
        self.input = self._choice(
            tr("Input"),
            {
                phrase("12 measures"): "measures",
                tr("Spectrum"): "spectrum",
                tr("Successive differences"): "differences",
            },
        )
        self.length = self._choice(tr("Windows"), {phrase("5 minutes"): 5, phrase("2 minutes"): 2})
        self.pretrain = self._option(tr("Start from the day-or-night model"))
        self.hot_spot = self._option(tr("Hot spot: only the frequencies that predict well alone"))
        self.search = self._option(tr("Search for the best beat filter"))

    def commit(self) -> None:
        settings = Settings(
            target=self.target.currentData(),
            period=self.period.currentData(),
            input=self.input.currentData(),
            window_min=self.length.currentData(),
            pretrain=self.pretrain.isChecked(),
            hot_spot=self.hot_spot.isChecked(),
            search_filter=self.search.isChecked(),
        )
        folder = None
        if self.source.currentData():
            folder = messages.folder_to_open(self, tr("The folder to learn from"))
            if not folder:
                raise Cancelled

        def work(progress: Progress) -> Trained:
            if folder:
                return train_on_folder(folder, settings, progress)
            return train_on_practice(self._database, settings, progress, simulated=self._simulated)

        self.trained = wait_for(self, tr("Training the model"), work)
        save_model(self._database, self.trained.model)

    def _choice(self, title: str, choices: Mapping[str, object]) -> QComboBox:
        box = QComboBox()
        for text, value in choices.items():
            box.addItem(translate(text), value)
        self.form.addRow(translate(title), box)
        return box

    def _option(self, text: str) -> QCheckBox:
        box = QCheckBox(translate(text))
        self.form.addRow("", box)
        return box
