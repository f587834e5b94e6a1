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
    parser.add_argument(
        "target",
        metavar="URL",
        help=tr(
            "such as postgresql://user@host/restwell. Add ?sslrootcert=FILE to check the server's "
            "certificate, or ?sslmode=disable to agree to a connection without encryption"
        ),
    )


def run(options: argparse.Namespace) -> None:
    from sqlalchemy import URL

    from app.store import location, tls, transfer
    from app.store.errors import PasswordError, StoreError
    from app.store.opening import open_database

    new = location.parse_location(options.target)
    if isinstance(new, URL):
        new = location.with_root_certificate(new)
    present = location.default_location()
    if location.public_name(new) == location.public_name(present):
        raise StoreError(phrase("The practice is in that database already."))
    try:
        target = open_database(new, afresh=True)
    except PasswordError:
        if not isinstance(new, URL) or not sys.stdin.isatty():
            raise
        target = open_database(
            new := new.set(password=getpass.getpass(tr("Password: "))), afresh=True
        )
    with closing(target):
        if isinstance(new, URL) and tls.is_exposed(new):
            print(tr("Warning: the connection is not encrypted."), file=sys.stderr)
        if location.same_database(new, present):
            lines = [
                tr(
                    "The practice is in that database already, so nothing was copied. Restwell now "
                    "connects as {database}, unless {variable} names another.",
                    database=target.name,
                    variable=location.VARIABLE,
                )
            ]
        else:
            with closing(open_database()) as source:
                count = transfer.move_practice(source, target)
            lines = [
                tr(
                    "Clients moved: {count}. Restwell now uses {database}, unless {variable} names "
                    "another.",
                    count=count,
                    database=target.name,
                    variable=location.VARIABLE,
                ),
                tr(
                    "{database} is unchanged; delete it once you have checked the move.",
                    database=source.name,
                ),
            ]
    if not location.remember(new):
        print(
            tr("Warning: there is no keyring here, so the password is not kept."), file=sys.stderr
        )
    write(STANDARD_OUTPUT, "\n".join(lines) + "\n")
