"""Write a result to a path, or to standard output."""

import os
import sys
from pathlib import Path

from analysis.errors import RestwellError, cause_of
from analysis.messages import phrase

STANDARD_OUTPUT = "-"


class OutputError(RestwellError):
    """A result could not be written."""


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
        raise OutputError(
            phrase("Cannot write {path}: {cause}.", path=target, cause=cause_of(error))
        ) from None


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".restwell-{os.getpid()}.part")
    try:
        draft.write_bytes(data)
        if path.exists():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
