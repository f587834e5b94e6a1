"""The `restwell` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from analysis.errors import RestwellError
from app.commands import window
from app.system import crash_log
from app.version import VERSION

# Each is a module of `app.commands`, with `configure` and `run`.
COMMANDS = (
    "demo inspect analyse batch score record serve invite revoke paper move train protocol texts"
)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="restwell",
        description="Stress, recovery and sleep from heartbeats. Alone, it opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"Restwell {VERSION}")
    parser.set_defaults(run=window.run)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name in COMMANDS.split():
        module = import_module(f"app.commands.{name}")
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.configure(command)
        command.set_defaults(run=module.run, usage_error=command.error)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    # Our matrices are small: threads only contend with each other and with `batch`'s workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    options = build_parser().parse_args(arguments)
    try:
        options.run(options)
    except RestwellError as error:
        print(f"restwell: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("restwell: interrupted.", file=sys.stderr)
        return 1
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would complain again while it shuts down.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Exception as error:
        print(f"restwell: {crash_log.record(error)}", file=sys.stderr)
        return 1
    return 0
