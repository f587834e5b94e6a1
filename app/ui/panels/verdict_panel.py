"""The lights, always in sight, and what to check."""

from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel

from analysis.assessment import Day
from analysis.explanation.checks import Check
from app.practice.open_measurement import OpenMeasurement
from app.reports import checklist
from app.text.language import tr
from app.text.wording import default_wording
from app.ui import phrases
from app.ui.panels.checklist import ChecklistWidget
from app.ui.toolkit.lights import light_icon
from app.ui.toolkit.lists import WrappingList
from app.ui.toolkit.tasks import LatestTask
from app.ui.toolkit.widgets import column, label, panel, row, tooltip
from app.ui.workspace import MeasurementView, Workspace

WIDTH_PX, MARGIN_PX, ICON_PX = 272, 12, 18
LEAST_LIST_PX = 46
# Of the panel's height. The rest is for the verdict and the checklist.
DAYS_SHARE = 0.42
PAUSE_MS = 1500
UNSTEADY, REFERRED = checklist.UNSTEADY, checklist.REFERRED


class VerdictPanel(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.setFixedWidth(WIDTH_PX)
        self._light, self.verdict, self.reliability = (
            QLabel(),
            label(kind="verdict"),
            label(kind="muted"),
        )
        self.days, self.to_check = WrappingList(tr("Days")), ChecklistWidget(desk)
        self.days.setIconSize(QSize(ICON_PX, ICON_PX))
        self.heading = label(kind="heading")
        self._nothing = label(tr("Nothing is open. The report is ready to print."), "muted")
        self._background = LatestTask(self)
        self._background.done.connect(self._on_change)
        # The trials would slow the next edit, so they wait until the coach pauses.
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._try_steadiness)
        for activated in (self.days.itemClicked, self.days.itemActivated):
            activated.connect(lambda item: desk.go_to_day.emit(self.days.row(item)))
        self.to_check.chosen.connect(desk.go_to_check)
        desk.opened.connect(self._background.drop)
        desk.opened.connect(self.to_check.reset)
        desk.opened.connect(self.to_check.scrollToTop)
        whole = row(self._light, column(self.verdict, self.reliability, spacing=0), spacing=12)
        whole.setStretch(1, 1)
        parts = column(
            whole,
            self.days,
            self.heading,
            self._nothing,
            self.to_check,
            spacing=6,
            margin=MARGIN_PX,
        )
        for view, stretch in ((self.days, 100), (self.to_check, 1)):
            view.setMinimumHeight(LEAST_LIST_PX)
            parts.setStretchFactor(view, stretch)
        self.setLayout(column(panel(parts, "card")))

    @property
    def checks(self) -> tuple[Check, ...]:
        places = (item.leads_to for item in self.to_check.listed)
        return tuple(place for place in places if isinstance(place, Check))

    def refresh(self, case: OpenMeasurement) -> None:
        score = case.shown.summary.score
        self._light.setPixmap(light_icon(score.light).pixmap(42))
        self.verdict.setText(phrases.verdict(score))
        self.reliability.setText(phrases.reliability(score))
        self._show_days(case)
        # The checklist follows only finished edits, so that a drag stays quick.
        if case.shown is case.assessment:
            self.to_check.show_case(case)
            count = self.to_check.open_count
            self.heading.setText(tr("To check ({count})", count=count) if count else tr("To check"))
            self._nothing.setVisible(not count)
            if checklist.known_unsteady(case.assessment) is None:
                self._pause.start()

    def resizeEvent(self, _: QResizeEvent) -> None:
        if self.desk.case:
            self._show_days(self.desk.case)

    def _show_days(self, case: OpenMeasurement) -> None:
        """Give each day as many lines as let all days show. Its tooltip has them all."""
        days = phrases.named_days(case.shown)[:-1]
        lines = [_day_lines(*day, case.shown.protocol.needs_night) for day in days]
        room, width = round(DAYS_SHARE * self.height()), WIDTH_PX - 2 * MARGIN_PX - 2
        for most in (None, 3, 2, 1):
            texts = ["\n".join(each[:most]) for each in lines]
            if (height := sum(self.days.height_of(text, width) for text in texts) + 2) <= room:
                break
        for item, (_, day), each in zip(self.days.fill(texts), days, lines, strict=True):
            if item.toolTip() != (whole := tooltip("\n".join(each))):
                item.setIcon(light_icon(day.score.light))
                item.setToolTip(whole)
        self.days.setMaximumHeight(max(min(height, room), LEAST_LIST_PX))
        self.days.setVisible(bool(days))

    def _try_steadiness(self) -> None:
        if case := self.desk.case:
            assessment = case.assessment
            self._background.request(lambda: checklist.try_steadiness(assessment))


def _day_lines(name: str, day: Day, needs_night: bool) -> tuple[str, ...]:
    words, hours = default_wording(), day.variables["sleep_hours"]
    if not day.score.reliability.rated:
        return name, tr("Night {length}", length=words.amount(hours, "h")) if hours else tr(
            "No night"
        )
    if not needs_night:
        night = tr(
            "{length} awake, recovery {recovery}",
            length=words.duration(60 * day.period.hours),
            recovery=words.number(day.variables["day_recovery_pct"], "%"),
        )
    elif hours is None:
        night = tr("No night")
    else:
        night = tr(
            "Night {length}, recovery {recovery}",
            length=words.duration(60 * hours),
            recovery=words.number(day.variables["sleep_recovery_pct"], "%"),
        )
    if day.other_sleep:
        night += "\n" + tr("Other sleep {length}", length=words.amount(day.other_sleep_hours, "h"))
    score = day.score
    light = words(f"light.{score.light}")
    return f"{name} · {light}", words.state_name(score), night, phrases.reliability(score)
