"""`restwell open`, which a double-click on a client's export runs."""

import argparse
from pathlib import Path

from analysis.messages import phrase
from app.commands import window
from app.text.language import tr

HELP = phrase("Import a client's export or a recording, in the window.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help=tr("or a folder or zip")
    )


def run(options: argparse.Namespace) -> None:
    window.run(options)
