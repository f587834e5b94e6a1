"""`restwell serve`."""

import argparse
import sys
from contextlib import suppress

from analysis.messages import phrase
from app.intake.address import LOOPBACK, PORT, is_local
from app.system.output import STANDARD_OUTPUT, write
from app.text.language import tr

HELP = phrase("Serve the pages where clients fill in their questionnaire and diary.")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default=LOOPBACK, help=tr("by default only this computer"))
    parser.add_argument(
        "--port", type=int, default=PORT, metavar="N", help=tr("0 takes any free one")
    )


def run(options: argparse.Namespace) -> None:
    from app.intake.server import Server
    from app.store.opening import open_database

    server = Server(open_database(), options.host, options.port)
    if not is_local(options.host):
        print(
            tr("Warning: other computers can connect, unencrypted. Put it behind TLS."),
            file=sys.stderr,
        )
    write(STANDARD_OUTPUT, tr("Serving at {url} until Ctrl+C", url=server.url) + "\n")
    with suppress(KeyboardInterrupt):
        server.run()
