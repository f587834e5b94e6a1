"""A log of unexpected errors that can be sent to the developers: it holds no client data.

An error's message may quote a name, a path or a value. So only its type is kept, with the places
in the code that led to it.
"""

import atexit
import faulthandler
import os
import re
import time
import traceback
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from analysis.messages import Joined, phrase
from app.version import VERSION

LARGEST_BYTES = 500_000
MOST_CAUSES = 5
APPENDING = os.O_WRONLY | os.O_CREAT | os.O_APPEND
# Python also notes the exceptions that Windows raises and handles in passing, as `code 0x8…`.
CRASH = re.compile(r"(Fatal Python error|Windows fatal exception): (?!code 0x[^c])")
FOLDERS = re.compile(r'(?<=File ").*[\\/](?=[^\\/]+[\\/])')


def record(error: BaseException) -> str:
    """Add an error to the log, and return what to tell the user."""
    notice = phrase(
        "Something went wrong that Restwell did not expect ({error_type}).",
        error_type=type(error).__name__,
    )
    return _logged(notice, _lines(error))


def watch() -> str:
    """Have a crash of the process itself noted. If an earlier one was, return what to tell."""
    path, notice = _folder() / "crash.log", ""
    with suppress(OSError):
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        descriptor = os.open(path, APPENDING, 0o600)
        if CRASH.search(noted := path.read_text("ascii", errors="replace")):
            lines = (f"  {FOLDERS.sub('', line)}" for line in noted.splitlines() if line)
            notice = _logged(phrase("Restwell ended unexpectedly the last time it ran."), lines)
        os.ftruncate(descriptor, 0)
        faulthandler.enable(descriptor, all_threads=False)
        atexit.register(_stop_watching, descriptor)
    return notice


def _stop_watching(descriptor: int) -> None:
    faulthandler.disable()
    os.ftruncate(descriptor, 0)


def _folder() -> Path:
    try:
        from app.system.preferences import data_folder

        return data_folder()
    except Exception:  # a broken library is worth logging too
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / ".local/share") / "Restwell"


def _logged(notice: str, lines: Iterable[str]) -> str:
    import platform

    system = f"Python {platform.python_version()}, {platform.system()}"  # untranslated
    heading = f"{time.strftime('%Y-%m-%d %H:%M:%S')} Restwell {VERSION}, {system}"
    path = _folder() / "errors.log"
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > LARGEST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with os.fdopen(os.open(path, APPENDING, 0o600), "w", encoding="utf-8") as log:
            log.writelines(f"{line}\n" for line in (heading, *lines))
    except OSError:
        return notice
    return Joined(
        [notice, phrase("The details are in {path}, which holds no client data.", path=path)], " "
    )


def _lines(error: BaseException | None) -> Iterator[str]:
    for _ in range(MOST_CAUSES):
        if error is None:
            break
        missing = f" ({error.name})" if isinstance(error, ImportError) and error.name else ""
        yield f"  {type(error).__module__}.{type(error).__qualname__}{missing}"
        for frame, line in traceback.walk_tb(error.__traceback__):
            module, function = frame.f_globals.get("__name__"), frame.f_code.co_qualname
            yield f"    {module}:{line} in {function}"  # untranslated
        error = error.__cause__ or error.__context__
