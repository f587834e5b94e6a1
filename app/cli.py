"""The `restwell` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from analysis.errors import InputError, RestwellError
from app.commands import language_option, passphrase, wildcards, window
from app.commands.argparse_words import translated_argparse
from app.store.errors import LockedError, LostError
from app.system import launch, streams
from app.text.language import LanguageError, current, current_region, tr, translate
from app.text.own_words import check_own_words
from app.version import VERSION

# Each is a module of `app.commands`, with `HELP`, `configure` and `run`.
COMMANDS = (  # untranslated
    "demo open inspect analyse batch score record serve invite revoke paper check backup "
    "restore encrypt move train protocol texts"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        launch.show_if_unseen(message)
        super().error(message)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="restwell",
        description=tr("Stress, recovery and sleep from heartbeats. Alone, it opens the window."),
    )
    parser.add_argument(
        "--version",
        action="version",
        version=f"Restwell {VERSION}",
        help=tr("show program's version number and exit"),
    )
    language_option.add(parser)
    parser.set_defaults(run=window.run)
    commands = parser.add_subparsers(title=tr("commands"), metavar="COMMAND")
    for name in COMMANDS.split():
        module = import_module(f"app.commands.{name}")
        summary = translate(module.HELP)
        command = commands.add_parser(name, help=summary, description=summary)
        module.configure(command)
        language_option.add(command)
        command.set_defaults(run=module.run, usage_error=command.error)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    # Our matrices are small: threads only contend with each other and with `batch`'s workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    streams.prepare()
    arguments = sys.argv[1:] if arguments is None else arguments
    with language_option.applied(arguments):
        return _main(arguments)


def _main(arguments: Sequence[str]) -> int:
    try:
        current_region()  # and with it the language
    except (LanguageError, InputError) as error:
        launch.refuse(error, str(error))  # in English, for want of another language
        return 1
    try:
        check_own_words()
        with translated_argparse():
            if arguments:
                for problem in current().problems:
                    print(tr("Warning: {warning}", warning=problem), file=sys.stderr)
                _run(build_parser().parse_args(arguments))
            else:  # the window need not wait for every command to be imported
                _run(argparse.Namespace(run=window.run))
    except LostError as error:
        advice = tr("To begin anew, run `restwell restore --afresh`.")
        launch.refuse(error, f"{translate(error)} {advice}")
        return 1
    except RestwellError as error:
        launch.refuse(error, translate(error))
        return 1
    except KeyboardInterrupt:
        launch.complain(tr("interrupted."))
        return 1
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would complain again while it shuts down.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Exception as error:
        launch.fail(error)
        return 1
    return 0


def _run(options: argparse.Namespace) -> None:
    """A command opens its files before it changes any, so it can begin again once unlocked."""
    if "files" in options:
        options.files = wildcards.expanded(options.files)
    while True:
        try:
            options.run(options)
        except LockedError as locked:
            passphrase.unlock(locked.path)
        else:
            return
