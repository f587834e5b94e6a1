"""Add a client, or change one's details."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from analysis.errors import InputError
from analysis.messages import phrase
from app.store.clients import Client
from app.text import typed
from app.text.language import current, tr, translate
from app.text.wording import default_wording
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit.widgets import label

TITLES = {
    "name": phrase("Name or code"),
    "birth_year": phrase("Year of birth"),
    "sex": phrase("Sex"),
    "height_cm": phrase("Height, cm"),
    "weight_kg": phrase("Weight, kg"),
    "activity_class": phrase("Activity class"),
    "group_name": phrase("Group"),
    "email": phrase("Email"),
    "phone": phrase("Phone"),
    "illnesses": phrase("Illnesses"),
    "medication": phrase("Medication"),
}
NUMBERS = ("birth_year", "height_cm", "weight_kg")
_NUMBER_NAMES = {
    "birth_year": TITLES["birth_year"],
    "height_cm": phrase("Height"),
    "weight_kg": phrase("Weight"),
}
LISTS = ("illnesses", "medication")
CHOICES: dict[str, dict[str, Any]] = {
    "sex": {phrase("Not stated"): None, phrase("Female"): "female", phrase("Male"): "male"},
    "activity_class": {
        phrase("Not stated"): None,
        **{f"{n}  {default_wording().texts[f'activity.{n}']}": n for n in range(11)},
    },
}


def _choice_titles(name: str) -> list[str]:
    words = default_wording()
    return [
        f"{value}  {words(f'activity.{value}')}" if isinstance(value, int) else translate(title)
        for title, value in CHOICES[name].items()
    ]


class ClientFields:
    """Rows of a form for some of a client's details."""

    def __init__(self, form: QFormLayout, names: Iterable[str]) -> None:
        self._form = form
        self.editors: dict[str, QLineEdit | QComboBox] = {}
        for name in names:
            editor: QLineEdit | QComboBox = QComboBox() if name in CHOICES else QLineEdit()
            if isinstance(editor, QComboBox):
                editor.addItems(_choice_titles(name))
            elif name in LISTS:
                editor.setPlaceholderText(tr("Separate with commas"))
            self.editors[name] = editor
            form.addRow(translate(TITLES[name]), editor)

    def show(self, client: Client, *, only_missing: bool = False) -> None:
        for name, editor in self.editors.items():
            value = getattr(client, name)
            if isinstance(editor, QComboBox):
                values = list(CHOICES[name].values())
                editor.setCurrentIndex(values.index(value) if value in values else 0)
            elif name in NUMBERS:
                editor.setText("" if value is None else current().number(value, "g"))
            else:
                editor.setText(", ".join(value) if name in LISTS else value)
            self._form.setRowVisible(editor, not only_missing or value in (None, ""))

    def read(self, client: Client) -> Client:
        changed = replace(client, **{name: self._value(name) for name in self.editors})
        changed.check()
        return changed

    def _value(self, name: str) -> Any:
        editor = self.editors[name]
        if isinstance(editor, QComboBox):
            return list(CHOICES[name].values())[editor.currentIndex()]
        if name not in NUMBERS:
            return typed.names(editor.text()) if name in LISTS else editor.text().strip()
        value = typed.number(editor.text(), _NUMBER_NAMES[name])
        if name != "birth_year" or value is None:
            return value
        if not value.is_integer():
            raise InputError(phrase("Give the year of birth alone, such as 1984."))
        return int(value)


class ClientDialog(FormDialog):
    def __init__(
        self, parent: QWidget, client: Client, keep: Callable[[Client], object], note: str = ""
    ) -> None:
        title = tr("Client's details") if client.name else tr("New client")
        super().__init__(parent, title, tr("Save"), *([label(note, "muted")] if note else []))
        self.client, self._keep = client, keep
        self.fields = ClientFields(self.form, TITLES)
        self.fields.show(client)

    def commit(self) -> None:
        self._keep(self.fields.read(self.client))
