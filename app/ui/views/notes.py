"""The coach's own notes, and the log of who changed what."""

from contextlib import suppress
from datetime import datetime

from app.practice.case import Case
from app.store.errors import StoreError
from app.store.history import changes
from app.ui.desk import CaseView, Desk
from app.ui.tables import TextTable
from app.ui.text_box import WorksheetText
from app.ui.widgets import card, column


class NotesView(CaseView):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.notes = WorksheetText(
            desk, "notes", "For the practice. The client's report omits them."
        )
        self.history = TextTable(stretch=2, scrolls=True)
        self.setLayout(column(card("Notes", self.notes), card("History", self.history)))

    def refresh(self, case: Case) -> None:
        with suppress(StoreError):  # the banner tells of a database that cannot be reached
            rows = [
                (f"{datetime.fromtimestamp(change.at_s):%Y-%m-%d %H:%M}", change.who, change.what)
                for change in changes(case.database, case.stored.client_id, case.stored.id)
            ]
            self.history.fill(("When", "Who", "What"), rows)
