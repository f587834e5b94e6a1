"""The card of the resting heart rate, and the dialog for its limits."""

from dataclasses import asdict, replace
from functools import partial

from PySide6.QtWidgets import QComboBox, QWidget

from analysis.errors import InputError
from analysis.messages import phrase
from analysis.protocol.model import RateLimits
from analysis.protocol.parsing import parse_protocol
from analysis.screening.limits import with_limits
from app.reports.screening import plots, texts
from app.text import typed
from app.text.language import tr, translate
from app.ui.dialogs.form import FormDialog
from app.ui.screening.canvas import Canvas
from app.ui.screening.parts import Findings, ScreeningCard, show_table
from app.ui.toolkit.tables import TextTable
from app.ui.toolkit.widgets import button, card, column, label, named, row
from app.ui.workspace import Workspace

FIELDS = {
    "slow_bpm": phrase("Slow is under, bpm"),
    "fast_bpm": phrase("Fast is over, bpm"),
    "share_pct": phrase("Share of a mode, %"),
}
HINT = phrase("For this measurement. The practice's protocol sets them for new ones.")


class RestingCard(ScreeningCard):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.findings, self.modes, self.basis = Findings(), TextTable(), label(kind="muted")
        self.histogram = Canvas(tr("Histogram of the heart rate at rest"), 190)
        self.period = named(QComboBox(), tr("Period of the histogram"))
        self.period.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.period.activated.connect(self._show_period)
        self.limits = button(tr("Limits…"), lambda: LimitsDialog(self, desk).exec())
        parts = self.findings, row(self.period, None, self.limits), self.histogram, self.modes
        self.setLayout(column(card(tr("Resting heart rate"), *parts, self.basis)))

    def fill(self) -> None:
        resting = self.shown.screening.resting
        self.findings.show_findings(texts.resting_findings(resting))
        self.basis.setText(translate(resting.basis.message))
        chosen = self.period.currentData()
        self.period.clear()
        histograms = texts.histograms(resting, self.shown.assessment.clock)
        keys = ["whole", *(f"{day.start_s}-{day.end_s}" for day, _ in resting.days)]
        for (name, _), key in zip(histograms, keys, strict=False):
            self.period.addItem(name, key)
        self.period.setCurrentIndex(max(self.period.findData(chosen), 0))
        self.period.setVisible(self.period.count() > 1 and resting.enough_data)
        self._show_period()

    def _show_period(self) -> None:
        resting = self.shown.screening.resting
        name, histogram = texts.histograms(resting, self.shown.assessment.clock)[
            self.period.currentIndex()
        ]
        plot = partial(plots.histogram, resting, histogram, name)
        self.histogram.show_plot(plot if resting.enough_data else None)
        show_table(
            self.modes, texts.modes_table(resting, [(name, histogram)] * resting.enough_data)
        )


class LimitsDialog(FormDialog):
    def __init__(self, parent: QWidget, desk: Workspace) -> None:
        super().__init__(
            parent, tr("Limits of the resting heart rate"), tr("Apply"), label(HINT, "muted")
        )
        assert desk.case
        self._desk, self._sheet = desk, desk.case.sheet
        now = asdict(desk.case.assessment.protocol.rate_limits)
        self.lines = {key: self.add_line(title, now[key]) for key, title in FIELDS.items()}

    def commit(self) -> None:
        values = {}
        for key, line in self.lines.items():
            if (value := typed.number(line.text(), FIELDS[key])) is None:
                raise InputError(phrase("Fill in all three."))
            values[key] = value
        text = with_limits(self._sheet.protocol, RateLimits(**values))
        parse_protocol(text, phrase("these limits"))
        self._desk.edit(
            phrase("Change the screening limits"), lambda _: replace(self._sheet, protocol=text)
        )
