"""`restwell record`."""

import argparse
import math
from pathlib import Path

from analysis.messages import phrase
from app.system.output import STANDARD_OUTPUT
from app.text.language import tr

HELP = phrase("Record from a Bluetooth chest strap into a file, with no window.")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--out", required=True, type=Path, metavar="FILE.csv", help=tr("a file that does not exist")
    )
    add(
        "--device", metavar="ADDRESS", help=tr("otherwise the last strap, or the only one in range")
    )
    add("--seconds", type=_seconds, metavar="N", help=tr("otherwise until Ctrl-C"))
    add("--wait", action="store_true", help=tr("start even if the strap is not there yet"))


def run(options: argparse.Namespace) -> None:
    from app.practice.recording.to_csv import record

    if str(options.out) == STANDARD_OUTPUT:
        options.usage_error(tr("--out needs a file: a recording cannot go to standard output"))
    record(options.out, options.device, options.seconds or math.inf, wait=options.wait)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(tr("{text!r} is no number of seconds above 0", text=text))
    return seconds
