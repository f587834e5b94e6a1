"""Override the resting and maximum heart rates and VO2max."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from analysis.person.profile import LIMITS, complete
from app.practice.open_measurement import OpenMeasurement
from app.text import typed
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit.widgets import label
from app.ui.workspace import Workspace

FIELDS = ("resting_hr", "max_hr", "vo2max")
HINT = (
    "Recovery is measured from the resting rate, so two beats can change a day's state. "
    "Leave a field empty to use the estimate."
)


class HeartRatesDialog(FormDialog):
    def __init__(self, parent: QWidget, case: OpenMeasurement) -> None:
        super().__init__(parent, "Heart rates", "Apply", label(HINT))
        self._case = case
        profile, signals = case.sheet.inputs.profile, case.assessment.signals
        bare = replace(profile, resting_hr=None, max_hr=None, vo2max=None)
        estimates = complete(bare, signals.lowest_hr, signals.highest_hr)
        hints = {name: f"Estimate: {getattr(estimates, name):.0f}" for name in FIELDS}
        if estimates.borrowed:
            hints["resting_hr"] += f", from {estimates.borrowed.source}"
        if profile.earlier_rates:
            rates = (f"{rate.bpm:.0f} in {rate.source}" for rate in profile.earlier_rates[-3:])
            measured = f"Measured at rest: {signals.lowest_hr:.0f} in this one; {'; '.join(rates)}."
            self.form.addRow(label(measured, "muted"))
        self.lines = {
            name: self.add_line(LIMITS[name][0], getattr(profile, name), hints[name])
            for name in FIELDS
        }

    def commit(self) -> None:
        values: dict[str, Any] = {
            name: typed.number(line.text(), LIMITS[name][0]) for name, line in self.lines.items()
        }
        inputs = self._case.sheet.inputs
        said = ", ".join(
            f"{LIMITS[n][0]} {f'{v:g}' if v else 'estimated'}" for n, v in values.items()
        )
        self._case.edit(said, replace(inputs, profile=replace(inputs.profile, **values)))


def edit_heart_rates(parent: QWidget, desk: Workspace) -> None:
    if desk.case:
        HeartRatesDialog(parent, desk.case).exec()
