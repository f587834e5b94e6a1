"""The live figures. One that is not known for this moment is a dash, never an old value."""

from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from analysis.clock import Clock
from analysis.sleep.hypnogram import Stage
from app.practice.recording.live import LEAST_CLEAN_PCT, RMSSD_MIN, Readings
from app.ui import phrases
from app.ui.toolkit.widgets import column, label
from devices.ble.recorder import Status
from devices.ble.sensor import LOW_BATTERY_PCT

UNKNOWN = "–"
GOOD_CLEAN_PCT = 95
STAGES = {Stage.WAKE: "Awake", Stage.LIGHT: "Light", Stage.DEEP: "Deep", Stage.REM: "REM"}
COLUMNS = 3


def elapsed(seconds: float) -> str:
    minutes, rest = divmod(max(0, int(seconds)), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"


class Tile(QFrame):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.setProperty("kind", "card")
        self.value, self.note = label(UNKNOWN, "title", wrap=False), label(kind="muted")
        self.value.setStyleSheet("font-size: 28px")
        self.setLayout(column(label(title, "heading"), self.value, self.note, spacing=0, margin=12))

    def tell(self, value: str | None, note: str) -> None:
        self.value.setText(value or UNKNOWN)
        self.note.setText(note)


class Figures(QWidget):
    def __init__(self) -> None:
        super().__init__()
        titles = ("Heart rate", "RMSSD", "Sleep state", "Signal quality", "Battery", "Elapsed")
        tiles = [Tile(title) for title in titles]
        self.heart_rate, self.rmssd, self.sleep, self.quality, self.battery, self.elapsed = tiles
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(10)
        for index, tile in enumerate(tiles):
            grid.addWidget(tile, *divmod(index, COLUMNS))
            grid.setColumnStretch(index % COLUMNS, 1)

    def refresh(self, status: Status, readings: Readings, clock: Clock, *, in_bed: bool) -> None:
        if not status.connected or status.fault:
            readings = Readings()
        rate = status.heart_rate
        self.heart_rate.tell(f"{rate} bpm" if rate else None, "As the strap counts it")
        if readings.rmssd_ms is None:
            self.rmssd.tell(None, "Needs half a minute of clean beats")
        else:
            self.rmssd.tell(f"{readings.rmssd_ms:.0f} ms", f"Clean beats, last {RMSSD_MIN} minutes")
        if readings.stage:
            self.sleep.tell(STAGES[readings.stage], "A rough estimate for the last 30 seconds")
        else:
            self.sleep.tell(None, "Waiting for clean beats" if in_bed else "Shown after Bedtime")
        self.quality.tell(*_quality(status, readings.clean_pct))
        if (pct := status.battery_pct) is None:
            self.battery.tell(None, "The strap has not told")
        else:
            self.battery.tell(f"{pct} %", "Low" if pct <= LOW_BATTERY_PCT else "In the strap")
        since = f"Since {phrases.when(clock, status.start_s)}"
        self.elapsed.tell(elapsed(status.now_s - status.start_s), since)


def _quality(status: Status, clean_pct: float | None) -> tuple[str | None, str]:
    if not status.connected:
        return "No signal", "The strap is not connected"
    if status.fault:
        return "Poor", "See the notice above"
    if clean_pct is None:
        return None, "Waiting for beats"
    share = f"Clean beats fill {clean_pct:.0f} % of the last minute"
    if round(clean_pct) >= GOOD_CLEAN_PCT:
        return "Good", share
    return "Fair" if clean_pct >= LEAST_CLEAN_PCT else "Poor", f"{share}. Check fit and distance"
