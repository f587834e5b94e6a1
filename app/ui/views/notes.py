"""The coach's own notes, and the log of who changed what."""

from contextlib import suppress
from datetime import datetime

from app.practice.open_measurement import OpenMeasurement
from app.store.errors import StoreError
from app.store.history import changes
from app.text.language import tr, translate_stored
from app.ui.toolkit.tables import TextTable
from app.ui.toolkit.widgets import card, column
from app.ui.views.text_box import WorksheetText
from app.ui.workspace import MeasurementView, Workspace


class NotesView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.notes = WorksheetText(
            desk, "notes", tr("For the practice. The client's report omits them.")
        )
        self.history = TextTable(stretch=2, scrolls=True)
        self.setLayout(column(card(tr("Notes"), self.notes), card(tr("History"), self.history)))

    def refresh(self, case: OpenMeasurement) -> None:
        with suppress(StoreError):  # the banner tells of a database that cannot be reached
            rows = [
                (
                    f"{datetime.fromtimestamp(change.at_s):%Y-%m-%d %H:%M}",
                    change.who,
                    translate_stored(change.what),
                )
                for change in changes(case.database, case.stored.client_id, case.stored.id)
            ]
            self.history.fill((tr("When"), tr("Who"), tr("What")), rows)
