"""The reason for each result."""

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QComboBox, QGridLayout

from analysis.assessment import Assessment, Day
from analysis.days.names import YES_OR_NO, with_answers
from analysis.explanation.improvement import JUST_PAST, smallest_improvement
from analysis.explanation.stability import MARKER_SHIFT_MIN, RESTING_SHIFT_BPM, Stability, stability
from analysis.protocol.model import Light
from analysis.scoring.matrix import has_usable_night
from app.practice.open_measurement import OpenMeasurement
from app.text.wording import default_wording
from app.ui import phrases
from app.ui.toolkit.lights import light_icon
from app.ui.toolkit.tables import TextTable
from app.ui.toolkit.tasks import LatestTask
from app.ui.toolkit.widgets import OneLine, card, column, label, named, row, scrolling
from app.ui.views.guards import GuardsPart
from app.ui.views.matrix import MatrixTable
from app.ui.workspace import MeasurementView, Workspace


class WhyView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.day = named(
            QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents), "Day"
        )
        self.day.activated.connect(self._show_day)
        self.verdict = OneLine("verdict")
        self.matches, self.sum, self.matrix = TextTable(), TextTable(), MatrixTable()
        self.against, self.reasons, self.firmness = label(), label(kind="muted"), label()
        self.better, self.protocol = label(), label(kind="muted")
        self._stability: tuple[Assessment, tuple[Stability, ...]] | None = None
        self._background = LatestTask(self)
        self._background.done.connect(self._take_stability)
        self.guards = GuardsPart()
        grid = QGridLayout()
        grid.addWidget(card("How well each state fits", self.matches, None), 0, 0)
        grid.addWidget(card("Reliability", self.sum, self.reasons, None), 0, 1)
        grid.addWidget(card("What speaks against it", self.against, None), 1, 0)
        grid.addWidget(card("Stability", self.firmness, self.better, None), 1, 1)
        grid.addWidget(card("The matrix", self.protocol, self.matrix), 2, 0, 1, 2)
        grid.setColumnStretch(0, 6)
        grid.setColumnStretch(1, 5)
        top = row(self.day, self.verdict, spacing=14)
        top.setStretch(1, 1)
        self.setLayout(
            column(
                top,
                scrolling(column(card("From the matrix to the light", self.guards), grid, None)),
            )
        )
        desk.opened.connect(self.day.clear)

    def refresh(self, case: OpenMeasurement) -> None:
        assessment, chosen = case.assessment, self.day.currentIndex()
        self.day.clear()
        for name, day in phrases.named_days(assessment):
            self.day.addItem(light_icon(day.score.light), name)
        self._background.request(lambda: (assessment, stability(assessment)))
        self.go_to(chosen if 0 <= chosen < self.day.count() else self.day.count() - 1)

    def go_to(self, index: int) -> None:
        self.day.setCurrentIndex(index)
        self._show_day()

    def _take_stability(self, result: tuple[Assessment, tuple[Stability, ...]]) -> None:
        self._stability = result
        if self.desk.case and self.desk.case.assessment is result[0]:
            self._show_day()

    def _show_day(self) -> None:
        assert self.desk.case
        assessment, index = self.desk.case.assessment, self.day.currentIndex()
        day, protocol = phrases.named_days(assessment)[index][1], assessment.protocol
        self.verdict.setText(phrases.verdict(day.score))
        self.guards.show_day(assessment, day)
        self._show_matches(assessment, day)
        self._show_sum(day)
        self.against.setText(_against(assessment, day))
        self.better.setText(_better(assessment, day))
        known = self._stability and self._stability[0] is assessment
        self.firmness.setText(
            _firmness(assessment, self._stability[1][index])
            if known and self._stability
            else "Working it out…"
        )
        self.protocol.setText(
            f"Columns are the states. The marked bands are this day's, and their points are added "
            f"up. Protocol: {protocol.name}, version {protocol.version} ({protocol.fingerprint})."
        )
        self.matrix.show_day(assessment, day)

    def _show_matches(self, assessment: Assessment, day: Day) -> None:
        matches, states = day.score.matches, assessment.protocol.states
        order = [*matches.ranking(), *(i for i, pct in enumerate(matches.pct) if pct is None)]
        rows = [
            (
                f"{states[i].number}  {states[i].name}",
                f"{matches.points[i]:.3g} of {matches.max_points[i]:.3g}",
                default_wording().number(matches.pct[i], "%"),
            )
            for i in order
        ]
        self.matches.fill(("State", "Points", "Match"), rows)
        for position, index in enumerate(order):
            self.matches.cell(position, 0).setIcon(light_icon(states[index].light))
            if states[index] is day.score.state:
                _embolden(self.matches, position)

    def _show_sum(self, day: Day) -> None:
        reliability = day.score.reliability
        rows = [
            (entry.label, default_wording().number(entry.value, decimals=1), f"{entry.points:+g}")
            for entry in reliability.entries
        ]
        total = ("Sum, kept within 0–100", reliability.grade, f"{reliability.score:g}")
        self.sum.fill(("Factor", "Value", "Points"), [*rows, total])
        _embolden(self.sum, len(rows))
        self.reasons.setText("\n".join(reliability.reasons))


