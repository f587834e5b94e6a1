"""An axis of clock time."""

import pyqtgraph as pg

from analysis.clock import DAY_S, MINUTE_S, Clock, Period
from app.time_axis import clock_ticks
from app.wording import default_wording

TICK_ROOM_PX = 85


class ClockAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("bottom")
        self.clock = Clock()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[int, list[float]]]:
        return [clock_ticks(Period(low, high), self.clock, max(size / TICK_ROOM_PX, 1))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._name(value, spacing) for value in values]

    def _name(self, instant_s: float, step_s: float) -> str:
        words, moment = default_wording(), self.clock.local(instant_s)
        if step_s >= DAY_S or (moment.hour, moment.minute, moment.second) == (0, 0, 0):
            return words.day(moment)
        return f"{moment:%H:%M:%S}" if step_s < MINUTE_S else words.clock(moment)
