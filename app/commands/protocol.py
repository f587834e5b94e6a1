"""`restwell protocol`."""

import argparse

from analysis.messages import phrase
from analysis.protocol.parsing import default_text
from app.commands import options as shared
from app.system import kinds
from app.system.output import guard_output, write

HELP = phrase("Print the default protocol, as the start of one of your own.")

configure = shared.add_out


def run(options: argparse.Namespace) -> None:
    guard_output(options.out, kinds.TOML)
    write(options.out, default_text())
