"""`restwell texts`."""

import argparse

from analysis.messages import phrase
from app.commands import options as shared
from app.system.output import write
from app.text.wording import default_texts

HELP = phrase("Print the texts that clients read, as the start of a rewording or a translation.")

configure = shared.add_out


def run(options: argparse.Namespace) -> None:
    write(options.out, default_texts())
