"""The questionnaire's statements, each with its five answers."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QWidget

from analysis.assessment import Assessment, Inputs
from analysis.messages import phrase
from analysis.protocol.model import Statement
from analysis.scoring.questionnaire import SCALE
from app.text.language import tr, tr_n, translate
from app.ui.toolkit.widgets import button, label, row
from app.ui.workspace import Workspace


class Statements(QWidget):
    def __init__(self, desk: Workspace) -> None:
        super().__init__()
        self._desk = desk
        self._statements: tuple[Statement, ...] = ()
        self.choices: list[list[QPushButton]] = []
        self.remarks: list[QLabel] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(0, 1)
        self._grid.setColumnMinimumWidth(2, 250)

    def show_assessment(self, assessment: Assessment) -> None:
        if self._statements != assessment.protocol.statements:
            self._build(assessment.protocol.statements)
        answers = assessment.inputs.answers or (None,) * len(self._statements)
        for index, answer in enumerate(answers):
            for value, choice in zip(SCALE, self.choices[index], strict=True):
                choice.setChecked(value == answer)
            remark = _remark(assessment, index + 1)
            self.remarks[index].setText(remark)
            self.remarks[index].setVisible(bool(remark))

    def _build(self, statements: tuple[Statement, ...]) -> None:
        for old in self.findChildren(QWidget):
            old.hide()
            old.deleteLater()
        self._statements, self.choices, self.remarks = statements, [], []
        for index, statement in enumerate(statements):
            choices = [button(str(v), partial(self._answer, index, v), "choice") for v in SCALE]
            for choice in choices:
                choice.setCheckable(True)
                choice.setAccessibleName(f"{translate(statement.text)} {choice.text()}")
            self.choices.append(choices)
            self.remarks.append(label(kind="badge", wrap=False))
            self._grid.addWidget(
                label(f"{statement.number}.  {translate(statement.text)}"), index, 0
            )
            self._grid.addLayout(row(*choices, spacing=3), index, 1)
            self._grid.addLayout(row(self.remarks[-1], None), index, 2)

    def _answer(self, index: int, value: int) -> None:
        """Choosing the given answer again takes it back."""

        def make(assessment: Assessment) -> Inputs:
            answers = list(assessment.inputs.answers or (None,) * len(self._statements))
            answers[index] = None if answers[index] == value else value
            return replace(assessment.inputs, answers=tuple(answers))

        taken_back = not self.choices[index][value - 1].isChecked()
        what = (
            phrase("Answer {number}: none", number=index + 1)
            if taken_back
            else phrase("Answer {number}: {answer}", number=index + 1, answer=value)
        )
        self._desk.edit(what, make)


def _remark(assessment: Assessment, number: int) -> str:
    days = [str(n) for n, d in enumerate(assessment.days, 1) if number in d.score.disagreements]
    remarks = [tr("Talking point")] if number in assessment.talking_points else []
    if number in assessment.summary.score.disagreements:
        remarks.insert(0, tr("Contradicts the result"))
    elif days:
        remarks.insert(
            0,
            tr("Contradicts day {days}", days=", ".join(days))
            if len(days) < 4
            else tr_n("Contradicts {count} day", "Contradicts {count} days", len(days)),
        )
    return " · ".join(remarks)
