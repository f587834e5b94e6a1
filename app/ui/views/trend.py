"""The client's measurements over time."""

import textwrap
from contextlib import suppress

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QGridLayout

from analysis.messages import phrase
from app.practice.open_measurement import OpenMeasurement
from app.reports.trend_figures import UNITS, reach_of, value_of
from app.store.errors import StoreError
from app.store.measurements import ListedMeasurement, list_measurements
from app.text.language import tr, translate, translate_stored
from app.text.wording import default_wording
from app.ui.toolkit import theme
from app.ui.toolkit.lights import light_icon
from app.ui.toolkit.tables import TextTable
from app.ui.toolkit.widgets import card, column, label, panel, scrolling
from app.ui.workspace import MeasurementView, Workspace

SINGLE = phrase(
    "This is the client's only measurement with scored days. The next will show a trend."
)
NOTE = phrase("Each point is one measurement's mean day. A hollow point had poor reliability.")
PER_ROW = 3


class TrendView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.table, self.note = TextTable(stretch=1), label(kind="muted")
        self.plots: dict[str, pg.PlotWidget] = {}
        self._grid = QGridLayout()
        self._charts = panel(self._grid)
        cards = column(
            card(tr("Over time"), self.note, self._charts),
            card(tr("Measurements"), self.table),
            None,
        )
        self.setLayout(column(scrolling(cards)))

    def refresh(self, case: OpenMeasurement) -> None:
        with suppress(StoreError):  # the banner tells of a database that cannot be reached
            entries = list_measurements(case.database, case.stored.client_id)
            self._fill_table(entries[::-1])
            entries = [entry for entry in entries if entry.outcome.days]
            self.note.setText(translate(NOTE if len(entries) > 1 else SINGLE))
            self._charts.setVisible(len(entries) > 1)
            for name in UNITS if len(entries) > 1 else ():
                self._draw(name, entries)

    def _fill_table(self, entries: list[ListedMeasurement]) -> None:
        words = default_wording()
        rows = [
            (
                words.date(entry.clock.local(entry.period.start_s)),
                words.verdict(entry.outcome.light, translate_stored(entry.outcome.state_name)),
                *(
                    words.amount(value_of(name, entry.outcome), unit)
                    for name, unit in UNITS.items()
                ),
            )
            for entry in entries
        ]
        titles = ["\n".join(textwrap.wrap(words(f"figure.{name}"), 10)) for name in UNITS]
        self.table.fill((tr("Start"), tr("Result"), *titles), rows)
        for index, entry in enumerate(entries):
            self.table.cell(index, 1).setIcon(light_icon(entry.outcome.light))

    def _plot(self, name: str) -> pg.PlotWidget:
        if name not in self.plots:
            row, place = divmod(len(self.plots), PER_ROW)
            plot = self.plots[name] = pg.PlotWidget(enableMenu=False)
            plot.setFixedHeight(150)
            plot.setMouseEnabled(x=False, y=False)
            plot.hideButtons()
            title = label(f"{default_wording()(f'figure.{name}')} ({_unit(UNITS[name])})", "strong")
            self._grid.addLayout(column(title, plot, spacing=2), row, place)
        return self.plots[name]

    def _draw(self, name: str, entries: list[ListedMeasurement]) -> None:
        look, plot, words = theme.current(), self._plot(name), default_wording()
        known = [(e, v) for e in entries if (v := value_of(name, e.outcome)) is not None]
        values = [value for _, value in known]
        plot.clear()
        plot.setBackground(look.surface)
        fills = [
            pg.mkBrush(look.surface if e.outcome.grade == "poor" else look.accent) for e, _ in known
        ]
        plot.plot(
            np.array([entry.period.start_s for entry, _ in known]),
            np.array(values, dtype=float),
            pen=pg.mkPen(look.accent, width=2),
            symbol="o",
            symbolSize=8,
            symbolPen=look.accent,
            symbolBrush=fills,
            antialias=True,
        )
        ends = (entries[0], entries[-1])
        plot.setXRange(*(entry.period.start_s for entry in ends), padding=0.28)
        plot.setYRange(*reach_of(name, values), padding=0.08)
        dates = [(e.period.start_s, words.date(e.clock.local(e.period.start_s))) for e in ends]
        plot.getAxis("bottom").setTicks([dates])
        for side in ("left", "bottom"):
            plot.getAxis(side).setPen(look.rule)
            plot.getAxis(side).setTextPen(look.muted)


def _unit(unit: str) -> str:
    if unit == "h":
        return tr("h")
    return default_wording()("unit.percent" if unit == "%" else f"unit.{unit}")
