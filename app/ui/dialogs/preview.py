"""What is about to be imported, and for whom."""

from PySide6.QtWidgets import QComboBox, QWidget

from analysis.assessment import Inputs
from analysis.messages import phrase
from analysis.signals import Signals
from app.practice.filing import file_measurement, overlapping
from app.store.clients import Client, ListedClient, load_client
from app.store.database import Database
from app.text.language import tr, tr_n, translate, translate_stored
from app.text.wording import default_wording
from app.ui.dialogs.client import ClientFields
from app.ui.dialogs.form import FormDialog
from app.ui.dialogs.heart_strip import HeartStrip
from app.ui.toolkit.tasks import wait_for
from app.ui.toolkit.widgets import label

ASKED = ("name", "birth_year", "sex", "height_cm", "weight_kg", "activity_class")
NEW_CLIENT = phrase("A new client")


class PreviewDialog(FormDialog):
    """Asks only for the details that the chosen client's record lacks."""

    def __init__(
        self,
        parent: QWidget,
        database: Database,
        clients: list[ListedClient],
        signals: Signals,
        inputs: Inputs,
    ) -> None:
        facts = label(_facts(signals, inputs))
        notes = label("\n".join(map(translate_stored, signals.recording.warnings[:4])), "muted")
        notes.setMaximumHeight(120 if notes.text() else 0)
        super().__init__(
            parent, tr("A new measurement"), tr("Save"), facts, HeartStrip(signals), notes
        )
        self.setMinimumWidth(580)
        self._database, self._signals, self._inputs = database, signals, inputs
        self.client, self.measurement_id = Client(""), ""
        self.owner = QComboBox(maxVisibleItems=15)
        self.owner.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.owner.addItems([translate(NEW_CLIENT), *(client.name for client in clients)])
        self._ids = [None, *(client.id for client in clients)]
        self.form.addRow(tr("For"), self.owner)
        self.fields = ClientFields(self.form, ASKED)
        self.owner.currentIndexChanged.connect(self._show_owner)
        self._show_owner()

    def suggest(self, client_id: str | None) -> None:
        self.owner.setCurrentIndex(self._ids.index(client_id))

    def commit(self) -> None:
        client = self.fields.read(self.client)
        self.measurement_id = wait_for(
            self,
            tr("Saving…"),
            lambda _: file_measurement(self._database, client, self._signals, self._inputs),
        )

    def _show_owner(self) -> None:
        client_id = self._ids[self.owner.currentIndex()]
        self.client = load_client(self._database, client_id) if client_id else Client("")
        self.fields.show(self.client, only_missing=True)
        twice = overlapping(self._database, self.client.id, self._signals.recording)
        self.problem.setText(
            tr("This client already has a measurement of the same time.") if twice else ""
        )
        self.adjustSize()


def _facts(signals: Signals, inputs: Inputs) -> str:
    recording, words = signals.recording, default_wording()
    zone = f" ({recording.clock.zone})" if recording.clock.zone else ""
    count = len(recording.rr_ms)
    parts = [
        words.duration(60 * recording.span.hours),
        tr_n("{count:,} optical interval", "{count:,} optical intervals", count)
        if recording.optical
        else tr_n("{count:,} interval", "{count:,} intervals", count),
        tr("artefacts {percent:.0f} %", percent=signals.minutes.mean_artefact_pct()),
        tr("lost beats {share}", share=words.number(signals.minutes.lost_beats_pct(), "%")),
        tr("with motion") if recording.motion else tr("no motion"),
    ]
    parts += [tr("diary entries: {count}", count=len(inputs.segments))] if inputs.segments else []
    parts += [tr("SIMULATED")] if recording.simulated else []
    year = recording.clock.local(recording.span.end_s).year
    return f"{words.range(recording.span, recording.clock)}, {year}{zone}\n{' · '.join(parts)}"
