"""Try Restwell on a simulated client."""

import argparse
from pathlib import Path

from analysis.assessment import Inputs
from analysis.pipeline import analyse
from app.commands import window
from app.output import STANDARD_OUTPUT, OutputError, write
from app.reports.as_table import assessment_table
from devices.files.diary import read_diary
from devices.files.measurement import read_measurement
from devices.simulator.client import ANSWERS, PROFILE, simulate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-window", action="store_true", help="only write the files")
    parser.add_argument("--out", type=Path, default=Path("restwell-demo"), metavar="DIR")


def run(options: argparse.Namespace) -> None:
    from app.reports.pdf.client import client_pdf

    try:
        files = simulate(options.out)
    except OSError as error:
        raise OutputError(
            f"Cannot write to {options.out}: {str(error.strerror).lower()}."
        ) from None
    recording = read_measurement([files.beats], motion=files.motion)
    diary = read_diary(files.diary, recording.clock)
    assessment = analyse(recording, Inputs(PROFILE, diary, ANSWERS))
    report = options.out.resolve() / "simulated-report.pdf"
    write(report, client_pdf(assessment))
    write(STANDARD_OUTPUT, f"{assessment_table(assessment)}\nThe report is at {report}\n")
    if not options.no_window and window.has_display():
        window.show(assessment)
