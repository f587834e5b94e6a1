"""`restwell protocol`."""

import argparse

from analysis.messages import phrase
from analysis.protocol.parsing import default_text
from app.commands import options as shared
from app.system.output import write

HELP = phrase("Print the default protocol, as the start of one of your own.")

configure = shared.add_out


def run(options: argparse.Namespace) -> None:
    write(options.out, default_text())
