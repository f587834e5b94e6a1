"""Choose a report, see it as it will print, and issue it."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox

from analysis.errors import RestwellError
from analysis.messages import phrase
from app.practice import reporting
from app.practice.open_measurement import OpenMeasurement
from app.reports.options import SECTIONS
from app.store import issued
from app.store.errors import StoreError
from app.system.output import write
from app.text.language import in_a_sentence, tr, translate, translate_stored
from app.ui.dialogs.letterhead import LetterheadDialog
from app.ui.report.preview import PdfPreview, choose_printer, open_pdf, print_pages
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import LatestTask, wait_for
from app.ui.toolkit.widgets import button, column, label, named, panel, row
from app.ui.views.text_box import WorksheetText
from app.ui.workspace import MeasurementView, Workspace

CONTROLS_PX = 290
AS_ISSUED = phrase("This is the report as it was issued. Later edits do not change it.")


class ReportView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.kind = named(QComboBox(), tr("Report"))
        self.kind.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.kind.addItems([translate(kind) for kind in reporting.KINDS])
        self._kinds: list[str] = list(reporting.KINDS)  # of each item, in English
        self.kind.activated.connect(self._update)
        self.sections = {key: QCheckBox(translate(title)) for key, title in SECTIONS.items()}
        for box in self.sections.values():
            box.setChecked(True)
            box.clicked.connect(self._update)
        self.comment = WorksheetText(desk, "comment", tr("Your comment to the client"))
        self.goals = WorksheetText(desk, "goals", tr("Goals that you agreed, one a line"))
        for text_box in (self.comment, self.goals):
            text_box.setMinimumHeight(50)
        self._for_client = panel(
            column(*self.sections.values(), self.comment, self.goals, spacing=5)
        )
        self.note = label(kind="muted")
        self.save = button(tr("Save…"), lambda: messages.attempt(self, self.save_report), "primary")
        self.print = button(tr("Print…"), lambda: messages.attempt(self, self.print_report))
        self.letterhead = button(
            tr("Practice name, logo and paper…"),
            lambda: messages.attempt(self, self._edit_letterhead),
        )
        parts = column(
            self.kind,
            self._for_client,
            self.note,
            None,
            self.letterhead,
            row(self.print, self.save),
            margin=12,
        )
        parts.setStretchFactor(self._for_client, 20)
        controls = panel(parts, "card")
        controls.setFixedWidth(CONTROLS_PX)
        self.preview = PdfPreview()
        self.setLayout(row(controls, self.preview, spacing=10))
        self._background = LatestTask(self)
        self._background.done.connect(self._show)
        desk.opened.connect(self._forget)

    def refresh(self, case: OpenMeasurement) -> None:
        chosen = self.kind.currentData()
        while self.kind.count() > len(reporting.KINDS):
            self.kind.removeItem(self.kind.count() - 1)
        self._kinds = list(reporting.KINDS)
        with suppress(StoreError):  # the banner tells of a database that cannot be reached
            for report in issued.issued_reports(case.database, case.stored.id):
                when = f"{datetime.fromtimestamp(report.at_s):%Y-%m-%d %H:%M}"
                title = tr("Issued {when}: {kind}", when=when, kind=translate_stored(report.kind))
                self._kinds.append(report.kind)
                self.kind.addItem(title, report.id)
        if chosen:
            self.kind.setCurrentIndex(max(self.kind.findData(chosen), 0))
        self._update()

    def save_report(self, kind: str | None = None) -> None:
        """Save the chosen report, or a new one of some kind."""
        self.desk.settle()
        assert self.desk.case
        assessment = self.desk.case.assessment
        start = assessment.clock.local(assessment.span.start_s)
        title = in_a_sentence(translate_stored(kind or self._chosen_kind()))
        stem = f"{assessment.person.profile.name} {start:%Y-%m-%d} {title}"
        if path := messages.file_to_save(self, tr("Save the report"), stem, ".pdf"):

            def to_file(pdf: bytes) -> bool:
                write(path, pdf)
                return True

            self._issue(kind, to_file)
            self.desk.said.emit(tr("Saved {path}", path=path))

    def print_report(self) -> None:
        def on_paper(pdf: bytes) -> bool:
            document = open_pdf(pdf, self)
            if printer := choose_printer(self, document):
                print_pages(document, printer)
            document.deleteLater()
            return printer is not None

        self.desk.settle()
        self._issue(None, on_paper)

    def _chosen_kind(self) -> str:
        return self._kinds[self.kind.currentIndex()]

    def _issue(self, kind: str | None, hand_over: Callable[[bytes], bool]) -> None:
        case, work = self.desk.case, self._work(kind)
        assert case
        new_kind = kind or (None if self.kind.currentData() else self._chosen_kind())
        pdf = wait_for(self, tr("Making the report…"), lambda _: work(), abandon=True)
        if hand_over(pdf) and new_kind:
            issued.keep_report(case.database, case.stored, new_kind, pdf)
            self.desk.changed.emit()

    def _work(self, kind: str | None = None) -> Callable[[], bytes]:
        case = self.desk.case
        assert case
        if not kind and (report_id := self.kind.currentData()):
            return partial(issued.issued_pdf, case.database, report_id)
        sections = frozenset(key for key, box in self.sections.items() if box.isChecked())
        return partial(
            reporting.make_report, reporting.order(case, kind or self._chosen_kind(), sections)
        )

    def _update(self) -> None:
        work = self._work()

        def pdf_or_error() -> bytes | RestwellError:
            try:
                return work()
            except RestwellError as error:
                return error

        is_new = not self.kind.currentData()
        self._for_client.setVisible(is_new and self._chosen_kind() == reporting.CLIENT)
        self.note.setText(tr("Making the preview…"))
        self._background.request(pdf_or_error)

    def _show(self, result: bytes | RestwellError) -> None:
        from app.reports.pdf.style import missing_letters

        if isinstance(result, RestwellError) or self.desk.case is None:
            self.note.setText(translate(result) if self.desk.case else "")
            return
        self.preview.show_pdf(result)
        sheet = self.desk.case.sheet
        lacking = missing_letters(sheet.inputs.profile.name + sheet.comment + sheet.goals)
        warning = (
            tr("The report's font cannot print these: {letters}", letters=lacking[:20])
            if lacking
            else ""
        )
        self.note.setText(translate(AS_ISSUED) if self.kind.currentData() else warning)

    def _forget(self) -> None:
        """One client's report must never show under another's name, even for a moment."""
        self.kind.setCurrentIndex(0)
        self._background.drop()
        self.preview.show_pdf(b"")

    def _edit_letterhead(self) -> None:
        if LetterheadDialog(self, self.desk.database).exec():
            self._update()
