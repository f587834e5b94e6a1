"""The reason for each result."""

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QComboBox, QGridLayout

from analysis.assessment import Assessment, Day
from analysis.days.names import YES_OR_NO, with_answers
from analysis.explanation.improvement import JUST_PAST, smallest_improvement
from analysis.explanation.stability import MARKER_SHIFT_MIN, RESTING_SHIFT_BPM, Stability, stability
from analysis.explanation.summary import is_unsteady
from analysis.protocol.model import Light
from analysis.scoring.score import is_scorable
from analysis.screening.screen import screen
from app.practice.open_measurement import OpenMeasurement
from app.reports.plain.light import light_in_plain_words
from app.text.language import current, in_a_sentence, tr, tr_n, translate
from app.text.wording import default_wording
from app.ui import phrases
from app.ui.toolkit.fold import Fold
from app.ui.toolkit.lights import light_icon
from app.ui.toolkit.spoken import Spoken
from app.ui.toolkit.tasks import LatestTask
from app.ui.toolkit.widgets import OneLine, card, column, label, named, row, scrolling
from app.ui.toolkit.wrapping import WrappingTable
from app.ui.views.guards import GuardsPart
from app.ui.views.matrix import MatrixTable
from app.ui.workspace import MeasurementView, Workspace


class WhyView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.day = named(
            QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents), tr("Day")
        )
        self.day.activated.connect(self._show_day)
        self.verdict = OneLine("verdict")
        self.matches, self.sum, self.matrix = WrappingTable(0), WrappingTable(0), MatrixTable()
        self.against, self.reasons, self.firmness = label(), label(kind="muted"), label()
        self.better, self.protocol = label(), label(kind="muted")
        self._stability: tuple[Assessment, tuple[Stability, ...]] | None = None
        self._background = LatestTask(self)
        self._background.done.connect(self._take_stability)
        self.guards = GuardsPart()
        grid = QGridLayout()
        grid.addWidget(card(tr("How well each state fits"), self.matches, None), 0, 0)
        grid.addWidget(card(tr("Reliability"), self.sum, self.reasons, None), 0, 1)
        grid.addWidget(card(tr("What speaks against it"), self.against, None), 1, 0)
        grid.addWidget(card(tr("Stability"), self.firmness, self.better, None), 1, 1)
        grid.setColumnStretch(0, 6)
        grid.setColumnStretch(1, 5)
        top = row(self.day, self.verdict, spacing=14)
        top.setStretch(1, 1)
        self.spoken = Spoken()
        self.folds = (
            Fold(
                tr("How the light came about"),
                card(tr("From the matrix to the light"), self.guards),
            ),
            Fold(tr("How sure it is, and what would change it"), grid),
            Fold(tr("The points behind it"), card(tr("The matrix"), self.protocol, self.matrix)),
        )
        self.setLayout(column(top, scrolling(column(self.spoken, *self.folds, None))))
        desk.opened.connect(self._forget)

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

    def _forget(self) -> None:
        self._background.drop()
        self._stability = None
        self.day.clear()

    def _take_stability(self, result: tuple[Assessment, tuple[Stability, ...]]) -> None:
        self._stability = result
        if self.desk.case and self.desk.case.assessment is result[0]:
            self._show_day()

    def _show_day(self) -> None:
        assert self.desk.case
        assessment, index = self.desk.case.assessment, self.day.currentIndex()
        day, protocol = phrases.named_days(assessment)[index][1], assessment.protocol
        self.verdict.setText(phrases.verdict(day.score))
        for fold in self.folds:
            fold.setVisible(not assessment.rates_alone)
        self.guards.show_day(assessment, day)
        self._show_matches(assessment, day)
        self._show_sum(day)
        self.against.setText(_against(assessment, day))
        self.better.setText(_better(assessment, day))
        known = self._stability and self._stability[0] is assessment
        tried = self._stability[1][index] if known and self._stability else None
        self.firmness.setText(_firmness(assessment, tried) if tried else tr("Working it out…"))
        told = self.desk.as_told(assessment)
        said = light_in_plain_words(told, day, unsteady=bool(tried and is_unsteady(tried)))
        self.spoken.say(said, referred=screen(told).refer)
        self.protocol.setText(
            tr(
                "Columns are the states. The marked bands are this day's, and their points are "
                "added up. Protocol: {name}, version {version} ({fingerprint}).",
                name=protocol.name,
                version=protocol.version,
                fingerprint=protocol.fingerprint,
            )
        )
        self.matrix.show_day(assessment, day)

    def _show_matches(self, assessment: Assessment, day: Day) -> None:
        matches, states = day.score.matches, assessment.protocol.states
        order = [*matches.ranking(), *(i for i, pct in enumerate(matches.pct) if pct is None)]
        rows = [
            (
                f"{states[i].number}  {translate(states[i].name)}",
                tr(
                    "{points:.3g} of {most:.3g}",
                    points=matches.points[i],
                    most=matches.max_points[i],
                ),
                default_wording().number(matches.pct[i], "%"),
            )
            for i in order
        ]
        self.matches.fill((tr("State"), tr("Points"), tr("Match")), rows)
        for position, index in enumerate(order):
            self.matches.cell(position, 0).setIcon(light_icon(states[index].light))
            if states[index] is day.score.state:
                _embolden(self.matches, position)

    def _show_sum(self, day: Day) -> None:
        reliability, words, number = day.score.reliability, default_wording(), current().number
        rows = [
            (entry.label, words.number(entry.value, decimals=1), number(entry.points, "+g"))
            for entry in reliability.entries
        ]
        total = (
            tr("Sum, kept within 0–100"),
            words(f"grade.{reliability.grade}"),
            number(reliability.score, "g"),
        )
        self.sum.fill((tr("Factor"), tr("Value"), tr("Points")), [*rows, total])
        _embolden(self.sum, len(rows))
        self.reasons.setText("\n".join(map(translate, reliability.reasons)))