def _embolden(table: TextTable, index: int) -> None:
    font = QFont(table.font())
    font.setWeight(QFont.Weight.DemiBold)
    for each in range(table.columnCount()):
        table.cell(index, each).setFont(font)


def _against(assessment: Assessment, day: Day) -> str:
    score, protocol = day.score, assessment.protocol
    if score.state is protocol.unidentified:
        if has_usable_night(day.variables):
            return "No state reaches the match that it needs."
        return "There is no usable night, so no state can be chosen."
    answers = assessment.inputs.answers
    values = with_answers(day.variables, answers)
    variables = {variable.name: variable for variable in protocol.variables}
    lines = [
        f"{variables[name].label}: {phrases.value_of(variables[name], values[name])} "
        f"({score.matches.by_variable[name][score.state.number - 1]:+.3g})"
        for name in score.matches.against(score.state)
    ]
    lines += [
        f"“{protocol.statements[n - 1].text}” was answered {answers[n - 1]} of 5."
        for n in score.contradictions
    ]
    return "\n".join(lines) or "Nothing: no variable takes points from this state."


def _firmness(assessment: Assessment, found: Stability) -> str:
    state_of = assessment.protocol.state
    others = ", ".join(
        f"{state_of(number).name} ({state_of(number).light}) in {times}"
        for number, times in found.otherwise
    )
    return (
        f"The state holds in {found.held} of {found.trials} trials, with the resting heart rate "
        f"moved by ±{RESTING_SHIFT_BPM} and each sleep marker by ±{MARKER_SHIFT_MIN} minutes."
        + (f" It becomes {others}." if others else "")
        + f" The light changes in {found.other_lights}."
    )


def _better(assessment: Assessment, day: Day) -> str:
    found = smallest_improvement(assessment, day)
    if found is None:
        hopeless = day.score.light in (Light.YELLOW, Light.RED)
        return "No change of a single variable would bring a better light." if hopeless else ""
    variable, rising = found.variable, found.needed > found.value
    edge = round(found.needed, 3)
    needed = f"{edge:g} {variable.unit}".strip()
    if variable.name in YES_OR_NO:
        needed = phrases.value_of(variable, found.needed).lower()
    elif not variable.knots and abs(edge - found.needed) > JUST_PAST / 2:
        needed = f"{'over' if rising else 'under'} {needed}"
    return (
        f"The smallest change for a better light: {variable.label} at {needed} instead of "
        f"{phrases.value_of(variable, found.value).lower()} "
        f"gives {found.light} ({found.state.name})."
    )
