"""Serve the pages where clients fill in their questionnaire and diary."""

import argparse
import sys
from contextlib import suppress

from app.intake.address import LOOPBACK, PORT, is_local
from app.system.output import STANDARD_OUTPUT, write


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default=LOOPBACK, help="by default only this computer")
    parser.add_argument("--port", type=int, default=PORT, metavar="N", help="0 takes any free one")


def run(options: argparse.Namespace) -> None:
    from app.intake.server import Server
    from app.store.opening import open_database

    server = Server(open_database(), options.host, options.port)
    if not is_local(options.host):
        print(
            "Warning: other computers can connect, unencrypted. Put it behind TLS.", file=sys.stderr
        )
    write(STANDARD_OUTPUT, f"Serving at {server.url} until Ctrl+C\n")
    with suppress(KeyboardInterrupt):
        server.run()
