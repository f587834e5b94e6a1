"""`restwell demo`."""

import argparse
from pathlib import Path

from analysis.errors import cause_of
from analysis.messages import phrase
from app.commands import window
from app.reports.as_table import assessment_table
from app.system.output import STANDARD_OUTPUT, OutputError, write
from app.text.language import tr

HELP = phrase("Try Restwell on a simulated client.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-window", action="store_true", help=tr("only write the files"))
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
        raise OutputError(
            phrase("Cannot write to {path}: {cause}.", path=folder, cause=cause_of(error))
        ) from None
    report = folder / "simulated-report.pdf"
    write(report, client_pdf(assessment))
    whereabouts = tr("The report is at {path}", path=report)
    write(STANDARD_OUTPUT, f"{assessment_table(assessment)}\n{whereabouts}\n")
    if not options.no_window and window.has_display():
        window.show(location, EXAMPLE_ID)
