"""Smoking, illnesses, medication and symptoms at the time of the measurement."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QMenu, QPushButton, QWidget

from analysis.person.profile import Profile
from analysis.screening.vocabulary import keys_in, terms, understand
from app import typed
from app.ui.desk import Desk
from app.ui.widgets import label, named, row

SMOKING = {"Not asked": None, "No": False, "Yes": True}
HINT = "Pick from the list, or type, with commas between"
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
        self.lists = {name: named(QLineEdit(placeholderText=HINT), LISTS[name]) for name in LISTS}
        self.menus = {name: self._menu(name) for name in LISTS}
        for name, line in self.lists.items():
            line.editingFinished.connect(partial(self._typed, name))
            pick = named(QPushButton("Pick", autoDefault=False), f"Pick {LISTS[name].lower()}")
            pick.setMenu(self.menus[name])
            form.addRow(LISTS[name], row(line, pick))
        self.unknown = label(kind="muted")
        form.addRow(self.unknown)

    def show_profile(self, profile: Profile) -> None:
        self.smoker.setCurrentIndex(list(SMOKING.values()).index(profile.smoker))
        for name, line in self.lists.items():
            if not line.isModified():
                line.setText(", ".join(getattr(profile, name)))
            given = {key for entry in getattr(profile, name) for key in keys_in(entry) or ()}
            for action in self.menus[name].actions():
                action.setChecked(action.data() in given)
        self.unknown.setText("\n".join(warnings := understand(profile).warnings))
        self.unknown.setVisible(bool(warnings))

    def _menu(self, name: str) -> QMenu:
        menu = QMenu(self)
        for term in terms().values():
            if term.listed_under == name:
                action = menu.addAction(term.label)
                action.setCheckable(True)
                action.setData(term.key)
        menu.triggered.connect(lambda action: self._picked(name, action.data(), action.isChecked()))
        return menu

    def _picked(self, name: str, key: str, wanted: bool) -> None:
        entries = list(typed.names(self.lists[name].text()))
        self.lists[name].setModified(False)
        if wanted:
            entries.append(terms()[key].label)
        else:
            # An entry that names other things too is the coach's to edit.
            entries = [entry for entry in entries if keys_in(entry) != {key}]
        self._set(name, tuple(dict.fromkeys(entries)))

    def _typed(self, name: str) -> None:
        if self.lists[name].isModified():
            self.lists[name].setModified(False)
            self._set(name, typed.names(self.lists[name].text()))

    def _set(self, name: str, value: Any) -> None:
        self._desk.edit(
            f"Change {LISTS.get(name, 'smoking').lower()}",
            lambda a: replace(a.inputs, profile=replace(a.inputs.profile, **{name: value})),
        )
