"""The timeline as a picture: what it shows, and which part of it."""

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPixmap, QResizeEvent

from analysis.assessment import Assessment
from analysis.clock import Period
from analysis.days.moments import all_moments
from analysis.editing.periods import context_names
from app.ui.timeline.curves import Curves
from app.ui.timeline.geometry import LEFT, Geometry, lay_out, least_height
from app.ui.timeline.gestures import Selection
from app.ui.timeline.notes import Notes, drinks_in, paint_notes
from app.ui.timeline.painting import TimelinePainter, paint_frame, paint_over, paint_shading
from app.ui.toolkit import theme

NARROWEST_S = 10.0


class TimelinePlot(pg.GraphicsView):  # type: ignore[misc]
    """Attributes of a drawn plot: `at` is its geometry, and `cursor_s` the instant pointed at.

    `labels` are those of its `notes` that found room.
    """

    moved = Signal()

    def __init__(self) -> None:
        self.assessment: Assessment | None = None
        self.at: Geometry | None = None
        self.selection: Selection | None = None
        self.cursor_s: float | None = None
        self.visible = Period(0, 1)
        self.notes = Notes()
        self.labels: list[tuple[QRectF, str]] = []
        self._drawn_from: tuple[object, ...] = ()
        self._tracks: QPixmap | None = None
        self._noted: tuple[QPixmap, Notes, QPixmap] | None = None
        super().__init__(background=None)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self._box = pg.ViewBox(invertY=True, enableMouse=False, enableMenu=False)
        self._box.disableAutoRange()
        self.addItem(self._box)
        self.curves = Curves(self._box)

    def sizeHint(self) -> QSize:
        """Qt's own follows the scene, which would keep the plot from shrinking again."""
        return QSize(self.minimumSize())

    def show_assessment(self, assessment: Assessment, *, dragged: bool = False) -> None:
        """The notes follow only finished edits, so that a drag stays quick."""
        before, self.assessment = self.assessment, assessment
        if not dragged:
            self.notes = Notes(all_moments(assessment), drinks_in(assessment.timeline.segments))
        if before is None or before.signals.recording is not assessment.signals.recording:
            self.visible, self.selection = assessment.span, None
        if before is None or before.timeline.minutes is not assessment.timeline.minutes:
            self.curves.set_scales(assessment)
        self.setMinimumHeight(least_height(len(context_names(assessment))))
        self.redraw()

    def look_at(self, period: Period) -> None:
        """Show a period, or the nearest one of its length that lies inside the measurement."""
        assert self.assessment
        span = self.assessment.span
        length_s = min(max(period.end_s - period.start_s, NARROWEST_S), span.end_s - span.start_s)
        start_s = min(max(period.start_s, span.start_s), span.end_s - length_s)
        self.visible = Period(start_s, start_s + length_s)
        self.redraw()

    def pan(self, by_s: float) -> None:
        self.look_at(Period(self.visible.start_s + by_s, self.visible.end_s + by_s))

    def zoom(self, factor: float, around_s: float | None = None) -> None:
        """A factor under 1 shows less time."""
        fixed_s = self.visible.middle_s if around_s is None else around_s
        factor = max(factor, NARROWEST_S / (self.visible.end_s - self.visible.start_s))
        ends_s = (self.visible.start_s, self.visible.end_s)
        self.look_at(Period(*(fixed_s + factor * (end_s - fixed_s) for end_s in ends_s)))

    def redraw(self) -> None:
        if self.assessment is None:
            return
        moves = self.assessment.signals.recording.motion is not None
        height, lanes = self.height(), context_names(self.assessment)
        at = self.at = lay_out(
            self.width(), height, self.visible, lanes, moves, hrv=not self.assessment.rates_alone
        )
        # An edit of a period, or the pointer, leaves the measured tracks as they are.
        basis = (at, height, self.assessment.timeline.states, theme.current())
        if basis != self._drawn_from:
            self._drawn_from, self._tracks = basis, None
            self._box.setGeometry(QRectF(LEFT, 0, at.plot_width, height))
            length_s = self.visible.end_s - self.visible.start_s
            self._box.setRange(xRange=(0, length_s), yRange=(0, height), padding=0)
            self.curves.draw(self.assessment, at)
        self.viewport().update()
        self.moved.emit()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self.redraw()

    def paintEvent(self, _: QPaintEvent) -> None:
        whole = QRectF(self.viewport().rect())
        with QPainter(self.viewport()) as painter:
            self.drawBackground(painter, whole)
            if self.assessment and self.at:
                painter.drawPixmap(0, 0, self._noted_picture(self.assessment, self.at))
                self.drawForeground(painter, whole)

    def _noted_picture(self, assessment: Assessment, at: Geometry) -> QPixmap:
        """Return the tracks with the notes behind them. New notes need no new curves."""
        tracks = self._tracks_picture(assessment, at)
        if self._noted is None or self._noted[0] is not tracks or self._noted[1] != self.notes:
            self._noted = tracks, self.notes, QPixmap(tracks)
            with QPainter(self._noted[2]) as painter:
                painter.setFont(self.font())
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationOver)
                brush = TimelinePainter(painter, at)
                self.labels = paint_notes(brush, self.notes, assessment.clock)
        return self._noted[2]

    def _tracks_picture(self, assessment: Assessment, at: Geometry) -> QPixmap:
        ratio, whole = self.devicePixelRatioF(), QRectF(self.viewport().rect())
        if self._tracks is None or self._tracks.devicePixelRatio() != ratio:
            self._tracks = QPixmap(self.viewport().size() * ratio)
            self._tracks.setDevicePixelRatio(ratio)
            self._tracks.fill(Qt.GlobalColor.transparent)
            with QPainter(self._tracks) as painter:
                painter.setFont(self.font())
                paint_frame(TimelinePainter(painter, at), assessment, self.curves)
                self.scene().prepareForPaint()
                self.scene().render(painter, whole, whole)
        return self._tracks

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        painter.fillRect(rect, QColor(theme.current().surface))
        if self.assessment and self.at:
            paint_shading(TimelinePainter(painter, self.at), self.assessment)

    def drawForeground(self, painter: QPainter, _: QRectF) -> None:
        if self.assessment and self.at:
            brush = TimelinePainter(painter, self.at)
            if self.cursor_s is not None:
                pen = QPen(QColor(brush.look.muted))
                brush.down(self.cursor_s, self.at.days.bottom, self.at.axis.top, pen)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_over(brush, self.assessment, self.selection)
            if self.hasFocus():
                painter.setPen(QPen(QColor(brush.look.accent), 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(QRectF(self.viewport().rect()).adjusted(1, 1, -1, -1), 5, 5)
