"""What is about to be imported, and for whom."""

from PySide6.QtWidgets import QComboBox, QWidget

from analysis.assessment import Inputs
from analysis.signals import Signals
from app.practice.filing import file_measurement, overlapping
from app.store.clients import Client, ListedClient, load_client
from app.store.database import Database
from app.text.wording import default_wording
from app.ui.dialogs.client import ClientFields
from app.ui.dialogs.form import FormDialog
from app.ui.dialogs.heart_strip import HeartStrip
from app.ui.toolkit.tasks import wait_for
from app.ui.toolkit.widgets import label

ASKED = ("name", "birth_year", "sex", "height_cm", "weight_kg", "activity_class")
NEW_CLIENT = "A new client"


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
        notes = label("\n".join(signals.recording.warnings[:4]), "muted")
        notes.setMaximumHeight(120 if notes.text() else 0)
        super().__init__(parent, "A new measurement", "Save", facts, HeartStrip(signals), notes)
        self.setMinimumWidth(580)
        self._database, self._signals, self._inputs = database, signals, inputs
        self.client, self.measurement_id = Client(""), ""
        self.owner = QComboBox(maxVisibleItems=15)
        self.owner.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.owner.addItems([NEW_CLIENT, *(client.name for client in clients)])
        self._ids = [None, *(client.id for client in clients)]
        self.form.addRow("For", self.owner)
        self.fields = ClientFields(self.form, ASKED)
        self.owner.currentIndexChanged.connect(self._show_owner)
        self._show_owner()

    def suggest(self, client_id: str | None) -> None:
        self.owner.setCurrentIndex(self._ids.index(client_id))

    def commit(self) -> None:
        client = self.fields.read(self.client)
        self.measurement_id = wait_for(
            self,
            "Saving…",
            lambda _: file_measurement(self._database, client, self._signals, self._inputs),
        )

    def _show_owner(self) -> None:
        client_id = self._ids[self.owner.currentIndex()]
        self.client = load_client(self._database, client_id) if client_id else Client("")
        self.fields.show(self.client, only_missing=True)
        twice = overlapping(self._database, self.client.id, self._signals.recording)
        self.problem.setText(
            "This client already has a measurement of the same time." * bool(twice)
        )
        self.adjustSize()


def _facts(signals: Signals, inputs: Inputs) -> str:
    recording, words = signals.recording, default_wording()
    zone = f" ({recording.clock.zone})" if recording.clock.zone else ""
    parts = [
        words.duration(60 * recording.span.hours),
        f"{len(recording.rr_ms):,} {'optical ' * recording.optical}intervals",
        f"artefacts {signals.minutes.mean_artefact_pct():.0f} %",
        f"lost beats {words.number(signals.minutes.lost_beats_pct(), '%')}",
        "with motion" if recording.motion else "no motion",
    ]
    parts += [f"diary entries: {len(inputs.segments)}"] if inputs.segments else []
    parts += ["SIMULATED"] if recording.simulated else []
    year = recording.clock.local(recording.span.end_s).year
    return f"{words.range(recording.span, recording.clock)}, {year}{zone}\n{' · '.join(parts)}"
