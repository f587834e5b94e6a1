"""The timeline under the mouse: point, pan, zoom, select and drag."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QMouseEvent, QWheelEvent

from analysis.assessment import Assessment
from analysis.clock import Period
from app.text.language import tr
from app.ui.timeline.geometry import LEFT
from app.ui.timeline.gestures import Draw, Gesture, Grip, Reshape, Selection, gesture_at
from app.ui.timeline.plot import TimelinePlot
from app.ui.workspace import Workspace

ZOOM_PER_NOTCH = 0.75
NOTCH = 120
# A hand that only meant to click moves this much.
TREMOR_PX = 3


@dataclass
class Drag:
    gesture: Gesture | None
    from_x: float
    visible: Period
    by_s: float | None = None


class TimelineEditor(TimelinePlot):
    pointed = Signal()
    selected = Signal()

    def __init__(self, desk: Workspace) -> None:
        super().__init__()
        self.desk = desk
        self._drag: Drag | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(tr("Timeline"))
        self.setAcceptDrops(False)  # dropped files are the window's
        desk.opened.connect(self._forget)

    @property
    def saved(self) -> Assessment:
        """Return the assessment without the edit that is being dragged."""
        assert self.desk.case
        return self.desk.case.assessment

    def select(self, selection: Selection | None) -> None:
        self.selection = selection
        self.viewport().update()
        self.selected.emit()

    def perform(self, gesture: Gesture, by_s: float) -> None:
        selection = gesture.selection(self.saved, by_s)
        if self.desk.edit(gesture.describe(self.saved, by_s), lambda a: gesture.inputs(a, by_s)):
            self.select(selection)

    def point_at(self, instant_s: float | None) -> None:
        self.cursor_s = instant_s
        self.viewport().update()
        self.pointed.emit()

    def cancel_drag(self) -> None:
        self._drag = None
        self.select(None)
        if self.desk.case:
            self.desk.case.preview(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.at is None or self._drag:
            return
        x, y = event.position().x(), event.position().y()
        gesture = gesture_at(self.saved, self.at, x, y)
        self.select(gesture.selection(self.saved, 0) if gesture else None)
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag = Drag(gesture, x, self.visible)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.at is None:
            return
        x, drag = event.position().x(), self._drag
        self.cursor_s = self.at.instant_s(x) if LEFT <= x <= LEFT + self.at.plot_width else None
        if drag is None:
            self._hint(gesture_at(self.saved, self.at, x, event.position().y()))
        elif drag.by_s is not None or abs(x - drag.from_x) > TREMOR_PX:
            self._follow(drag, (x - drag.from_x) * self.at.seconds_per_px)
        self.viewport().update()
        self.pointed.emit()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            drag, self._drag = self._drag, None
            if drag and drag.gesture and drag.by_s is not None:
                self.perform(drag.gesture, drag.by_s)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Zoom to the day under the pointer, or back out."""
        if self.at and self.at.lane_at(event.position().y()) is None:
            instant_s = self.at.instant_s(event.position().x())
            day = next((d.period for d in self.saved.days if d.period.holds(instant_s)), None)
            self.look_at(day if day and self.visible.hours > day.hours + 1 else self.saved.span)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.at and not self._drag:
            turn = event.angleDelta()
            if abs(turn.x()) > abs(turn.y()):
                self.pan(-turn.x() * self.at.seconds_per_px / 2)
            else:
                self.zoom(
                    ZOOM_PER_NOTCH ** (turn.y() / NOTCH), self.at.instant_s(event.position().x())
                )

    def focusInEvent(self, _: QFocusEvent) -> None:
        self.select(self.selection)

    def focusOutEvent(self, _: QFocusEvent) -> None:
        self.select(self.selection)

    def leaveEvent(self, _: QEvent) -> None:
        self.point_at(None)

    def _forget(self) -> None:
        if self.desk.case is None:
            self.assessment = self.at = None

    def _follow(self, drag: Drag, by_s: float) -> None:
        gesture = drag.gesture
        if gesture is None:
            drag.by_s = by_s
            self.look_at(Period(drag.visible.start_s - by_s, drag.visible.end_s - by_s))
        elif self.desk.preview(lambda assessment: gesture.inputs(assessment, by_s)):
            drag.by_s = by_s
            self.selection = gesture.selection(self.saved, by_s)

    def _hint(self, gesture: Gesture | None) -> None:
        shape = Qt.CursorShape.SizeHorCursor if gesture else Qt.CursorShape.ArrowCursor
        if isinstance(gesture, Draw):
            shape = Qt.CursorShape.CrossCursor
        elif isinstance(gesture, Reshape) and gesture.grip is Grip.WHOLE:
            shape = Qt.CursorShape.OpenHandCursor
        self.viewport().setCursor(shape)
