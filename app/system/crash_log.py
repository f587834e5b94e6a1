"""A log of unexpected errors that can be sent to the developers: it holds no client data.

An error's message may quote a name, a path or a value. So only its type is kept, with the places
in the code that led to it.
"""

import os
import platform
import time
import traceback
from collections.abc import Iterator

from analysis.messages import Joined, phrase
from app.system.preferences import data_folder
from app.version import VERSION

LARGEST_BYTES = 500_000
MOST_CAUSES = 5


def record(error: BaseException) -> str:
    """Add an error to the log, and return what to tell the user."""
    notice = phrase(
        "Something went wrong that Restwell did not expect ({error_type}).",
        error_type=type(error).__name__,
    )
    path = data_folder() / "errors.log"
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > LARGEST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600), "w") as log:
            log.writelines(f"{line}\n" for line in _lines(error))
    except OSError:
        return notice
    return Joined(
        [notice, phrase("The details are in {path}, which holds no client data.", path=path)], " "
    )


def _lines(error: BaseException | None) -> Iterator[str]:
    system = f"Python {platform.python_version()}, {platform.system()}"  # untranslated
    yield f"{time.strftime('%Y-%m-%d %H:%M:%S')} Restwell {VERSION}, {system}"
    for _ in range(MOST_CAUSES):
        if error is None:
            break
        yield f"  {type(error).__module__}.{type(error).__qualname__}"
        for frame, line in traceback.walk_tb(error.__traceback__):
            module, function = frame.f_globals.get("__name__"), frame.f_code.co_qualname
            yield f"    {module}:{line} in {function}"  # untranslated
        error = error.__cause__ or error.__context__
