"""`restwell move`."""

import argparse
import getpass
import sys
from contextlib import closing

from analysis.messages import phrase
from app.system.output import STANDARD_OUTPUT, write
from app.text.language import tr

HELP = phrase("Copy the practice into an empty database, such as a shared PostgreSQL one.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("target", metavar="URL", help=tr("such as postgresql://user@host/restwell"))


def run(options: argparse.Namespace) -> None:
    from sqlalchemy import URL

    from app.store import location, transfer
    from app.store.errors import PasswordError, StoreError
    from app.store.opening import open_database

    new = location.parse_location(options.target)
    if location.public_name(new) == location.public_name(location.default_location()):
        raise StoreError(phrase("The practice is in that database already."))
    try:
        target = open_database(new)
    except PasswordError:
        if not isinstance(new, URL) or not sys.stdin.isatty():
            raise
        target = open_database(new := new.set(password=getpass.getpass(tr("Password: "))))
    with closing(target), closing(open_database()) as source:
        count = transfer.move_practice(source, target)
    if not location.remember(new):
        print(
            tr("Warning: there is no keyring here, so the password is not kept."), file=sys.stderr
        )
    moved = tr(
        "Clients moved: {count}. Restwell now uses {database}, unless {variable} names another.",
        count=count,
        database=target.name,
        variable=location.VARIABLE,
    )
    advice = tr(
        "{database} is unchanged; delete it once you have checked the move.", database=source.name
    )
    write(STANDARD_OUTPUT, f"{moved}\n{advice}\n")
