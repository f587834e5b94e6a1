"""The card of the questionnaire model: its predictions, and the client's scores over time."""

from functools import partial

from app.reports.screening import learned_texts, plots
from app.store.scores import ScoreForm, remove_score_form
from app.text.language import tr, tr_n, translate
from app.ui.screening.canvas import Canvas
from app.ui.screening.parts import Findings, ScreeningCard, choosable_table, show_table
from app.ui.screening.scores_dialog import ScoresDialog
from app.ui.screening.training_dialog import TrainingDialog
from app.ui.toolkit import messages
from app.ui.toolkit.widgets import button, card, column, label, row
from app.ui.workspace import Workspace

MOST_SKIPPED_NAMED = 5


class QuestionnaireCard(ScreeningCard):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.predictions = Findings()
        self.sheets = choosable_table(tr("The client's scores"), stretch=1)
        self.add = button(tr("Enter scores…"), partial(self.attempt, self._add))
        self.change = button(tr("Change…"), partial(self.attempt, self._change))
        self.remove = button(tr("Remove…"), partial(self.attempt, self._remove))
        self.train = button(tr("Train a model…"), partial(self.attempt, self._train))
        buttons = row(self.add, self.change, self.remove, None, self.train)
        self.setLayout(
            column(card(tr("The questionnaire model"), self.predictions, self.sheets, buttons))
        )

    def fill(self) -> None:
        assessment, learned = self.shown.assessment, self.shown.learned
        sheets = learned.sheets if learned else ()
        show_table(self.sheets, rows := learned_texts.score_forms_table(sheets))
        for number, (_, scores) in enumerate(rows[1:]):
            self.sheets.cell(number, 1).setToolTip(scores.replace(" · ", "\n"))
        self.sheets.selectRow(len(sheets) - 1)
        for each in (self.change, self.remove):
            each.setEnabled(bool(sheets))
        self.predictions.clear()
        if learned is None:
            self.predictions.add(label(self.shown.problem, "alarm"))
            return
        for prediction in learned.predictions:
            lines = learned_texts.prediction_lines(prediction, learned)
            self.predictions.add_finding(learned_texts.prediction_title(prediction), lines)
            if prediction.high is not None:
                self.predictions.add(
                    canvas := Canvas(tr("The model's output for each window"), 130)
                )
                canvas.show_plot(partial(plots.window_outputs, assessment, prediction))
        for problem in learned.problems:
            self.predictions.add(label(problem, "alarm"))
        if not learned.predictions:
            self.predictions.add(label(learned_texts.NO_MODEL))
        elif assessment.simulated:
            self.predictions.add(label(learned_texts.SIMULATED, "alarm"))

    def _chosen(self) -> ScoreForm:
        assert self.shown.learned
        return self.shown.learned.sheets[self.sheets.currentRow()]

    def _add(self) -> None:
        assessment = self.shown.assessment
        day = assessment.clock.local(assessment.span.end_s).date()
        sheet = ScoreForm(self.shown.stored.client_id, day, {})
        ScoresDialog(self, self.desk.database, sheet).exec()

    def _change(self) -> None:
        ScoresDialog(self, self.desk.database, self._chosen()).exec()

    def _remove(self) -> None:
        sheet = self._chosen()
        if messages.confirm(self, tr("Remove the scores of {day}?", day=sheet.day), tr("Remove")):
            remove_score_form(self.desk.database, sheet)

    def _train(self) -> None:
        dialog = TrainingDialog(self, self.desk.database, simulated=self.shown.assessment.simulated)
        if dialog.exec() and (trained := dialog.trained):
            skipped = [translate(reason) for reason in trained.skipped[:MOST_SKIPPED_NAMED]]
            if more := len(trained.skipped) - len(skipped):
                skipped.append(
                    tr_n("{count} more was skipped.", "{count} more were skipped.", more)
                )
            messages.tell(
                self, "\n\n".join([*learned_texts.card_lines(trained.model.card), *skipped])
            )
