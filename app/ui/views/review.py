"""The timeline, where the coach corrects the markers."""

from datetime import datetime, time

from PySide6.QtGui import QColor, QPixmap, QResizeEvent
from PySide6.QtWidgets import QInputDialog, QLabel

from analysis.body_states.classify import BodyState
from analysis.clock import HOUR_S, Period
from analysis.days.contexts import SLEEP
from analysis.editing import periods
from analysis.explanation.checks import Check, Doubt
from analysis.messages import phrase
from app.graphics import palette
from app.practice.open_measurement import OpenMeasurement
from app.text.language import tr, translate
from app.text.wording import default_wording
from app.ui.dialogs.heart_rates import edit_heart_rates
from app.ui.timeline.commands import ZOOM_STEP, TimelineCommands
from app.ui.timeline.curves import BEATS_UNDER_S
from app.ui.timeline.editor import TimelineEditor
from app.ui.timeline.gestures import Grip, Selection
from app.ui.timeline.notes import MARK_PX
from app.ui.timeline.overview import Overview
from app.ui.timeline.readout import readout
from app.ui.timeline.times import TimesTable
from app.ui.toolkit import theme
from app.ui.toolkit.widgets import OneLine, button, column, label, panel, row, squeezable
from app.ui.workspace import MeasurementView, Workspace

HINT = phrase(
    "Drag an edge to correct it, or drag in a lane to draw. Scroll to zoom. Right-click for more."
)
SELECTED_HINT = phrase(
    "Arrow keys nudge; S, E and M choose the start, the end or both. F1 lists all keys."
)
FOCUSED_HINT = phrase("Up and Down select a period; Left and Right pan. F1 lists all keys.")
# What is left for the timeline, the overview and the legend, below which the last two give way.
ROOM_FOR_OVERVIEW_PX, ROOM_FOR_LEGEND_PX = 450, 400
TIMES_PX = 150
FROM_HRV = (BodyState.STRESS, BodyState.RECOVERY)
AROUND_A_MARKER_S = 3 * HOUR_S


class ReviewView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        editor = self.editor = TimelineEditor(desk)
        self.commands = TimelineCommands(editor)
        self.times = TimesTable(editor, self.commands)
        self.times.hide()
        self._overview = Overview(editor)
        self.readout = OneLine("muted")
        self._swatches = {state: QLabel() for state in palette.STATE_COLOURS}
        self.rates = button("", lambda: edit_heart_rates(self, desk))
        self.show_times = button(tr("Times"), self._share_room)
        self.show_times.setCheckable(True)
        zoom = (
            button("−", lambda: editor.zoom(1 / ZOOM_STEP)),
            button("+", lambda: editor.zoom(ZOOM_STEP)),
            button(tr("All"), lambda: editor.look_at(editor.saved.span)),
        )
        for zoom_button, name in zip(
            zoom, (tr("Zoom out"), tr("Zoom in"), tr("Show everything")), strict=True
        ):
            zoom_button.setToolTip(name)
        tools = row(
            *zoom, None, self.rates, button(tr("New context…"), self._define), self.show_times
        )
        legend = row(None, spacing=5)
        self._names = {
            state: label(default_wording()(f"body.{state.key}") + "  ", "muted", wrap=False)
            for state in self._swatches
        }
        for state, swatch in self._swatches.items():
            legend.addWidget(swatch)
            legend.addWidget(self._names[state])
        plots = column(self._overview, editor, self.times, spacing=4)
        plots.setStretchFactor(editor, 3)
        plots.setStretchFactor(self.times, 1)
        self._legend = panel(legend)
        self._legend_of: object = None
        foot = column(self._legend, self.readout, spacing=2)
        foot.setContentsMargins(8, 0, 8, 0)
        card = panel(column(squeezable(plots), foot, spacing=2, margin=6), "card")
        self.setLayout(column(tools, card))
        self.setFocusProxy(editor)
        editor.pointed.connect(self._read_out)
        editor.selected.connect(self._read_out)

    def refresh(self, case: OpenMeasurement) -> None:
        editor, person = self.editor, case.shown.person
        editor.show_assessment(case.shown, dragged=case.shown is not case.assessment)
        if case.shown is case.assessment and editor.selection:
            editor.selection = editor.selection if editor.selection.segment(case.shown) else None
        resting, maximum = (
            f"{rate:.0f}" if name in person.estimated else tr("{rate:.0f} (set)", rate=rate)
            for name, rate in (("resting_hr", person.resting_hr), ("max_hr", person.max_hr))
        )
        if person.borrowed and (day := person.borrowed.day):
            date = default_wording().date(datetime.combine(day, time()))
            resting = tr("{rate:.0f} (from {date})", rate=person.resting_hr, date=date)
        self.rates.setText(
            tr("Resting {resting} · maximum {maximum}…", resting=resting, maximum=maximum)
        )
        self._show_legend(case.shown.rates_alone)
        self._read_out()

    def _show_legend(self, rates_alone: bool) -> None:
        """A new picture has the page laid out again, which would slow a drag."""
        if self._legend_of == (basis := (theme.current(), rates_alone)):
            return
        self._legend_of = basis
        for state, swatch in self._swatches.items():
            (square := QPixmap(10, 10)).fill(QColor(theme.current().of_state(state)))
            swatch.setPixmap(square)
            for part in (swatch, self._names[state]):
                part.setVisible(not (rates_alone and state in FROM_HRV))

    def go_to(self, check: Check) -> None:
        """Show what a check is about, ready to be nudged or confirmed."""
        period = check.period
        assert period
        selection = None
        if check.doubt in (Doubt.BEDTIME, Doubt.WAKING):
            bedtime = check.doubt is Doubt.BEDTIME
            selection = Selection(SLEEP, period, Grip.START if bedtime else Grip.END)
            period = Period(*[period.start_s if bedtime else period.end_s] * 2)
        margin_s = AROUND_A_MARKER_S if selection else HOUR_S
        self.editor.look_at(Period(period.start_s - margin_s, period.end_s + margin_s))
        self.editor.select(selection)
        self.editor.setFocus()

    def resizeEvent(self, _: QResizeEvent) -> None:
        self._share_room()

    def _share_room(self) -> None:
        """On a small screen, the heart rate and the clock come first."""
        shown = self.show_times.isChecked()
        room_px = self.height() - TIMES_PX * shown
        self._overview.setVisible(room_px >= ROOM_FOR_OVERVIEW_PX)
        self._legend.setVisible(room_px >= ROOM_FOR_LEGEND_PX)
        self.times.setVisible(shown)

    def _read_out(self) -> None:
        editor = self.editor
        idle = FOCUSED_HINT if editor.hasFocus() and not editor.underMouse() else HINT
        if editor.assessment is None or editor.cursor_s is None:
            self.readout.setText(translate(SELECTED_HINT if editor.selection else idle))
        else:
            close = editor.visible.end_s - editor.visible.start_s < BEATS_UNDER_S
            said = readout(
                editor.assessment,
                editor.cursor_s,
                of_beat=close,
                moments=editor.notes.moments,
                reach_s=MARK_PX * editor.at.seconds_per_px if editor.at else 0,
            )
            self.readout.setText(said)

    def _define(self) -> None:
        name, chosen = QInputDialog.getText(
            self, tr("New context"), tr("Name, such as commute or childcare:")
        )
        if chosen:
            what = phrase("Define the context {name}", name=name)
            self.desk.edit(what, lambda a: periods.define_context(a, name))
