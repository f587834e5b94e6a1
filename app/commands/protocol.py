"""Print the default protocol, as the start of one of your own."""

import argparse

from analysis.protocol.parsing import default_text
from app.output import STANDARD_OUTPUT, write


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", default=STANDARD_OUTPUT, metavar="PATH", help="save it instead")


def run(options: argparse.Namespace) -> None:
    write(options.out, default_text())
