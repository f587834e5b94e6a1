"""`restwell revoke`."""

import argparse
from contextlib import closing

from analysis.errors import InputError
from analysis.messages import phrase
from app.system.output import STANDARD_OUTPUT, write
from app.text.language import tr

HELP = phrase("End a client's links. What they have entered stays.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("link", metavar="LINK", help=tr("any working link of the client's"))


def run(options: argparse.Namespace) -> None:
    from app.store import forms
    from app.store.opening import open_database

    with closing(open_database()) as database:
        form = forms.form_of(database, options.link.rpartition("/form/")[2].partition("/")[0])
        if form is None:
            raise InputError(
                phrase("That link does not work: it is wrong, expired or already revoked.")
            )
        count = forms.revoke(database, form.client_id)
        write(STANDARD_OUTPUT, tr("Links revoked: {count}", count=count) + "\n")
