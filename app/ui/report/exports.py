"""What leaves the window beside a measurement's reports: spreadsheets and the group report."""

from PySide6.QtWidgets import QInputDialog, QWidget

from app.practice.reporting import group_report
from app.reports.rows import day_rows, epoch_rows, minute_rows
from app.reports.spreadsheet import as_csv, as_xlsx
from app.store.clients import list_clients
from app.system.output import write
from app.ui.toolkit import messages
from app.ui.toolkit.tasks import wait_for
from app.ui.workspace import Workspace

TABLES = {"Days": day_rows, "Minutes": minute_rows, "Sleep stages": epoch_rows}
EVERYBODY = "All clients"


def export_figures(parent: QWidget, desk: Workspace, table: str | None = None) -> None:
    """Write one table as CSV, or all of them as a workbook."""
    assert desk.case
    assessment = desk.case.assessment

    def content() -> str | bytes:
        if table:
            return as_csv(TABLES[table](assessment))
        return as_xlsx({title: rows(assessment) for title, rows in TABLES.items()})

    stem = f"{assessment.person.profile.name} {(table or 'figures').lower()}"
    if path := messages.file_to_save(parent, "Export", stem, ".csv" if table else ".xlsx"):
        write(path, wait_for(parent, "Exporting…", lambda _: content(), abandon=True))
        desk.said.emit(f"Saved {path}")


def save_group_report(parent: QWidget, desk: Workspace) -> None:
    groups = sorted({client.group_name for client in list_clients(desk.database)} - {""})
    name, chosen = QInputDialog.getItem(
        parent, "Group report", "Group:", [EVERYBODY, *groups], editable=False
    )
    if not chosen:
        return
    group = name if name in groups else None
    pdf = wait_for(
        parent, "Making the report…", lambda _: group_report(desk.database, group), abandon=True
    )
    if path := messages.file_to_save(parent, "Save the report", f"{name} group report", ".pdf"):
        write(path, pdf)
        desk.said.emit(f"Saved {path}")
