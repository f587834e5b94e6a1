"""The window's light and dark look."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from app.graphics import inks

if TYPE_CHECKING:  # these load the analysis, which the window's first paint does without
    from analysis.body_states.classify import BodyState


@dataclass(frozen=True)
class Theme:
    window: str
    surface: str
    ink: str
    muted: str
    rule: str
    accent: str
    on_accent: str
    chosen: str
    night: str
    notice: str
    alarm: str
    exercise: str
    other: str
    tick: str = "tick-light.svg"

    def of_state(self, state: BodyState) -> str:
        from analysis.body_states.classify import BodyState
        from app.graphics import palette

        own = {BodyState.EXERCISE: self.exercise, BodyState.OTHER: self.other}
        return own.get(state) or palette.STATE_COLOURS.get(state, "transparent")


LIGHT = Theme(
    window=inks.PANEL,
    surface="#ffffff",
    ink=inks.INK,
    muted=inks.MUTED,
    rule=inks.RULE,
    accent=inks.ACCENT,
    on_accent="#ffffff",
    chosen="#dcebf1",
    night=inks.NIGHT,
    notice=inks.NOTICE,
    alarm="#b92a2a",
    exercise=inks.EXERCISE,
    other=inks.OTHER,
)
DARK = Theme(
    window="#171d22",
    surface="#20282f",
    ink="#e4eaee",
    muted="#9dabb5",
    rule="#37434c",
    accent="#5fb4d1",
    on_accent="#0e1a20",
    chosen="#27434f",
    night="#2d3454",
    notice="#4a3f1c",
    alarm="#f28b82",
    exercise="#6d7ff0",
    other="#56626b",
    tick="tick-dark.svg",
)
CHOICES = {"System": None, "Light": LIGHT, "Dark": DARK}  # untranslated
FONT_PX = 13
_in_use = [LIGHT]


def current() -> Theme:
    return _in_use[0]


def apply(choice: str) -> None:
    dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = _in_use[0] = CHOICES.get(choice) or (DARK if dark else LIGHT)
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    resources = files("resources")
    if not application.styleSheet():
        application.setStyle("Fusion")  # untranslated
        for weight in ("Regular", "Semibold"):  # untranslated
            data = (resources / f"fonts/OpenSans-{weight}.ttf").read_bytes()
            QFontDatabase.addApplicationFontFromData(data)
    application.setPalette(_palette(theme))
    application.setStyleSheet(style_sheet(theme))
    # Last, since a new style brings back the fonts that Windows has for lists, menus and the like.
    font = QFont("Open Sans")  # untranslated
    font.setPixelSize(FONT_PX)
    application.setFont(font)


def style_sheet(theme: Theme) -> str:
    folder = Path(str(files("resources") / "window"))
    sheet = (folder / "style.qss").read_text(encoding="utf-8")
    for name, value in (asdict(theme) | {"folder": folder.as_posix()}).items():
        sheet = sheet.replace(f"@{name}@", value)
    return sheet


def _palette(theme: Theme) -> QPalette:
    colours, role = QPalette(QColor(theme.surface), QColor(theme.window)), QPalette.ColorRole
    for colour, roles in (
        (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.ink, (role.HighlightedText,)),
        (theme.surface, (role.Base, role.Button, role.ToolTipBase)),
        (theme.chosen, (role.Highlight,)),
        (theme.accent, (role.Accent, role.Link)),
        (theme.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            colours.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        colours.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.muted).lighter(115))
    return colours
