"""What the client says: the questionnaire, the diary and their health."""

from analysis.person.profile import LIMITS
from app.practice.open_measurement import OpenMeasurement
from app.practice.receiving import overruled
from app.text.wording import default_wording
from app.ui.toolkit.widgets import card, column, label, scrolling
from app.ui.views.diary import HINT, DiaryTable
from app.ui.views.health import HealthForm
from app.ui.views.statements import Statements
from app.ui.workspace import MeasurementView, Workspace

SCALE_HINT = (
    "From 1 (fully disagree) to 5 (fully agree). A contradiction does not go with what was "
    "measured; a talking point misses the recommendation."
)
UNASKED = "These answers were given to statements that this protocol lacks, so they do not count:"
NO_DAYS = "The diary needs a day with a night. Draw the night in the Sleep lane under Review."


class QuestionnaireView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.statements, self.diary = Statements(desk), DiaryTable(desk)
        self.health, self._hint = HealthForm(desk), label(kind="muted")
        self.from_link, self.unasked = label(), label(kind="muted")
        self._link_card = card("From the client's link", self.from_link)
        cards = column(
            self._link_card,
            card("Questionnaire", label(SCALE_HINT, "muted"), self.statements, self.unasked),
            card("Diary", self._hint, self.diary),
            card("Health at the time", self.health),
            None,
        )
        self.setLayout(column(scrolling(cards)))

    def refresh(self, case: OpenMeasurement) -> None:
        assessment = case.assessment
        self.statements.show_assessment(assessment)
        aside = (f"“{text}”: {answer} of 5" for text, answer in case.sheet.unasked.items())
        self.unasked.setText("\n".join((UNASKED, *aside)))
        self.unasked.setVisible(bool(case.sheet.unasked))
        self.diary.show_assessment(assessment)
        self.diary.setVisible(bool(assessment.days))
        self._hint.setText(HINT if assessment.days else NO_DAYS)
        self.health.show_profile(assessment.inputs.profile)
        said = "; ".join(_said(key, value) for key, value in overruled(case.sheet).items())
        differences = f" Your own entries stand where the client said that {said}." if said else ""
        self.from_link.setText(f"The client's answers are included below.{differences}")
        self._link_card.setVisible(bool(case.sheet.received))

    def go_to(self, statement: int) -> None:
        choices = self.statements.choices[statement - 1]
        next((choice for choice in choices if choice.isChecked()), choices[0]).setFocus()


def _said(key: str, value: object) -> str:
    name, _, _, unit = LIMITS.get(key, (key, 0, 0, ""))
    shown = default_wording().number(value) if isinstance(value, bool) else value
    return f"{name.lower()} is {f'{shown:g}' if isinstance(shown, float) else shown}{unit}"
