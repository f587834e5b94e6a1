"""The lights, always in sight, and what to check."""

from PySide6.QtCore import QRect, QSize, Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QListWidget, QListWidgetItem

from analysis.assessment import Assessment, Day
from analysis.explanation.checks import Check, Doubt, checks
from analysis.explanation.summary import light_is_unsteady, summary_remarks
from analysis.messages import phrase
from analysis.protocol.model import GuardKind
from analysis.screening.screen import screen
from app.practice.open_measurement import OpenMeasurement
from app.text.language import tr, translate, translate_stored
from app.text.wording import default_wording
from app.ui import phrases
from app.ui.toolkit.lights import light_icon
from app.ui.toolkit.tasks import LatestTask
from app.ui.toolkit.widgets import column, label, named, panel, row
from app.ui.workspace import MeasurementView, Workspace

WIDTH_PX = 272
TEXT_PX, ICON_PX = WIDTH_PX - 52, 18
TALLEST_DAYS_PX = 290
PAUSE_MS = 1500
UNSTEADY = phrase("A small error would change the overall light. See Why.")
REFERRED = phrase("The report asks the client to see a doctor. Screening tells why.")


class VerdictPanel(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.setFixedWidth(WIDTH_PX)
        self._light, self.verdict, self.reliability = (
            QLabel(),
            label(kind="verdict"),
            label(kind="muted"),
        )
        self.days, self.to_check = _wrapping_list(tr("Days")), _wrapping_list(tr("To check"))
        self.days.setIconSize(QSize(ICON_PX, ICON_PX))
        self._nothing = label(tr("Nothing. The report is ready to print."), "muted")
        self._unsteady: tuple[Assessment | None, bool] = (None, False)
        self._background = LatestTask(self)
        self._background.done.connect(self._take_steadiness)
        # The trials would slow the next edit, so they wait until the coach pauses.
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._try_steadiness)
        self._screened: list[str] = []
        self.checks: tuple[Check, ...] = ()
        for activated in (self.days.itemClicked, self.days.itemActivated):
            activated.connect(lambda item: desk.go_to_day.emit(self.days.row(item)))
        for activated in (self.to_check.itemClicked, self.to_check.itemActivated):
            activated.connect(self._go_to_check)
        whole = row(self._light, column(self.verdict, self.reliability, spacing=0), spacing=12)
        whole.setStretch(1, 1)
        parts = column(
            whole,
            self.days,
            label(tr("To check"), "heading"),
            self._nothing,
            self.to_check,
            margin=12,
        )
        parts.setStretchFactor(self.to_check, 1)
        self.setLayout(column(panel(parts, "card")))

    def refresh(self, case: OpenMeasurement) -> None:
        assessment, score = case.shown, case.shown.summary.score
        self._light.setPixmap(light_icon(score.light).pixmap(42))
        self.verdict.setText(phrases.verdict(score))
        self.reliability.setText(phrases.reliability(score))
        days = phrases.named_days(assessment)[:-1]
        _fill(self.days, [(_day_text(*day), light_icon(day[1].score.light)) for day in days])
        height = sum(self.days.sizeHintForRow(index) for index in range(len(days)))
        self.days.setFixedHeight(min(height + 4, TALLEST_DAYS_PX))
        self.checks = checks(assessment)
        lines = [f"→ {_check_text(assessment, check)}" for check in self.checks]
        # The screens follow only finished edits, so that a drag stays quick.
        if case.shown is case.assessment:
            screening = screen(assessment)
            self._screened = [REFERRED] * screening.refer + list(screening.notes)
            if self._unsteady[0] is not assessment:
                self._pause.start()
        lines += [lowering.reason for lowering in score.lowerings]
        unsteady = GuardKind.BORDERLINE in score.guards or self._unsteady == (assessment, True)
        lines += [UNSTEADY] * unsteady
        lines += [default_wording()(f"report.{key}") for key in summary_remarks(assessment)]
        lines += map(translate_stored, dict.fromkeys((*self._screened, *assessment.cautions)))
        _fill(self.to_check, [(translate(line), QIcon()) for line in lines])
        self._nothing.setVisible(not lines)

    def _try_steadiness(self) -> None:
        if case := self.desk.case:
            assessment = case.assessment
            self._background.request(lambda: (assessment, light_is_unsteady(assessment)))

    def _take_steadiness(self, result: tuple[Assessment, bool]) -> None:
        self._unsteady = result
        if result[1] and self.desk.case and self.desk.case.shown is result[0]:
            self.refresh(self.desk.case)

    def _go_to_check(self, item: QListWidgetItem) -> None:
        if (index := self.to_check.row(item)) < len(self.checks):
            self.desk.go_to_check.emit(self.checks[index])


def _wrapping_list(name: str) -> QListWidget:
    view = named(QListWidget(), name)
    view.setWordWrap(True)
    view.setTextElideMode(Qt.TextElideMode.ElideNone)
    view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    view.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
    view.setResizeMode(QListWidget.ResizeMode.Adjust)
    view.setStyleSheet("font-size: 12px")
    view.ensurePolished()
    return view


def _fill(view: QListWidget, lines: list[tuple[str, QIcon]]) -> None:
    """Update in place, so that the list keeps its position."""
    while view.count() > len(lines):
        view.takeItem(view.count() - 1)
    for index, (text, icon) in enumerate(lines):
        if index == view.count():
            view.addItem("")
        if view.item(index).text() != text:
            view.item(index).setText(text)
            view.item(index).setIcon(icon)
            # Qt's own measure of wrapped text leaves out the style's padding, and cuts a line.
            room = QRect(0, 0, TEXT_PX - (0 if icon.isNull() else ICON_PX + 4), 0)
            needed = view.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text)
            view.item(index).setSizeHint(QSize(TEXT_PX, needed.height() + 12))


def _day_text(name: str, day: Day) -> str:
    words, hours = default_wording(), day.variables["sleep_hours"]
    recovery = words.number(day.variables["sleep_recovery_pct"], "%")
    night = (
        tr("No night")
        if hours is None
        else tr(
            "Night {length}, recovery {recovery}",
            length=words.duration(60 * hours),
            recovery=recovery,
        )
    )
    if day.other_sleep:
        night += "\n" + tr("Other sleep {length}", length=words.amount(day.other_sleep_hours, "h"))
    score = day.score
    light = words(f"light.{score.light}")
    lines = (f"{name} · {light}", words.state_name(score), night)
    return "\n".join((*lines, phrases.reliability(score)))


def _check_text(assessment: Assessment, check: Check) -> str:
    if check.period is None:
        assert check.statement
        statement = assessment.protocol.statements[check.statement - 1]
        return tr(
            "Answer {number} disagrees: “{statement}”",
            number=statement.number,
            statement=statement.text,
        )
    start, end = (
        phrases.when(assessment.clock, s) for s in (check.period.start_s, check.period.end_s)
    )
    length = default_wording().duration(60 * check.period.hours)
    return {
        Doubt.NO_NIGHT: tr("No night found in the day from {start}", start=start),
        Doubt.BEDTIME: tr("Bedtime is unsure: {start}", start=start),
        Doubt.WAKING: tr("Waking is unsure: {end}", end=end),
        Doubt.ODD_NIGHT: tr("An unusual night: {length} from {start}", length=length, start=start),
        Doubt.ILLNESS: tr(
            "Ill in the day from {start}: say in the diary how severely", start=start
        ),
        Doubt.POOR_SIGNAL: tr("Poor signal for {length} from {start}", length=length, start=start),
    }[check.doubt]
