"""Show how each row of a diary was understood, before it is taken."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from analysis.assessment import Assessment, Inputs
from analysis.days import contexts
from analysis.days.contexts import Segment, context_label
from analysis.editing.diary import with_entries
from analysis.errors import InputError
from analysis.messages import Joined, phrase
from analysis.pipeline import assess
from app.practice.calendars import split_calendars
from app.practice.diaries import Effect, effect_of, open_diaries, warning_words, with_symptoms
from app.practice.reading import Request
from app.store.reasons import LIGHT_NAMES
from app.text.language import tr, tr_n, translate
from app.ui.dialogs.calendar import pick_events
from app.ui.dialogs.lacking import asking
from app.ui.dialogs.ticked_table import Line, TickedTable
from app.ui.toolkit.tasks import Cancelled
from app.ui.toolkit.widgets import button, column, label, row
from devices.files.diaries.entries import Diary, Entry
from devices.files.source import File

HEADER = (phrase("Line"), phrase("As typed"), phrase("Meaning"), phrase("Effect"), phrase("Doubts"))
WIDTHS_PX = (64, 260, 240, 190)
PADDING_PX = 8
HINT = phrase("Untick a row to leave it out. To change one, edit the file and bring it again.")
SEVERITIES = {
    contexts.Severity.MILD: phrase("mild"),
    contexts.Severity.MODERATE: phrase("moderate"),
    contexts.Severity.SEVERE: phrase("severe"),
}


def review_diaries(
    parent: QWidget, before: Assessment, request: Request, paths: Sequence[File]
) -> Inputs:
    """Return the inputs with the rows and events that the coach keeps, or raise `Cancelled`."""
    paths, calendars = split_calendars(paths)
    if paths:
        own = (*before.protocol.contexts, *before.inputs.contexts)
        _, diaries = asking(
            parent,
            request,
            lambda asked, _: open_diaries(paths, before.signals, own, asked.choices),
        )
        dialog = DiaryDialog(parent, before, diaries)
        done = dialog.exec()
        dialog.deleteLater()
        if not done:
            raise Cancelled
        before = dialog.after
    return pick_events(parent, before, calendars) if calendars else before.inputs


class DiaryDialog(QDialog):
    def __init__(self, parent: QWidget, before: Assessment, diaries: Sequence[Diary]) -> None:
        super().__init__(parent)
        name = before.inputs.profile.name
        title = tr("The diary of {name}", name=name) if name else tr("The diary")
        self.setWindowTitle(title)
        self._before = self.after = before
        self._entries = [entry for diary in diaries for entry in diary.entries]
        self._taken = {index for index, entry in enumerate(self._entries) if entry.segment}
        notes = [
            " ".join([diary.name + ":" * bool(diary.notes), *map(translate, diary.notes)])
            for diary in diaries
        ]
        self.notes = label("\n".join(notes), "strong")
        self.table = TickedTable(HEADER)
        self.table.setWordWrap(True)
        self.table.setShowGrid(True)
        self.table.setAccessibleName(title)
        self.table.setVerticalScrollMode(self.table.ScrollMode.ScrollPerPixel)
        self.table.ticked.connect(self._tick, Qt.ConnectionType.QueuedConnection)
        self.lights, self.problem = label(), label(kind="alarm")
        self._symptoms = warning_words(diaries)
        quoted = Joined(self._symptoms, "; ")[:300]
        self.warning = label(tr("It names a warning symptom: “{text}”", text=quoted), "alarm")
        self.refer = QCheckBox(
            tr("Add that to the symptoms, so that the report refers to a doctor")
        )
        self.refer.setChecked(True)
        self.refer.toggled.connect(self._show)
        self.ok = button("", self.accept, "primary")
        self.ok.setDefault(True)
        buttons = row(None, button(tr("Cancel"), self.reject), self.ok)
        above = label(title, "title"), self.notes, label(HINT, "muted")
        below = self.warning, self.refer, self.lights, self.problem
        parts = column(*above, self.table, *below, buttons, spacing=8, margin=20)
        self.setLayout(parts)
        for part in (self.warning, self.refer):
            part.setVisible(bool(self._symptoms))
        self.resize(1160, 600)
        self._show()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        QTimer.singleShot(0, self, self._fit_rows)  # once the last column has its new width

    def _tick(self, index: int, taken: bool) -> None:
        (self._taken.add if taken else self._taken.discard)(index)
        self._show()

    def _show(self) -> None:
        before, problem = self._before, ""
        chosen = (self._entries[index].segment for index in sorted(self._taken))
        segments = [segment for segment in chosen if segment]
        try:
            inputs = with_entries(before.inputs, segments)
            inputs = with_symptoms(inputs, self._symptoms if self.refer.isChecked() else ())
            self.after = assess(before.signals, inputs, before.protocol)
        except InputError as error:
            problem = translate(error)
        lines = [self._line(index, fits=not problem) for index in range(len(self._entries))]
        self.table.show_lines(lines)
        for index, width in enumerate(WIDTHS_PX):
            self.table.setColumnWidth(index, width)
        self._fit_rows()
        self.ok.setText(tr_n("Take {count} row", "Take {count} rows", len(segments)))
        self.ok.setEnabled(not problem)
        self.lights.setText("" if problem else " ".join(_changed_lights(before, self.after)))
        if not problem and (unread := sum(bool(entry.problem) for entry in self._entries)):
            problem = tr_n(
                "{count} row cannot be read, and is left out.",
                "{count} rows cannot be read, and are left out.",
                unread,
            )
        self.problem.setText(problem)
        for text in (self.lights, self.problem):
            text.setVisible(bool(text.text()))

    def _fit_rows(self) -> None:
        for index in range(self.table.rowCount()):
            self.table.setRowHeight(index, self.table.sizeHintForRow(index) + PADDING_PX)

    def _line(self, index: int, *, fits: bool) -> Line:
        entry, taken = self._entries[index], index in self._taken
        effect = Effect(phrase("Left out"))
        if entry.segment and taken:
            effect = effect_of(entry.segment, self.after) if fits else Effect("…")
        doubts = [text for text in (entry.problem, *entry.doubts, effect.doubt) if text]
        cells = (
            str(entry.line),
            entry.typed[:200],
            _meaning(entry, self._before),
            effect.text or phrase("No effect"),
            Joined(doubts, " "),
        )
        return Line(cells, taken if entry.segment else None, bool(entry.problem or not effect.text))


def _changed_lights(before: Assessment, after: Assessment) -> list[str]:
    """Only a client's own profile gives lights that can be quoted."""
    if not before.inputs.profile.name or len(before.days) != len(after.days):
        return []
    return [
        tr(
            "Day {number} goes from {old:lower} to {new:lower}.",
            number=new.number,
            old=LIGHT_NAMES[old.score.light],
            new=LIGHT_NAMES[new.score.light],
        )
        for old, new in zip(before.days, after.days, strict=True)
        if old.score.light is not new.score.light
    ]


