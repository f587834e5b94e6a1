"""Add a later file, or motion, to the open measurement."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from analysis.assessment import Assessment
from analysis.days.contexts import Segment
from analysis.errors import InputError, RestwellError
from analysis.messages import phrase
from analysis.pipeline import assess
from analysis.signals import prepare
from app.practice import mending
from app.practice.adding import (
    Addition,
    Extended,
    extended,
    filed_elsewhere,
    read_addition,
    with_further_cuts,
)
from app.practice.open_measurement import OpenMeasurement
from app.practice.reading import Request
from app.text.language import tr, tr_n, translate, translate_stored
from app.ui.dialogs.diary import review_diaries
from app.ui.dialogs.form import FormDialog
from app.ui.dialogs.lacking import asking
from app.ui.mending.common import REVERSIBLE, StartFields, finish, mend, settled_case
from app.ui.mending.times import span_text
from app.ui.shell import Shell
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import Progress, wait_for
from app.ui.toolkit.widgets import label
from devices.files.source import File

HINT = phrase(
    "The measurement's own heartbeats, markers and answers stay as they are. If the recorder's "
    "clock was wrong, correct the start of the new file here."
)
MOST_WARNINGS = 3


def choose_files(window: Shell) -> None:
    title = tr("Add a later file or motion to the measurement")
    if paths := messages.files_to_open(window.widget, title):
        add_files(window, paths)


def add_files(window: Shell, files: Sequence[File]) -> bool:
    """Offer to add files to the open measurement, and tell whether they were added."""
    case = settled_case(window)
    assert case
    parent, recording = window.widget, case.recording
    request, addition = asking(parent, Request(tuple(files)), partial(read_addition, recording))
    diary = _reviewed(parent, case, request, addition) if addition.diaries else []
    dialog = AddingDialog(parent, case, addition, diary)
    return finish(window, dialog, tr("Added."), case.stored.client_id, case.stored.id)


def _reviewed(
    parent: QWidget, case: OpenMeasurement, request: Request, addition: Addition
) -> list[Segment]:
    """Return the new entries that the coach keeps, judged on the recording as it will be."""
    before = case.assessment

    def joined(_: Progress) -> Assessment:
        signals = prepare(extended(case.recording, addition).recording)
        return assess(signals, with_further_cuts(case.sheet, signals).inputs, before.protocol)

    with suppress(InputError):  # the next dialog says why they cannot be joined as they are
        before = wait_for(parent, tr("Reading…"), joined, abandon=True)
    inputs = review_diaries(parent, before, request, addition.diaries)
    return [segment for segment in inputs.segments if segment not in before.inputs.segments]


class AddingDialog(FormDialog):
    def __init__(
        self, parent: QWidget, case: OpenMeasurement, addition: Addition, diary: Sequence[Segment]
    ) -> None:
        super().__init__(parent, tr("Add to the measurement"), tr("Add"), label(HINT))
        self.setMinimumWidth(640)
        self._case, self._addition, self._diary = case, addition, diary
        recording, part = case.recording, addition.part
        held = [tr_n("{count:,} interval", "{count:,} intervals", part.rr_ms.size)]
        if part.rates:
            held = [tr_n("{count:,} heart rate", "{count:,} heart rates", part.rates.bpm.size)]
        held = held * bool(part.readings[0].size) + [tr("motion")] * bool(part.motion)
        held += [tr("diary entries: {count}", count=len(diary))] * bool(diary)
        whose = case.sheet.inputs.profile.name, span_text(recording.span, recording.clock)
        self.form.addRow(tr("Measurement"), label("\n".join(whose)))
        new = span_text(addition.span, recording.clock), " · ".join(held)
        self.form.addRow(tr("New file"), label("\n".join(new)))
        if notes := part.warnings[:MOST_WARNINGS]:
            self.form.addRow("", label("\n".join(map(translate_stored, notes)), "muted"))
        self.start = StartFields(self, recording.clock.local(part.start_s))
        self.then, self.doubts = label(), label(kind="alarm")
        self.insist = QCheckBox(tr("Add it all the same"))
        self.form.addRow(tr("Together"), self.then)
        self.form.addRow("", self.doubts)
        self.form.addRow("", self.insist)
        self.form.addRow(label(REVERSIBLE, "muted"))
        self._whole: Extended | None = None
        for field in (self.start.date, self.start.time):
            field.textChanged.connect(lambda: self._show(None))
        try:
            self._fit(parent)
        except RestwellError as error:
            self._show(None)
            self.problem.setText(translate(error))

    def commit(self) -> None:
        whole = self._fit(self)
        if whole.doubts and not self.insist.isChecked():
            raise InputError(
                phrase("Check the file and its start. If both are right, tick the box.")
            )
        mend(self, lambda: mending.add_to(self._case, whole.recording, self._diary))

    def _fit(self, parent: QWidget) -> Extended:
        if self._whole is None:
            case, addition = self._case, self._addition.starting_at(self.start.read())

            def work(progress: Progress) -> Extended:
                whole = extended(case.recording, addition)
                twice = filed_elsewhere(case.database, case.stored.id, addition, progress)
                return replace(whole, doubts=(*twice[:MOST_WARNINGS], *whole.doubts))

            self._show(wait_for(parent, tr("Reading…"), work, abandon=True))
        assert self._whole
        return self._whole

    def _show(self, whole: Extended | None) -> None:
        """None stands for a start that is not yet tried."""
        self._whole = whole
        doubts = whole.doubts if whole else ()
        self.then.setText(span_text(whole.recording.span, whole.recording.clock) if whole else "")
        self.doubts.setText("\n".join(map(translate, doubts)))
        self.insist.setChecked(False)
        self.problem.clear()
        self.form.setRowVisible(self.then, whole is not None)
        for row in (self.doubts, self.insist):
            self.form.setRowVisible(row, bool(doubts))
        self.adjustSize()
