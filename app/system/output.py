"""Write a result to a path, or to standard output, and never over data."""

import errno
import os
import re
import stat
import sys
from collections.abc import Hashable, Iterable
from contextlib import suppress
from pathlib import Path

from analysis.errors import RestwellError
from analysis.messages import phrase
from app.system import drafts
from app.system.kinds import DATABASES, Kind, head
from devices import in_use

STANDARD_OUTPUT = "-"
SQLITE_COMPANIONS = ("-wal", "-shm", "-journal")
NOT_IN_NAMES = re.compile(r'[\\/:*?"<>|\x00-\x1f]')
# Windows takes these for devices, whatever ending follows.
DEVICE_NAME = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[\d¹²³])(?= *(\.|$))", re.I)


class OutputError(RestwellError):
    """A result could not be written."""


class NamedTwiceError(OutputError):
    """An output is also an input, or another output."""


class InUseError(OutputError):
    """Another program has the file open, so that it cannot be replaced."""


def legal_name(name: str) -> str:
    """Return a file's name that Windows accepts too."""
    name = NOT_IN_NAMES.sub(" ", name).strip(" .")
    return f"_{name}" if not name or DEVICE_NAME.match(name) else name


def guard_output(
    target: str | Path | None, kind: Kind | None = None, inputs: Iterable[str | Path | None] = ()
) -> None:
    """Raise `OutputError` if writing there could destroy data. Call it before the work.

    The target must be none of the inputs, and new, empty or an earlier file of that kind.
    Without a kind, no file with content may be replaced.
    """
    guard_outputs([(target, kind)], inputs)


def guard_outputs(
    outputs: Iterable[tuple[str | Path | None, Kind | None]],
    inputs: Iterable[str | Path | None] = (),
) -> None:
    """Guard each output, and refuse two that are the same file."""
    taken = {_identity(Path(path)) for path in inputs if path}
    for target, kind in outputs:
        if not target:
            continue
        piped = target == STANDARD_OUTPUT
        if (identity := None if piped else _identity(Path(target))) in taken:
            raise NamedTwiceError(
                phrase("{path} is named twice; each output needs a path of its own", path=target)
            )
        taken.add(identity)
        try:
            cause = None if piped else _objection(Path(target), kind)
        except OSError as error:
            cause = in_use.cause_of(error)
        if cause:
            raise _cannot_write(target, cause)


def _cannot_write(target: str | Path, cause: str) -> OutputError:
    kind = InUseError if cause is in_use.IN_USE else OutputError
    return kind(phrase("Cannot write {path}: {cause}.", path=target, cause=cause))


def _identity(path: Path) -> Hashable:
    """Return what all the links to a file, and all the spellings of its path, have in common."""
    with suppress(OSError):
        if (status := path.stat()).st_ino:  # some file systems number no files
            return status.st_dev, status.st_ino
    real = os.path.normcase(os.path.realpath(path))
    return real.casefold() if sys.platform == "darwin" else real


def _objection(path: Path, kind: Kind | None) -> str | None:
    real = os.path.realpath(path)
    for ending in SQLITE_COMPANIONS:
        owner = Path(real.removesuffix(ending))
        if real.endswith(ending) and owner.is_file() and head(owner).startswith(DATABASES):
            return phrase("that name belongs to the database beside it. Choose another name")
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    if stat.S_ISDIR(status.st_mode):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not stat.S_ISREG(status.st_mode):
        return None
    is_database = head(path).startswith(DATABASES)
    if not status.st_size or (kind and kind.recognises(path)):
        # A database is opened where it is, and not replaced.
        return in_use.IN_USE if not is_database and in_use.stays_held(path) else None
    if is_database:
        return phrase("it is a database, a backup or a client's export. Choose another name")
    if kind is None:
        return phrase("it exists already. Choose another name")
    return phrase(
        "it exists and is not {kind}, so it may be a recording, a diary or other data. "
        "Choose another name",
        kind=kind.name,
    )


def write(target: str | Path, content: str | bytes) -> None:
    """Write all or nothing: a failure leaves an earlier file of that name as it was."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if target == STANDARD_OUTPUT:
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
        return
    try:
        path = Path(target)
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device cannot be replaced
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise _cannot_write(target, in_use.cause_of(error)) from None


def _replace(path: Path, data: bytes) -> None:
    mode = stat.S_IMODE(path.stat().st_mode) if path.exists() else None
    with drafts.whole_file(path, drafts.ORDINARY if mode is None else mode) as file:
        file.write(data)
    if mode is not None:
        with suppress(OSError):  # the umask may have taken some of it
            path.chmod(mode)
