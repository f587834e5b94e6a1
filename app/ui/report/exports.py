"""What leaves the window beside a measurement's reports: spreadsheets and the group report."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from analysis.assessment import Assessment
from analysis.messages import phrase
from app.reports.rows import day_rows, epoch_rows, minute_rows
from app.reports.spreadsheet import as_csv, as_xlsx
from app.text.language import in_a_sentence, tr
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import wait_for
from app.ui.workspace import Workspace

TABLES: dict[str, Callable[[Assessment], list[tuple[str | float | None, ...]]]] = {
    phrase("Days"): day_rows,
    phrase("Minutes"): minute_rows,
    phrase("Sleep stages"): epoch_rows,
}


def export_figures(parent: QWidget, desk: Workspace, table: str | None = None) -> None:
    """Write one table as CSV, or all of them as a workbook."""
    assert desk.case
    assessment = desk.case.assessment

    def content() -> str | bytes:
        if table:
            return as_csv(TABLES[table](assessment), bom=True)
        return as_xlsx({str(title): rows(assessment) for title, rows in TABLES.items()})

    subject = in_a_sentence(table) if table else tr("figures")
    stem = f"{assessment.person.profile.name} {subject}"
    if path := messages.file_to_save(parent, tr("Export"), stem, ".csv" if table else ".xlsx"):
        made = wait_for(parent, tr("Exporting…"), lambda _: content(), abandon=True)
        path = messages.save(parent, path, made)
        desk.said.emit(tr("Saved {path}", path=path))
