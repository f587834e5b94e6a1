"""Smoking, illnesses, medication and symptoms at the time of the measurement."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QWidget,
)

from analysis.assessment import Assessment, Inputs
from analysis.editing.health import counted, struck_out, ticked
from analysis.person.profile import Profile
from analysis.screening.vocabulary import Certainty, Mention, terms, understand
from app.text import typed
from app.ui.toolkit.widgets import column, label, named, panel, row
from app.ui.workspace import Workspace

SMOKING = {"Not asked": None, "No": False, "Yes": True}
HINT = "Pick from the list, or type, with commas between"
LISTS = {"illnesses": "Illnesses", "medication": "Medication", "symptoms": "Symptoms"}
UNDERSTOOD = "What is ticked counts in the screening. Click to correct it."
SOURCES = {
    Certainty.TICKED: "picked from the list",
    Certainty.STATED: "from “{}”",
    Certainty.DOUBTED: "unclear in “{}”, so it counts",
    Certainty.DENIED: "denied in “{}”",
    Certainty.STRUCK_OUT: "struck out of “{}”",
}


class HealthForm(QWidget):
    def __init__(self, desk: Workspace) -> None:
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
        self._form, self._mentions = form, column(spacing=2)
        self._rows: list[QWidget] = []
        self.ticks: list[QCheckBox] = []
        self._understood = panel(column(label(UNDERSTOOD, "muted"), self._mentions, spacing=2))
        form.addRow("Understood", self._understood)
        self.unknown = label(kind="muted")
        form.addRow(self.unknown)

    def show_profile(self, profile: Profile) -> None:
        self.smoker.setCurrentIndex(list(SMOKING.values()).index(profile.smoker))
        for name, line in self.lists.items():
            if not line.isModified():
                line.setText(", ".join(getattr(profile, name)))
            for action in self.menus[name].actions():
                action.setChecked(action.data() in understand(profile).keys)
        self._show_mentions(understand(profile).mentions)
        self.unknown.setText("\n".join(warnings := understand(profile).warnings))
        self.unknown.setVisible(bool(warnings))

    def _show_mentions(self, mentions: Sequence[Mention]) -> None:
        for old in self._rows:
            old.hide()
            old.deleteLater()
        self._rows, self.ticks = [], []
        for mention in mentions:
            tick = QCheckBox(terms()[mention.key].label)
            tick.setChecked(mention.counts)
            tick.clicked.connect(partial(self._correct, mention))
            line = row(tick, label(SOURCES[mention.certainty].format(mention.clause), "muted"))
            line.setStretch(1, 1)
            self.ticks.append(tick)
            self._rows.append(panel(line))
            self._mentions.addWidget(self._rows[-1])
        self._form.setRowVisible(self._understood, bool(mentions))

    def _correct(self, mention: Mention, *_: object) -> None:
        change = struck_out if mention.counts else counted
        what = f"{terms()[mention.key].label}: {'no' if mention.counts else 'yes'}"
        self._desk.edit(
            what, lambda a: replace(a.inputs, profile=change(a.inputs.profile, [mention]))
        )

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
        entries: dict[str, Any] = {name: typed.names(self.lists[name].text())}
        self.lists[name].setModified(False)

        def make(assessment: Assessment) -> Inputs:
            profile = replace(assessment.inputs.profile, **entries)
            named = [m for m in understand(profile).mentions if m.key == key and m.counts]
            return replace(
                assessment.inputs,
                profile=ticked(profile, key) if wanted else struck_out(profile, named),
            )

        self._desk.edit(f"{terms()[key].label}: {'yes' if wanted else 'no'}", make)

    def _typed(self, name: str) -> None:
        if self.lists[name].isModified():
            self.lists[name].setModified(False)
            self._set(name, typed.names(self.lists[name].text()))

    def _set(self, name: str, value: Any) -> None:
        self._desk.edit(
            f"Change {LISTS.get(name, 'smoking').lower()}",
            lambda a: replace(a.inputs, profile=replace(a.inputs.profile, **{name: value})),
        )
