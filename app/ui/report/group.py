"""Choose a group and a period, see their report, and save or print it."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QWidget

from analysis.errors import RestwellError
from analysis.messages import phrase
from app.practice import group_reports
from app.practice.group_reports import GroupReport
from app.store.clients import list_clients
from app.store.measurements import list_measurements
from app.text.language import tr, tr_n, translate
from app.text.wording import default_wording
from app.ui.dialogs.language import LanguageBox
from app.ui.report.preview import PdfPreview, PreviewTools, choose_printer, print_pages
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import LatestTask
from app.ui.toolkit.widgets import button, column, label, panel, row
from app.ui.workspace import Workspace

EVERYBODY = phrase("All clients")
CONTROLS_PX, SIZE = 290, QSize(1000, 700)


def save_group_report(parent: QWidget, desk: Workspace) -> None:
    dialog = GroupReportDialog(parent, desk)
    dialog.exec()
    dialog.deleteLater()


class GroupReportDialog(QDialog):
    def __init__(self, parent: QWidget, desk: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Group report"))
        self._desk = desk
        self.report: GroupReport | None = None
        self.group, self.first, self.last = QComboBox(), QComboBox(), QComboBox()
        self.language = LanguageBox()
        self._fill_choices()
        form = QFormLayout()
        for title, box in (
            (tr("Group"), self.group),
            (tr("From"), self.first),
            (tr("Until"), self.last),
            (tr("Language"), self.language),
        ):
            box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.activated.connect(self._update)
            form.addRow(title, box)
        hint = tr("A measurement counts in the month in which it began.")
        self.problem = label(kind="notice")
        self.save = button(tr("Save…"), partial(self._issue, self._to_file), "primary")
        self.print = button(tr("Print…"), partial(self._issue, self._on_paper))
        buttons = row(button(tr("Close"), self.reject), self.print, self.save)
        parts = column(form, label(hint, "muted"), self.problem, None, buttons, margin=12)
        controls = panel(parts, "card")
        controls.setFixedWidth(max(CONTROLS_PX, controls.minimumSizeHint().width()))
        self.preview = PdfPreview()
        self.setLayout(row(controls, column(PreviewTools(self.preview), self.preview), margin=12))
        self.resize(SIZE.boundedTo(self.screen().availableSize() * 0.9))
        self._background = LatestTask(self)
        self._background.done.connect(self._show)
        self._update()

    def _fill_choices(self) -> None:
        database = self._desk.database
        self.group.addItem(translate(EVERYBODY))
        for name in sorted({c.group_name for c in list_clients(database)} - {""}, key=str.casefold):
            self.group.addItem(name, name)
        self._months = sorted({group_reports.month_of(e) for e in list_measurements(database)})
        self._months = self._months or [date.today().replace(day=1)]
        for box in (self.first, self.last):
            box.addItems([default_wording().month(month) for month in self._months])
        self.last.setCurrentIndex(len(self._months) - 1)

    def _update(self) -> None:
        database, group = self._desk.database, self.group.currentData()
        months = self._months[self.first.currentIndex()], self._months[self.last.currentIndex()]
        language = self.language.code
        whole = months == (self._months[0], self._months[-1])

        def report_or_error() -> tuple[GroupReport | None, str]:
            try:
                report = group_reports.make(database, group, None if whole else months, language)
                return report, _warning(group_reports.gives_away(database, report))
            except RestwellError as error:
                return None, translate(error)

        self._show((None, tr("Making the report…")))
        self._background.request(report_or_error)

    def _show(self, made: tuple[GroupReport | None, str]) -> None:
        self.report, problem = made
        self.preview.show_pdf(self.report.pdf if self.report else b"")
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))
        for each in (self.save, self.print):
            each.setEnabled(self.report is not None)

    def _issue(self, hand_over: Callable[[bytes], bool]) -> None:
        def issue() -> None:
            assert self.report
            warning = self.problem.text()
            if warning and not messages.confirm(self, warning, tr("Issue it all the same")):
                return
            if hand_over(self.report.pdf):
                group_reports.remember(self._desk.database, self.report)
                self.accept()

        messages.attempt(self, issue)

    def _to_file(self, pdf: bytes) -> bool:
        stem = tr("{group} group report", group=self.group.currentText())
        if path := messages.file_to_save(self, tr("Save the report"), stem, ".pdf"):
            path = messages.save(self, path, pdf)
            self._desk.said.emit(tr("Saved {path}", path=path))
        return path is not None

    def _on_paper(self, _: bytes) -> bool:
        if printer := choose_printer(self, self.preview.document()):
            print_pages(self.preview.document(), printer)
        return printer is not None


def _warning(people: int) -> str:
    if not people:
        return ""
    return tr_n(
        "A group report that you issued earlier differs from this one by only {count} person. "
        "Whoever has both can work out that person's results.",
        "A group report that you issued earlier differs from this one by only {count} people. "
        "Whoever has both can work out their results.",
        people,
    )
