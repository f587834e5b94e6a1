"""Choose a report, see it as it will print, and issue it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QSizePolicy, QStackedWidget, QTabBar, QWidget

from analysis.errors import RestwellError
from analysis.messages import Joined, phrase
from app.practice import reporting
from app.practice.open_measurement import OpenMeasurement
from app.reports import checklist
from app.reports.options import SECTIONS
from app.store import issued
from app.store.errors import StoreError
from app.store.issued import IssuedReport, Standing
from app.text.language import in_a_sentence, tr, tr_n, translate, translate_stored
from app.ui.dialogs.letterhead import LetterheadDialog
from app.ui.report.goals import GoalsView
from app.ui.report.open_checks import PRINT, SAVE, OpenChecksDialog
from app.ui.report.preview import PdfPreview, PreviewTools, choose_printer, open_pdf, print_pages
from app.ui.report.things import ThingsView
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import LatestTask, wait_for
from app.ui.toolkit.widgets import button, column, label, named, panel, row, squeezable
from app.ui.views.text_box import WorksheetText
from app.ui.workspace import MeasurementView, Workspace

CONTROLS_PX, LEAST_PART_PX = 390, 120
AS_ISSUED = phrase("This is the report as it was issued. Later edits do not change it.")
STANDINGS = {
    Standing.CURRENT: phrase("It still matches the measurement."),
    Standing.OUTDATED: phrase("It no longer matches the measurement. Changed since: {parts}."),
    Standing.UNKNOWN: phrase(
        "An earlier Restwell issued it, so whether it still matches the measurement is not known. "
        "Compare it with a new one."
    ),
}


class ReportView(MeasurementView):
    def __init__(self, desk: Workspace) -> None:
        super().__init__(desk)
        self.kind = named(QComboBox(), tr("Report"))
        self.kind.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.kind.addItems([translate(kind) for kind in reporting.KINDS])
        self._issued: list[IssuedReport] = []
        self.kind.activated.connect(self._update)
        self.sections = {key: QCheckBox(translate(title)) for key, title in SECTIONS.items()}
        for box in self.sections.values():
            box.setChecked(True)
            box.clicked.connect(self._update)
        self.comment = WorksheetText(desk, "comment", tr("Your comment to the client"))
        self.comment.setMinimumHeight(50)
        self.comment.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.things, self.goal_list = ThingsView(desk), GoalsView(desk)
        self.goals = self.goal_list.free
        self.tabs, self._parts = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self.tabs.setAccessibleName(tr("Part of the report"))
        for name, part in (
            (tr("Contents"), squeezable(column(*self.sections.values(), self.comment, spacing=5))),
            (tr("Things to try"), self.things),
            (tr("Goals"), self.goal_list),
        ):
            self.tabs.addTab(name)
            self._parts.addWidget(part)
        self._parts.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self._parts.setMinimumHeight(LEAST_PART_PX)
        self.tabs.currentChanged.connect(self._turned)
        self._for_client = panel(column(self.tabs, self._parts))
        self.note, self.standing = label(kind="muted"), label(kind="notice")
        self.open_checks = label(kind="notice")
        self.save = button(tr("Save…"), lambda: messages.attempt(self, self.save_report), "primary")
        self.print = button(tr("Print…"), lambda: messages.attempt(self, self.print_report))
        self.letterhead = button(
            tr("Practice name, logo and paper…"),
            lambda: messages.attempt(self, self._edit_letterhead),
        )
        self.renew = button(tr("Show a new one"), self._renew)
        choices = column(
            self.standing, self.renew, self._for_client, self.note, None, self.letterhead
        )
        choices.setStretchFactor(self._for_client, 20)
        parts = column(
            self.kind, squeezable(choices), self.open_checks, row(self.print, self.save), margin=12
        )
        controls = panel(parts, "card")
        controls.setFixedWidth(CONTROLS_PX)
        self.preview = PdfPreview()
        self.zoom = PreviewTools(self.preview)
        self.setLayout(row(controls, column(self.zoom, self.preview), spacing=10))
        self.setFocusProxy(self.preview)
        self._background = LatestTask(self)
        self._background.done.connect(self._show)
        desk.opened.connect(self._forget)

    def refresh(self, case: OpenMeasurement) -> None:
        chosen = self.kind.currentData()
        while self.kind.count() > len(reporting.KINDS):
            self.kind.removeItem(self.kind.count() - 1)
        self._issued = []
        with suppress(StoreError):  # the banner tells of a database that cannot be reached
            self._issued = issued.issued_reports(case.database, case.stored.id)
        for report in self._issued:
            self.kind.addItem(_title(report), report.id)
        self.kind.view().setMinimumWidth(self.kind.view().sizeHintForColumn(0) + 12)
        if chosen:
            self.kind.setCurrentIndex(max(self.kind.findData(chosen), 0))
        self._update()

    def choose_issued(self, report_id: str) -> None:
        self.kind.setCurrentIndex(max(self.kind.findData(report_id), 0))
        self._update()

    def go_to(self, part: QWidget) -> None:
        self.kind.setCurrentIndex(0)
        self.tabs.setCurrentIndex(self._parts.indexOf(part))
        self._update()

    def save_report(self, kind: str | None = None) -> None:
        """Save a new report of some kind, or else the one that shows, or else the client's."""
        self.desk.settle()
        assert self.desk.case
        kind = kind or (None if self.isVisible() else reporting.CLIENT)
        if not self._may_issue(kind, SAVE):
            return
        assessment = self.desk.case.assessment
        start = assessment.clock.local(assessment.span.start_s)
        title = in_a_sentence(translate_stored(kind or self._chosen_kind()))
        stem = f"{assessment.person.profile.name} {start:%Y-%m-%d} {title}"
        if path := messages.file_to_save(self, tr("Save the report"), stem, ".pdf"):

            def to_file(pdf: bytes) -> bool:
                nonlocal path
                assert path
                path = messages.save(self, path, pdf)
                return True

            self._issue(kind, to_file)
            saved, count = tr("Saved {path}", path=path), self._open_count()
            self.desk.said.emit(f"{saved}  ·  {_still_open(count)}" if count else saved)

    def print_report(self) -> None:
        def on_paper(pdf: bytes) -> bool:
            document = open_pdf(pdf, self)
            if printer := choose_printer(self, document):
                print_pages(document, printer)
            document.deleteLater()
            return printer is not None

        self.desk.settle()
        if self._may_issue(None, PRINT):
            self._issue(None, on_paper)

    def _turned(self, index: int) -> None:
        """Show the page that this part changes, and give it the room."""
        self._parts.setCurrentIndex(index)
        self._make_room()
        if self._parts.currentWidget() is self.things:
            self.preview.turn_to(0)
        elif self._parts.currentWidget() is self.goal_list:
            self.preview.turn_to(self.preview.pages - 1)

    def _is_editing(self) -> bool:
        return not self._for_client.isHidden() and self.tabs.currentIndex() > 0

    def _make_room(self) -> None:
        self.letterhead.setVisible(not self._is_editing())
        self._say(self.note.text())

    def _renew(self) -> None:
        self.kind.setCurrentIndex([*map(str, reporting.KINDS)].index(self._chosen_kind()))
        self._update()

    def _chosen_report(self) -> IssuedReport | None:
        return next((each for each in self._issued if each.id == self.kind.currentData()), None)

    def _chosen_kind(self) -> str:
        report = self._chosen_report()
        return report.kind if report else reporting.KINDS[self.kind.currentIndex()]

    def _open_count(self) -> int:
        case = self.desk.case
        return (
            len(checklist.open_items(case.assessment, case.sheet, self.desk.reported))
            if case
            else 0
        )

    def _may_issue(self, kind: str | None, actions: tuple[str, str]) -> bool:
        """Tell of an outdated report or of open checks, and let the coach decide."""
        assert self.desk.case
        if not kind and (report := self._chosen_report()):
            text = f"{translate(AS_ISSUED)} {_standing(report)}"
            outdated = report.standing is Standing.OUTDATED
            return not outdated or messages.confirm(self, text, actions[1])
        if checklist.known_unsteady(assessment := self.desk.case.assessment) is None:
            trials = partial(checklist.try_steadiness, assessment)
            wait_for(self, tr("Checking…"), lambda _: trials(), abandon=True)
        if not self._open_count():
            return True
        dialog = OpenChecksDialog(self, self.desk, actions)
        goes_on = bool(dialog.exec())
        dialog.deleteLater()
        if dialog.leads_to:
            self.desk.go_to_check.emit(dialog.leads_to)
        return goes_on

    def _issue(self, kind: str | None, hand_over: Callable[[bytes], bool]) -> None:
        case, making = self.desk.case, tr("Making the report…")
        assert case
        if not kind and self._chosen_report():
            work = self._work()
            hand_over(wait_for(self, making, lambda _: work(), abandon=True))
            return
        case.follow_record()  # a colleague may have just corrected the client's details
        ordered = self._order(kind)
        pdf, basis = wait_for(
            self, making, lambda _: reporting.make_for_issue(ordered), abandon=True
        )
        if hand_over(pdf):
            issued.keep_report(case.database, ordered.stored, ordered.kind, pdf, basis)
            self.desk.changed.emit()

    def _order(self, kind: str | None = None) -> reporting.ReportOrder:
        assert self.desk.case
        sections = frozenset(key for key, box in self.sections.items() if box.isChecked())
        ordered = reporting.order(self.desk.case, kind or self._chosen_kind(), sections)
        return replace(ordered, reported=self.desk.reported)

    def _work(self) -> Callable[[], bytes]:
        if report := self._chosen_report():
            return partial(issued.issued_pdf, self.desk.database, report.id)
        return partial(reporting.make_report, self._order())

    def _update(self) -> None:
        work, ordered = self._work(), None if self._chosen_report() else self._order()

        def pdf_or_error() -> tuple[bytes, str] | RestwellError:
            try:
                return work(), reporting.language_note(ordered) if ordered else ""
            except RestwellError as error:
                return error

        report, count = self._chosen_report(), self._open_count()
        self._for_client.setVisible(not report and self._chosen_kind() == reporting.CLIENT)
        self._make_room()
        self.standing.setText(_standing(report) if report else "")
        for part in (self.standing, self.renew):
            part.setVisible(bool(report and report.standing is not Standing.CURRENT))
        self.open_checks.setText(_still_open(count))
        self.open_checks.setVisible(bool(count and not report))
        self._say("" if self._is_editing() else tr("Making the preview…"))
        self._background.request(pdf_or_error)

    def _show(self, result: tuple[bytes, str] | RestwellError) -> None:
        from app.reports.pdf.style import missing_letters

        if isinstance(result, RestwellError) or self.desk.case is None:
            self._say(translate(result) if self.desk.case else "")
            return
        pdf, about_language = result
        self.preview.show_pdf(pdf)
        sheet = self.desk.case.sheet
        own = "".join([p.text for p in sheet.plan.picks or ()] + [g.text for g in sheet.plan.goals])
        lacking = missing_letters(sheet.inputs.profile.name + sheet.comment + sheet.goals + own)
        warning = (
            tr("The report's font cannot print these: {letters}", letters=lacking[:20])
            if lacking
            else ""
        )
        if not self._is_editing():
            warning = f"{warning} {translate(about_language)}".strip()
        if report := self._chosen_report():
            warning = f"{_title(report)}. {translate(AS_ISSUED)}"  # the chooser may cut it off
            if report.standing is Standing.CURRENT:
                warning += " " + _standing(report)
        self._say(warning)

    def _say(self, note: str) -> None:
        self.note.setText(note)
        self.note.setVisible(bool(note) or not self._is_editing())

    def _forget(self) -> None:
        """One client's report must never show under another's name, even for a moment."""
        self.kind.setCurrentIndex(0)
        self._background.drop()
        self.preview.show_pdf(b"")

    def _edit_letterhead(self) -> None:
        if LetterheadDialog(self, self.desk.database).exec():
            self._update()


def _title(report: IssuedReport) -> str:
    title = (
        phrase("Outdated, {when:d MMM y HH:mm}: {kind}")
        if report.standing is Standing.OUTDATED
        else phrase("Issued {when:d MMM y HH:mm}: {kind}")
    )
    when = datetime.fromtimestamp(report.at_s)
    return translate(title.filled(when=when, kind=translate_stored(report.kind)))


def _standing(report: IssuedReport) -> str:
    return translate(STANDINGS[report.standing].filled(parts=Joined(report.changed or (), "; ")))


def _still_open(count: int) -> str:
    return tr_n("{count} check is still open.", "{count} checks are still open.", count)
