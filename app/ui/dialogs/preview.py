"""What is about to be imported, and for whom."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from analysis.assessment import Inputs
from analysis.messages import Joined
from analysis.signals import Signals
from app.practice.duplicates import Duplicate
from app.practice.filing import SAME_TIME, file_measurement, overlapping
from app.practice.namesakes import Register, described
from app.practice.sorting import clients_named
from app.store.clients import Client, ListedClient
from app.store.database import Database
from app.text.language import tr, tr_n, translate, translate_stored
from app.text.wording import default_wording
from app.ui.dialogs.form import FormDialog
from app.ui.dialogs.heart_strip import HeartStrip
from app.ui.dialogs.owner import OwnerFields
from app.ui.toolkit.tasks import wait_for
from app.ui.toolkit.widgets import button, label, panel, row
from devices.files.source import File
from devices.files.units import may_be_samples

NAME_IN_BUTTON_PX, NOTES_PX, TITLE_BAR_PX = 220, 120, 32


class PreviewDialog(FormDialog):
    """The client's name is in the heading and on the button, so that a slip is hard.

    Attributes:
        to_open: The client and measurement that the coach asked to see instead, if any.
        in_samples: Whether the coach said that the files count samples, and must be read again.
    """

    def __init__(
        self,
        parent: QWidget,
        database: Database,
        clients: list[ListedClient],
        signals: Signals,
        inputs: Inputs,
        files: Sequence[File] = (),
    ) -> None:
        facts = label(_facts(signals, inputs))
        notes = label("\n".join(map(translate_stored, signals.recording.warnings[:4])), "muted")
        notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        stored = label(kind="strong")
        open_stored = button(tr("Open it"), self._open)
        notice = panel(parts := row(stored, open_stored, margin=8), "notice")
        parts.setStretch(0, 1)
        strip = HeartStrip(signals)
        samples = button(tr("The values count samples…"), self._count_samples, "small")
        samples.setAutoDefault(False)
        above: list[QWidget] = [notice, facts, strip, notes]
        if files and may_be_samples(signals.recording.warnings):
            above.append(offer := QWidget())
            offer.setLayout(row(samples, None))
        super().__init__(parent, tr("A new measurement"), tr("Save"), *above)
        self.samples, self.in_samples = samples, False
        self._strip, self._notes = strip, notes
        notice.hide()
        self.setMinimumWidth(680)
        self.resize(self.minimumSize())
        self.stored, self.open_stored, self._notice = stored, open_stored, notice
        self._heading = next(
            each for each in self.findChildren(QLabel) if each.property("kind") == "title"
        )
        self._database, self._inputs = database, inputs
        self._signals: Signals | None = signals
        self._duplicates: Sequence[Duplicate] = ()
        self.client, self.measurement_id = Client(""), ""
        self.to_open: tuple[str, str] | None = None
        self._whose = OwnerFields(self.form, database)
        self.owner, self.fields, self.namesake = (
            self._whose.choice,
            self._whose.fields,
            self._whose.namesake,
        )
        listed = {client.id for client in clients}
        self._named = clients_named(
            Register(c for c in self._whose.clients if c.id in listed), files
        )
        self._whose.changed.connect(self._show_owner)
        self.namesake.changed.connect(self._fit)
        self._show_owner()

    def suggest(self, client_id: str | None) -> None:
        """With nobody to suggest, the client whom the files name is."""
        self._whose.choose(client_id or (self._named[0].id if len(self._named) == 1 else None))

    def point_out(self, duplicates: Sequence[Duplicate] | None, *, may_open: bool) -> None:
        """None is for a recording that was not compared with all the stored ones."""
        self._duplicates = duplicates or ()
        lines = [translate(duplicate.text) for duplicate in self._duplicates[:2]]
        if duplicates is None:
            lines = [tr("This recording was not compared with the earlier ones.")]
        self.stored.setText("\n".join(lines))
        self._notice.setVisible(bool(lines))
        self.open_stored.setVisible(bool(duplicates) and may_open)
        self.ok.setDefault(not duplicates)
        self._show_owner()

    def commit(self) -> None:
        client, signals = self._whose.read(), self._signals
        assert signals
        self.measurement_id = wait_for(
            self,
            tr("Saving…"),
            lambda _: file_measurement(self._database, client, signals, self._inputs),
        )

    def done(self, result: int) -> None:
        """The dialog lives on while the measurement is opened, which loads its beats again."""
        super().done(result)
        self._signals = None

    def _open(self) -> None:
        stored = self._duplicates[0].measurement
        self.to_open = stored.client_id, stored.id
        self.reject()

    def _count_samples(self) -> None:
        self.in_samples = True
        self.reject()

    def _show_owner(self) -> None:
        if not self._signals:
            return
        self.client = client = self._whose.client
        name = self.fontMetrics().elidedText(
            client.name, Qt.TextElideMode.ElideRight, NAME_IN_BUTTON_PX
        )
        self._heading.setText(
            tr("A new measurement for {name}", name=client.name) if name else self.windowTitle()
        )
        action = tr("Save for {name}", name=name) if name else tr("Save")
        if self._duplicates:
            action = tr("Save again, for {name}", name=name) if name else tr("Save again")
        self.ok.setText(action.replace("&", "&&"))
        doubts = []
        if self._named and client.id not in {other.id for other in self._named}:
            names = Joined(map(described, self._named[:2]), "; ")
            doubts.append(tr("The name of the files points to {names}.", names=names))
        if overlapping(self._database, client.id, self._signals.recording) and not any(
            each.measurement.client_id == client.id for each in self._duplicates
        ):
            doubts.append(translate(SAME_TIME))
        self.problem.setText("\n".join(doubts))
        self._fit()

    def _fit(self) -> None:
        """On a low screen the picture, and then the later notes, make way for the warnings."""
        layout, room_px = self.layout(), self.screen().availableGeometry().height() - TITLE_BAR_PX
        assert layout
        for strip, notes_px in ((True, NOTES_PX), (False, NOTES_PX), (False, NOTES_PX // 3)):
            self._strip.setVisible(strip)
            self._notes.setMaximumHeight(notes_px if self._notes.text() else 0)
            layout.activate()
            if (height_px := layout.totalHeightForWidth(self.width())) <= room_px:
                break
        self.resize(self.width(), height_px)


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
    if recording.rates:
        count = len(recording.rates.bpm)
        parts[1:4] = [
            tr_n(
                "heart rate alone, {count:,} reading", "heart rate alone, {count:,} readings", count
            )
        ]
    parts += [tr("diary entries: {count}", count=len(inputs.segments))] if inputs.segments else []
    parts += [tr("SIMULATED")] if recording.simulated else []
    year = recording.clock.local(recording.span.end_s).year
    return f"{words.range(recording.span, recording.clock)}, {year}{zone}\n{' · '.join(parts)}"
