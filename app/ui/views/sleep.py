"""Each night's stages and figures."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QStackedLayout

from analysis.assessment import Assessment
from analysis.days.stages import all_stages, figures_of
from analysis.messages import phrase
from analysis.sleep.hypnogram import Hypnogram, Stager
from app.practice.open_measurement import OpenMeasurement
from app.reports.plain.norms import for_the_coach
from app.reports.plain.stages import HOW_SURE
from app.store.night_averages import earlier_average
from app.text.language import tr, translate
from app.text.wording import default_wording
from app.ui.screening.apnoea import NightApnoea
from app.ui.screening.canvas import forget_plots
from app.ui.toolkit.tables import ROW_PX, TextTable
from app.ui.toolkit.tasks import LatestTask
from app.ui.toolkit.widgets import card, column, empty_view, label, named, panel, row, squeezable
from app.ui.views.hypnogram import HypnogramChart
from app.ui.workspace import MeasurementView, Workspace

NOTE = phrase("Blank time had no signal. Latency, the time to fall asleep, needs a stated bedtime.")
STAGERS = {
    Stager.OFFLINE: phrase("Offline, as in reports"),
    Stager.CAUSAL: phrase("Causal, as live"),
}
LENT = phrase("It starts from the night average of the client's last measurement.")
MOST_ROWS = 5  # more nights and naps scroll, and leave the room to the chart
# Narrow columns of bare numbers leave the room to the times in bed.
TIGHTER_PX = 10
FIGURES = {
    "latency_min": phrase("Latency,\nmin"),
    "wake_after_onset_min": phrase("Awake\nlater, min"),
    "light_min": phrase("Light,\nmin"),
    "deep_min": phrase("Deep,\nmin"),
    "rem_min": phrase("REM,\nmin"),
    "efficiency_pct": phrase("Effici-\nency, %"),
    "stage_confidence_pct": phrase("Sure,\n%"),
}


class SleepView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.staged: tuple[Assessment, list[Hypnogram]] | None = None
        self.chart, self.title = HypnogramChart(), label(kind="heading", wrap=False)
        self.note, self.norm = label(kind="muted"), label()
        self.apnoea = NightApnoea()
        self.stager = named(QComboBox(), tr("Method of staging"))
        self.stager.addItems([translate(name) for name in STAGERS.values()])
        self.stager.currentIndexChanged.connect(self._restage)
        self.table = named(TextTable(scrolls=True), tr("Nights and naps"))
        self.table.setSelectionBehavior(self.table.SelectionBehavior.SelectRows)
        self.table.currentCellChanged.connect(self._show_night)
        self._background = LatestTask(self)
        self._background.done.connect(self._take)
        desk.opened.connect(self._forget)
        top = column(
            row(self.title, None, self.stager), self.chart, self.note, self.apnoea, margin=14
        )
        top.setStretchFactor(self.chart, 1)
        both = column(panel(top, "card"), card(tr("Nights and naps"), self.table, self.norm))
        both.setStretch(0, 1)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(empty_view("", tr("Estimating the stages…")))
        self._pages.addWidget(
            empty_view(
                tr("No sleep was found"), tr("Draw the night in the Sleep lane under Review.")
            )
        )
        self._pages.addWidget(squeezable(both))
        self._pages.addWidget(
            empty_view(tr("No sleep was found"), tr("This protocol scores waking hours only."))
        )
        self._pages.addWidget(
            empty_view(
                tr("Heart rate alone gives no sleep stages"),
                tr("The nights are in the Sleep lane under Review, where you can correct them."),
            )
        )

    def refresh(self, case: OpenMeasurement) -> None:
        if case.assessment.rates_alone:
            self._pages.setCurrentIndex(self._pages.count() - 1)
            return
        self._pages.setCurrentIndex(0)
        self._restage()

    def _restage(self) -> None:
        if (case := self.desk.case) is None:
            return
        stager, saved = list(STAGERS)[self.stager.currentIndex()], case.assessment
        database, client_id = case.database, case.stored.client_id

        def staged() -> tuple[Assessment, list[Hypnogram]]:
            if stager is Stager.OFFLINE:
                return saved, all_stages(saved)
            start_s, simulated = saved.span.start_s, saved.simulated
            average = earlier_average(database, client_id, start_s, simulated=simulated)
            assessment = replace(saved, stager=stager, earlier_average=average)
            return assessment, all_stages(assessment)

        self._background.request(staged)

    def _take(self, staged: tuple[Assessment, list[Hypnogram]]) -> None:
        chosen = self._row_to_show(*staged)
        self.staged, (assessment, hypnograms), words = staged, staged, default_wording()
        rows = []
        for hypnogram in hypnograms:
            figures = figures_of(assessment, hypnogram)
            rows.append(
                (
                    f"{words.day(assessment.clock.local(hypnogram.start_s))} "
                    f"{words.clock_range(hypnogram.period, assessment.clock)}",
                    words.duration(figures.total_sleep_min),
                    *(words.number(getattr(figures, key)) for key in FIGURES),
                )
            )
        self.table.fill((tr("In bed"), tr("Asleep"), *FIGURES.values()), rows)
        notes = [HOW_SURE[assessment.stager], *[LENT] * bool(assessment.earlier_average), NOTE]
        self.note.setText(" ".join(map(translate, notes)))
        self.norm.setText(for_the_coach(assessment))
        for index in range(1, self.table.columnCount()):
            self.table.setColumnWidth(index, self.table.columnWidth(index) - TIGHTER_PX)
        header_px = self.table.horizontalHeader().sizeHint().height()
        self.table.setFixedHeight(header_px + ROW_PX * min(len(rows), MOST_ROWS) + 2)
        self.table.setCurrentCell(chosen, 0)
        self._show_night(chosen)
        self._pages.setCurrentIndex(2 if rows else 1 if assessment.protocol.needs_night else 3)

    def _row_to_show(self, assessment: Assessment, hypnograms: list[Hypnogram]) -> int:
        """Stay with the sleep that shows. At first, that is the first night, and not a nap."""
        nights = [day.night.period for day in assessment.days if day.night]
        shown = [self.chart.shown[1].period] if self.chart.shown else []
        rows = (
            index
            for wanted in (*shown, *nights)
            for index, hypnogram in enumerate(hypnograms)
            if hypnogram.period.overlap(wanted)
        )
        return next(rows, 0)

    def _forget(self) -> None:
        self._background.drop()
        self.staged = self.chart.shown = None
        forget_plots(self)

    def _show_night(self, index: int) -> None:
        if self.staged and 0 <= index < len(self.staged[1]):
            assessment, hypnogram = self.staged[0], self.staged[1][index]
            self.title.setText(default_wording().range(hypnogram.period, assessment.clock))
            self.chart.shown = (assessment, hypnogram)
            self.chart.update()
            self.apnoea.show_sleep(assessment, hypnogram.period)
