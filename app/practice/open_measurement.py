"""An open measurement: its assessment, its edits, and their undo history."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from analysis.assessment import Assessment, Inputs
from analysis.messages import Message, phrase
from analysis.signals import Signals, prepare
from app.practice.reassessing import assess_sheet, store_result
from app.practice.receiving import is_new, merged
from app.store import forms, measurements
from app.store.database import Database
from app.store.errors import ConflictError, StoreError
from app.store.measurements import StoredMeasurement
from app.store.summary import summary_of
from app.store.worksheet import Worksheet, with_record_of
from app.text.wording import default_wording


@dataclass(frozen=True)
class UndoStep:
    """An edit, with the worksheet on its far side."""

    what: str
    sheet: Worksheet


class OpenMeasurement:
    """Each edit is saved at once. If that fails, it stays here until `save` succeeds.

    Attributes:
        assessment: That of the worksheet.
        shown: The assessment, or that of an edit which is still being dragged.
        failure: Why the last edits are not saved; None when all is saved.
    """

    def __init__(self, database: Database, stored: StoredMeasurement, signals: Signals) -> None:
        self.database, self.stored, self._signals = database, stored, signals
        self.sheet = stored.sheet
        self.assessment = self.shown = self._assess(self.sheet)
        self.failure: StoreError | None = None
        self.undoable: list[UndoStep] = []
        self.redoable: list[UndoStep] = []
        self.listeners: list[Callable[[], None]] = []
        self._unsaved: list[str] = []

    @classmethod
    def open(cls, database: Database, measurement_id: str) -> "OpenMeasurement":
        """Load and reanalyse. Edits are inputs to the analysis, so it cannot overwrite them."""
        stored = measurements.load_worksheet(database, measurement_id)
        case = cls(database, stored, prepare(measurements.load_recording(database, measurement_id)))
        with suppress(StoreError):  # a full disk must not keep a measurement from being read
            store_result(database, stored, case._signals, case.assessment)
            case.stored = replace(stored, outcome=summary_of(case.assessment))
        case.receive()
        return case

    @property
    def dates(self) -> str:
        return default_wording().dates(self.assessment.span, self.assessment.clock)

    def follow_record(self) -> None:
        """Take over a corrected name, year of birth or sex, and the earlier resting rates.

        That is no edit of this measurement, so it reaches through the undo history too.
        """
        stored = measurements.load_worksheet(self.database, self.stored.id)
        sheet = with_record_of(self.sheet, stored.sheet)
        if sheet == self.sheet:
            return
        self.assessment = self.shown = self._assess(sheet)
        self.sheet = sheet
        for steps in (self.undoable, self.redoable):
            steps[:] = [UndoStep(step.what, with_record_of(step.sheet, sheet)) for step in steps]
        if stored.revision == self.stored.revision and not self._unsaved:
            with suppress(StoreError):
                store_result(self.database, stored, self._signals, self.assessment)
        self._tell()

    def receive(self) -> bool:
        """Take over what is new in the client's form, and tell whether there was anything.

        That is no edit of the coach's, so it reaches through the undo history too.
        """
        form = forms.form_for(self.database, self.stored.id)
        if form is None or not is_new(form, self.sheet):
            return False
        recording = self._signals.recording
        sheet = merged(self.sheet, form, recording)
        for steps in (self.undoable, self.redoable):
            steps[:] = [UndoStep(step.what, merged(step.sheet, form, recording)) for step in steps]
        self._take(phrase("Took over the client's own answers"), sheet, self._assess(sheet))
        return True

    def take_theirs(self) -> None:
        """Show what somebody else has saved. An unsaved edit can be had back by undoing."""
        stored = measurements.load_worksheet(self.database, self.stored.id)
        self.undoable = (
            [UndoStep(phrase("Take the other version"), self.sheet)] if self.failure else []
        )
        self.stored, self.sheet, self.redoable = stored, stored.sheet, []
        self.assessment = self.shown = self._assess(self.sheet)
        self.failure, self._unsaved = None, []
        self._tell()

    def keep_mine(self) -> None:
        """Save over what somebody else has saved. Theirs can be had back by undoing."""
        self.stored = measurements.load_worksheet(self.database, self.stored.id)
        self.undoable, self.redoable = (
            [UndoStep(phrase("Save over the other version"), self.stored.sheet)],
            [],
        )
        self._unsaved.append(phrase("Saved over somebody else's change"))
        self.save()

    def preview(self, inputs: Inputs | None) -> None:
        """Show the result of inputs without keeping them. None ends the preview."""
        self.shown = self._assess(replace(self.sheet, inputs=inputs)) if inputs else self.assessment
        self._tell()

    def edit(self, what: str, change: Inputs | Worksheet) -> None:
        """Apply an edit. An impossible one raises `InputError` and changes nothing."""
        sheet = change if isinstance(change, Worksheet) else replace(self.sheet, inputs=change)
        if sheet == self.sheet:
            self.preview(None)
            return
        assessment = self._assess(sheet)
        self.undoable.append(UndoStep(what, self.sheet))
        self.redoable.clear()
        self._take(what, sheet, assessment)

    def undo(self) -> None:
        self._step(phrase("Undo: {edit}"), self.undoable, self.redoable)

    def redo(self) -> None:
        self._step(phrase("Redo: {edit}"), self.redoable, self.undoable)

    def save(self) -> None:
        """Store what is unsaved, or note in `failure` why that cannot be done."""
        try:
            self.stored = measurements.save_worksheet(
                self.database, self.stored, self.sheet, summary_of(self.assessment), self._unsaved
            )
            self.failure, self._unsaved = None, []
        except StoreError as error:
            self.failure = error
            if isinstance(error, ConflictError):
                self._settle_false_conflict()
        self._tell()

    def _settle_false_conflict(self) -> None:
        """The stored version may be this very one, as after a save whose reply was lost."""
        with suppress(StoreError):
            stored = measurements.load_worksheet(self.database, self.stored.id)
            if stored.sheet == self.sheet:
                self.stored, self.failure, self._unsaved = stored, None, []

    def _step(self, log_line: Message, source: list[UndoStep], target: list[UndoStep]) -> None:
        if source:
            step = source.pop()
            target.append(UndoStep(step.what, self.sheet))
            self._take(log_line.filled(edit=step.what), step.sheet, self._assess(step.sheet))

    def _take(self, what: str, sheet: Worksheet, assessment: Assessment) -> None:
        self.sheet = sheet
        self.assessment = self.shown = assessment
        self._unsaved.append(what)
        self.save()

    def _assess(self, sheet: Worksheet) -> Assessment:
        return assess_sheet(self._signals, sheet)

    def _tell(self) -> None:
        for listener in self.listeners:
            listener()
