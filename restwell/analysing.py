"""`read` and `analyse`. Their keywords go through the command's own parser, so the two agree."""

import argparse
import os
from collections.abc import Iterable, Iterator
from typing import Any, NoReturn

from analysis.errors import InputError
from analysis.messages import phrase
from analysis.recording import Recording
from app.commands import analyse as command
from app.commands.options import CHOICES
from app.commands.outputs import report_options
from restwell.result import Result

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
READING = {"start", "timezone", "motion", *(name.replace("-", "_") for name in CHOICES)}
REPEATABLE = ("symptom", "medication")
SWITCHES = ("heart_rate_only", "bom")


def read(paths: Paths, /, **flags: Any) -> Recording:
    """Read and join files, folders or zips.

    The keywords are `start`, `timezone`, `motion`, and those that settle an ambiguous file, such as
    `column` and `unit`.
    """
    if other := flags.keys() - READING:
        raise TypeError(f"read() got an unexpected keyword argument {min(other)!r}")
    return command.recording_of(_options(paths, flags))


def analyse(source: Paths | Recording, /, **flags: Any) -> Result:
    """Assess one measurement. Nothing is stored or printed.

    The keywords are the flags of `restwell analyse`, with `_` for `-`: `age=36`, `sex="female"`,
    `resting_hr=52`, `diary="diary.csv"`, `answers=[4, 3, ...]`, `symptom=["tired"]`. None is as if
    a keyword were left out. Bad input raises `RestwellError`.
    """
    recording = source if isinstance(source, Recording) else None
    options = _options([os.curdir] if isinstance(source, Recording) else source, flags)
    if recording:
        if late := [
            name for name in ("start", "timezone", "motion") if flags.get(name) is not None
        ]:
            raise TypeError(f"give {late[0]!r} to read(): this recording has been read already")
        options.files = []
    targets, look = command.checked_targets(options), report_options(options)
    assessment = command.assessment_of(options, recording)
    command.write_outputs(assessment, targets, look, bom=options.bom)
    return Result(assessment, look)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(phrase("Cannot use these keywords: {cause}.", cause=message))


def _options(paths: Paths, flags: dict[str, Any]) -> argparse.Namespace:
    parser = _Parser(add_help=False, allow_abbrev=False)
    command.configure(parser)
    parser.set_defaults(usage_error=parser.error)
    files = [paths] if isinstance(paths, str | os.PathLike) else paths
    options, unknown = parser.parse_known_args(
        [*_arguments(flags), "--", *(os.fspath(f) for f in files)]
    )
    if unknown:
        keyword = unknown[0].partition("=")[0].lstrip("-").replace("-", "_")
        raise TypeError(f"analyse() got an unexpected keyword argument {keyword!r}")
    return options


def _arguments(flags: dict[str, Any]) -> Iterator[str]:
    for name, value in flags.items():
        flag = f"--{name.replace('_', '-')}"
        if value is None:
            continue
        if name in SWITCHES:
            yield from [flag] if value else []
        elif isinstance(value, str) or not isinstance(value, Iterable):
            yield f"{flag}={value}"
        elif name in REPEATABLE:
            yield from (f"{flag}={each}" for each in value)
        else:
            yield f"{flag}={','.join('' if each is None else str(each) for each in value)}"
