"""Print the texts that clients read, as the start of a rewording or a translation."""

import argparse

from app.commands import options as shared
from app.system.output import write
from app.text.wording import default_texts

configure = shared.add_out


def run(options: argparse.Namespace) -> None:
    write(options.out, default_texts())
