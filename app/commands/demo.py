"""`restwell demo`."""

import argparse
from pathlib import Path

from analysis.messages import phrase
from app.commands import window
from app.reports.as_table import assessment_table
from app.system import folders, kinds
from app.system.output import STANDARD_OUTPUT, OutputError, guard_outputs, write
from app.text.language import tr
from devices.in_use import cause_of

HELP = phrase("Try Restwell on a simulated client.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-window", action="store_true", help=tr("only write the files"))
    parser.add_argument("--out", type=Path, metavar="DIR")


def run(options: argparse.Namespace) -> None:
    from app.practice.example import EXAMPLE_ID, example_measurement
    from app.practice.open_measurement import OpenMeasurement
    from app.reports.pdf.client.report import client_pdf
    from app.store.opening import open_database

    folder = (options.out or folders.working_folder() / "restwell-demo").resolve()
    location, report = folder / "simulated-practice.sqlite", folder / "simulated-report.pdf"
    if folder.is_dir():
        practice = kinds.beginning_with(phrase("the demo's database"), kinds.DATABASES)
        guard_outputs([(location, practice), (report, kinds.PDF), *_simulated_files(folder)])
    database = open_database(location, afresh=True)
    try:
        assessment = OpenMeasurement.open(
            database, example_measurement(database, folder)
        ).assessment
    except OSError as error:
        raise OutputError(
            phrase("Cannot write to {path}: {cause}.", path=folder, cause=cause_of(error))
        ) from None
    write(report, client_pdf(assessment))
    whereabouts = tr("The report is at {path}", path=report)
    write(STANDARD_OUTPUT, f"{assessment_table(assessment)}\n{whereabouts}\n")
    if not options.no_window and window.has_display():
        window.show(location, EXAMPLE_ID)


def _simulated_files(folder: Path) -> list[tuple[Path, kinds.Kind]]:
    from devices.files.formats.firstbeat_sdf import SIMULATED_NOTE
    from devices.simulator.client import START

    def kind(opening: str) -> kinds.Kind:
        return kinds.Kind(
            phrase("a file of the demo"),
            lambda path: kinds.head(path).replace(b"\r", b"").startswith(opening.encode()),
        )

    openings = {
        "simulated-beats.sdf": f"[HEADER]\nNOTES={SIMULATED_NOTE}\n",
        "simulated-motion.csv": f"timestamp,counts\n{START.isoformat()},",
        "simulated-diary.csv": f"start,end,context,amount\n{START:%Y-%m}-",
    }
    return [
        (each / name, kind(opening))
        for each in (folder, folder / "findings")
        for name, opening in openings.items()
    ]
