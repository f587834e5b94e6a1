"""A recording that is stopped and not filed."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from analysis.clock import Period
from analysis.messages import phrase
from app.practice.recording.journals import Unfiled, clock_of
from app.text.language import tr, translate_stored
from app.text.wording import default_wording
from app.ui.toolkit.widgets import button, card, column, label, row
from devices.ble.strap import Strap

CHOICES = phrase(
    "It is not recording now. Go on with it, and the time between becomes a gap; or finish it, "
    "and it becomes a measurement."
)


class Paused(QWidget):
    def __init__(
        self,
        go_on: Callable[[], object],
        finish: Callable[[], object],
        set_aside: Callable[[], object],
        discard: Callable[[], object],
    ) -> None:
        super().__init__()
        self.facts, self._choices = label(kind="strong"), label(CHOICES)
        self.go_on = button(tr("Go on recording"), go_on)
        self.finish = button(tr("Finish…"), finish, "primary")
        self.set_aside = button(tr("Leave it for later"), set_aside)
        self.discard = button(tr("Discard…"), discard)
        buttons = row(self.finish, self.go_on, self.set_aside, None, self.discard)
        parts = card(
            tr("This recording is kept, but is not a measurement yet"),
            self.facts,
            self._choices,
            buttons,
        )
        self.setLayout(column(parts, None))

    def show_unfiled(self, unfiled: Unfiled) -> None:
        about = unfiled.about
        for part in (self._choices, self.go_on, self.finish):
            part.setVisible(about is not None)
        if about is None:
            self.facts.setText(translate_stored(unfiled.damage))
            return
        span = default_wording().range(Period(unfiled.start_s, unfiled.end_s), clock_of(about))
        self.facts.setText(f"{span}  ·  {Strap(about.address, about.name)}")