def _meaning(entry: Entry, assessment: Assessment) -> str:
    if not (segment := entry.segment):
        return ""
    start, end = (assessment.clock.local(s) for s in (segment.period.start_s, segment.period.end_s))
    if segment.period.hours >= 24:
        when = tr("{start:EEE d MMM HH:mm} – {end:EEE d MMM HH:mm}", start=start, end=end)
    elif segment.period.hours:
        when = tr("{start:EEE d MMM HH:mm} – {end:HH:mm}", start=start, end=end)
    else:
        when = tr("{start:EEE d MMM HH:mm}", start=start)
    what = filter(None, (context_label(segment.context), segment.name, _amount(segment)))
    return "\n".join((translate(Joined(what)), when))


def _amount(segment: Segment) -> str:
    if segment.amount is None:
        ill = segment.context == contexts.ILLNESS
        return SEVERITIES[segment.severity or contexts.Severity.MODERATE] if ill else ""
    rating = phrase("rated {amount:g} of 5")
    texts = {
        contexts.ALCOHOL: phrase("units: {amount:g}"),
        contexts.ILLNESS: phrase("points: {amount:g}"),
        contexts.SLEEP: rating,
        contexts.SLEEP_QUALITY: rating,
    }
    return texts[segment.context].filled(amount=segment.amount) if segment.context in texts else ""
