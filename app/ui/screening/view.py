"""The clinician's five screens, each with its evidence."""

from functools import partial

from analysis.assessment import Assessment
from analysis.errors import RestwellError
from analysis.messages import message_of, phrase
from analysis.screening.screen import screen
from app.practice.learning import learned_for
from app.practice.open_measurement import OpenMeasurement
from app.reports.plain.screens import screens_in_plain_words
from app.reports.screening import texts
from app.store.database import Database
from app.store.measurements import StoredMeasurement
from app.text.language import tr, translate
from app.ui.screening.apnoea import ApnoeaCard
from app.ui.screening.canvas import forget_plots
from app.ui.screening.parts import Findings, ShownScreening
from app.ui.screening.pattern import PatternCard
from app.ui.screening.questionnaire import QuestionnaireCard
from app.ui.screening.resting import RestingCard
from app.ui.screening.rhythm import RhythmCard
from app.ui.toolkit.fold import Fold
from app.ui.toolkit.spoken import Spoken
from app.ui.toolkit.tasks import LatestTask
from app.ui.toolkit.widgets import card, column, label, scrolling
from app.ui.workspace import MeasurementView, Workspace

FOLDS = (
    phrase("The heart rate at rest, and its limits"),
    phrase("The evenness of the heartbeat"),
    phrase("Signs of sleep apnoea"),
    phrase("The course of a day, and your rating of the stress"),
    phrase("Questionnaire scores, and what is predicted of them"),
)


class ScreeningView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.shown: ShownScreening | None = None
        self.verdict = Findings()
        self.resting, self.rhythm = RestingCard(desk), RhythmCard(desk)
        self.pattern, self.questionnaire = PatternCard(desk), QuestionnaireCard(desk)
        self.apnoea = ApnoeaCard(desk)
        self._cards = self.resting, self.rhythm, self.apnoea, self.pattern, self.questionnaire
        self.spoken = Spoken()
        self.folds = tuple(map(Fold, FOLDS, self._cards))
        self._scope = label(texts.NO_DIAGNOSIS, "muted")
        summary = card(tr("For you"), self.verdict, self._scope)
        self.page = scrolling(column(self.spoken, summary, *self.folds, None))
        self.setLayout(column(self.page))
        self._work = LatestTask(self)
        self._work.done.connect(self._show)
        for each in self._cards:
            each.stored_something.connect(self._on_change)
        desk.opened.connect(self._forget)
        self._forget()

    def refresh(self, case: OpenMeasurement) -> None:
        self._work.request(partial(_work_out, case.database, case.stored, case.assessment))

    def _forget(self) -> None:
        """One client's findings must never stand under another's name, however briefly."""
        self._work.drop()
        self.shown = None
        self.verdict.show_findings([(tr("Screening…"), ())])
        self.spoken.say([])
        for each in (self.spoken, *self.folds):
            each.hide()
        for screening_card in self._cards:
            screening_card.drop_results()
        forget_plots(self)

    def _show(self, shown: ShownScreening) -> None:
        if not self.desk.case or shown.assessment is not self.desk.case.assessment:
            return
        told = self.desk.as_told(shown.assessment)
        self.shown, screening = shown, screen(told)
        self.verdict.clear()
        notes = (note for note in screening.notes if not texts.is_working(note))
        lines = (*screening.reasons_to_refer, *notes, *screening.unscreened)
        self.verdict.add_finding(
            texts.headline(screening), lines, "alarm" if screening.refer else "strong"
        )
        scope = texts.RATES_NO_DIAGNOSIS if told.rates_alone else texts.NO_DIAGNOSIS
        self._scope.setText(translate(scope))
        need_beats = (self.rhythm, self.apnoea, self.questionnaire) if told.rates_alone else ()
        for each, fold in zip(self._cards, self.folds, strict=True):
            if each not in need_beats:
                each.show_results(shown)
            fold.setVisible(each not in need_beats)
        self.spoken.say(screens_in_plain_words(told), referred=screening.refer)
        self.spoken.show()


def _work_out(
    database: Database, stored: StoredMeasurement, assessment: Assessment
) -> ShownScreening:
    screening = screen(assessment)
    try:
        return ShownScreening(
            stored, assessment, screening, learned_for(database, stored, assessment)
        )
    except RestwellError as error:
        return ShownScreening(stored, assessment, screening, None, message_of(error))