def _embolden(table: WrappingTable, index: int) -> None:
    font = QFont(table.font())
    font.setWeight(QFont.Weight.DemiBold)
    for each in range(table.columnCount()):
        table.cell(index, each).setFont(font)


def _against(assessment: Assessment, day: Day) -> str:
    score, protocol = day.score, assessment.protocol
    if score.state is protocol.unidentified:
        if is_scorable(day.variables, day.circumstances, protocol):
            return tr("No state reaches the match that it needs.")
        if not protocol.needs_night:
            return tr("Too little of the day was measured, so no state can be chosen.")
        return tr("There is no usable night, so no state can be chosen.")
    answers = assessment.inputs.answers
    values = with_answers(day.variables, answers)
    variables = {variable.name: variable for variable in protocol.variables}
    lines = [
        tr(
            "{variable}: {value} ({points:+.3g})",
            variable=variables[name].label,
            value=phrases.value_of(variables[name], values[name]),
            points=score.matches.by_variable[name][score.state.number - 1],
        )
        for name in score.matches.against(score.state)
    ]
    lines += [
        tr(
            "“{statement}” was answered {answer} of 5.",
            statement=protocol.statements[n - 1].text,
            answer=answers[n - 1],
        )
        for n in score.contradictions
    ]
    return "\n".join(lines) or tr("Nothing: no variable takes points from this state.")


def _light(light: Light) -> str:
    return in_a_sentence(default_wording()(f"light.{light}"))


def _firmness(assessment: Assessment, outcome: Stability) -> str:
    state_of = assessment.protocol.state
    others = ", ".join(
        tr(
            "{state} ({light}) in {trials}",
            state=state_of(number).name,
            light=_light(state_of(number).light),
            trials=times,
        )
        for number, times in outcome.otherwise
    )
    sentences = [
        tr_n(
            "The state holds in {held} of {count} trial, with the resting heart rate "
            "moved by ±{bpm} and each sleep marker by ±{minutes} minutes.",
            "The state holds in {held} of {count} trials, with the resting heart rate "
            "moved by ±{bpm} and each sleep marker by ±{minutes} minutes.",
            outcome.trials,
            held=outcome.held,
            bpm=RESTING_SHIFT_BPM,
            minutes=MARKER_SHIFT_MIN,
        )
        if assessment.protocol.needs_night
        else tr_n(
            "The state holds in {held} of {count} trial, with the resting rate moved by ±{bpm}.",
            "The state holds in {held} of {count} trials, with the resting rate moved by ±{bpm}.",
            outcome.trials,
            held=outcome.held,
            bpm=RESTING_SHIFT_BPM,
        )
    ]
    if others:
        sentences.append(tr("It becomes {states}.", states=others))
    sentences.append(tr("The light changes in {trials}.", trials=outcome.other_lights))
    return " ".join(sentences)


def _better(assessment: Assessment, day: Day) -> str:
    improvement = smallest_improvement(assessment, day)
    if improvement is None:
        hopeless = day.score.light in (Light.YELLOW, Light.RED)
        return tr("No change of a single variable would bring a better light.") if hopeless else ""
    variable, rising = improvement.variable, improvement.needed > improvement.value
    edge = round(improvement.needed, 3)
    needed = f"{current().number(edge, 'g')} {translate(variable.unit)}".strip()
    if variable.name in YES_OR_NO:
        needed = in_a_sentence(phrases.value_of(variable, improvement.needed))
    elif not variable.knots and abs(edge - improvement.needed) > JUST_PAST / 2:
        needed = tr("over {value}", value=needed) if rising else tr("under {value}", value=needed)
    return tr(
        "The smallest change for a better light: {variable} at {needed} instead of "
        "{value:lower} gives {light} ({state}).",
        variable=variable.label,
        needed=needed,
        value=phrases.value_of(variable, improvement.value),
        light=_light(improvement.light),
        state=improvement.state.name,
    )
