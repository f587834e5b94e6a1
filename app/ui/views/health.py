"""Smoking, illnesses, medication and symptoms at the time of the measurement."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from analysis.person.profile import Profile
from app import typed
from app.ui.desk import Desk

SMOKING = {"Not asked": None, "No": False, "Yes": True}
LISTS = {"illnesses": "Illnesses", "medication": "Medication", "symptoms": "Symptoms"}


class HealthForm(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.smoker = QComboBox()
        self.smoker.addItems(list(SMOKING))
        self.smoker.textActivated.connect(lambda text: self._set("smoker", SMOKING[text]))
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Smokes", self.smoker)
        self.lists = {name: QLineEdit(placeholderText="Separate with commas") for name in LISTS}
        for name, line in self.lists.items():
            line.editingFinished.connect(partial(self._typed, name))
            form.addRow(LISTS[name], line)

    def show_profile(self, profile: Profile) -> None:
        self.smoker.setCurrentIndex(list(SMOKING.values()).index(profile.smoker))
        for name, line in self.lists.items():
            if not line.isModified():
                line.setText(", ".join(getattr(profile, name)))

    def _typed(self, name: str) -> None:
        if self.lists[name].isModified():
            self.lists[name].setModified(False)
            self._set(name, typed.names(self.lists[name].text()))

    def _set(self, name: str, value: Any) -> None:
        self._desk.edit(
            f"Change {LISTS.get(name, 'smoking').lower()}",
            lambda a: replace(a.inputs, profile=replace(a.inputs.profile, **{name: value})),
        )
