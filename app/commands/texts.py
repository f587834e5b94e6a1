"""`restwell texts`."""

import argparse

from analysis.messages import phrase
from app.commands import options as shared
from app.system import kinds
from app.system.output import guard_output, write
from app.text.wording import default_texts

HELP = phrase("Print the texts that clients read, as the start of a rewording or a translation.")

configure = shared.add_out


def run(options: argparse.Namespace) -> None:
    guard_output(options.out, kinds.TOML)
    write(options.out, default_texts())
