"""Try Restwell on a simulated client."""

import argparse
from pathlib import Path

from analysis.errors import cause_of
from app.commands import window
from app.reports.as_table import assessment_table
from app.system.output import STANDARD_OUTPUT, OutputError, write


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-window", action="store_true", help="only write the files")
    parser.add_argument("--out", type=Path, default=Path("restwell-demo"), metavar="DIR")


def run(options: argparse.Namespace) -> None:
    from app.practice.example import EXAMPLE_ID, example_measurement
    from app.practice.open_measurement import OpenMeasurement
    from app.reports.pdf.client.report import client_pdf
    from app.store.opening import open_database

    folder = options.out.resolve()
    database = open_database(location := folder / "simulated-practice.sqlite")
    try:
        assessment = OpenMeasurement.open(
            database, example_measurement(database, folder)
        ).assessment
    except OSError as error:
        raise OutputError(f"Cannot write to {folder}: {cause_of(error)}.") from None
    report = folder / "simulated-report.pdf"
    write(report, client_pdf(assessment))
    write(STANDARD_OUTPUT, f"{assessment_table(assessment)}\nThe report is at {report}\n")
    if not options.no_window and window.has_display():
        window.show(location, EXAMPLE_ID)
