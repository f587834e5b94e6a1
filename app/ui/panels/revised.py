"""Tell the coach, once, of stored results that an upgrade has changed."""

from collections.abc import Sequence
from contextlib import suppress

from PySide6.QtWidgets import QFrame, QPlainTextEdit, QWidget

from app.store.errors import StoreError
from app.store.revised import RevisedResult, mark_told, untold_results
from app.text.wording import default_wording
from app.ui.dialogs.form import FormDialog
from app.ui.toolkit import messages
from app.ui.toolkit.widgets import button, label, named, row
from app.ui.workspace import Workspace

LEAD = "This version of Restwell has new rules."
ISSUED = "Reports that were issued stay as they are."


class RevisedBar(QFrame):
    """Gives the reason for the open measurement, and leads to those of the others."""

    def __init__(self, desk: Workspace) -> None:
        super().__init__()
        self._desk = desk
        self._untold: list[RevisedResult] = []
        self._own: list[RevisedResult] = []
        self.text = label()
        self.show_all = button("Show all…", self._show_all)
        self.got_it = button("Got it", lambda: messages.attempt(self, self._settle_own))
        layout = row(self.text, self.show_all, self.got_it, margin=8)
        layout.setStretch(0, 1)
        self.setProperty("kind", "notice")
        self.setLayout(layout)
        self.hide()
        desk.opened.connect(self.refresh)

    def refresh(self) -> None:
        with suppress(StoreError):  # the bar above tells of a database that cannot be reached
            self._untold = untold_results(self._desk.database)
        case = self._desk.case
        self._own = [r for r in self._untold if case and r.measurement_id == case.stored.id]
        count = f"Stored measurements with another light or a new referral: {len(self._untold)}."
        self.text.setText(f"{LEAD} {_change(self._own[0]) if self._own else count} {ISSUED}")
        self.got_it.setVisible(bool(self._own))
        self.show_all.setVisible(len(self._untold) > len(self._own))
        self.setVisible(bool(self._untold))

    def _settle_own(self) -> None:
        mark_told(self._desk.database, self._own)
        self.refresh()

    def _show_all(self) -> None:
        RevisedDialog(self, self._desk, self._untold).exec()
        self.refresh()


class RevisedDialog(FormDialog):
    def __init__(self, parent: QWidget, desk: Workspace, results: Sequence[RevisedResult]) -> None:
        dates = default_wording().dates
        entries = (f"{r.client_name}, {dates(r.period, r.clock)}\n{_change(r)}" for r in results)
        listing = named(QPlainTextEdit("\n\n".join(entries), readOnly=True), "Changed results")
        listing.setMinimumSize(600, 320)
        kept = f"{ISSUED} Each measurement's history, under Notes, keeps the reason."
        super().__init__(parent, "Changed results", "Got it", label(f"{LEAD} {kept}"), listing)
        self.listing, self._desk, self._results = listing, desk, results

    def commit(self) -> None:
        mark_told(self._desk.database, self._results)


def _change(result: RevisedResult) -> str:
    lights = f"The light was {result.light_was}, and is now {result.light}."
    return " ".join([lights] * (result.light is not result.light_was) + list(result.reasons))
