"""Where the user's files go when they name no folder: never among the program's own."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from analysis.errors import RestwellError

# A report must not be offered to the recorder's disk, only because the beats came from there.
OPENED, SAVED = "last_folder_opened", "last_folder_saved"


def documents() -> Path:
    from platformdirs import user_documents_path

    folder = user_documents_path()
    return folder if _is_usable(folder) else Path.home()


def working_folder() -> Path:
    """A shortcut starts in the program's folder or in Windows', which nobody has chosen."""
    return documents() if _is_of_a_program(here := Path.cwd()) else here


def last(use: str) -> Path:
    """Return the folder in which a dialog for `OPENED` or `SAVED` begins."""
    from app.system import preferences

    known = (Path(name) for key in (use, SAVED) if (name := preferences.read(key)))
    return next(filter(_is_usable, known), None) or documents()


def remember(use: str, folder: Path) -> None:
    from app.system import preferences

    if preferences.read(use) != (name := str(folder.absolute())):
        with suppress(RestwellError):  # the file itself matters more
            preferences.write(use, name)


def _is_usable(folder: Path) -> bool:
    try:
        return folder.is_dir() and not _is_of_a_program(folder)
    except OSError:  # as of a network drive that is away
        return False


def _is_of_a_program(folder: Path) -> bool:
    own = sys.prefix if getattr(sys, "frozen", False) else Path(sys.executable).parent
    homes = (own, os.environ.get("SYSTEMROOT"))
    return any(folder.is_relative_to(home) for home in homes if home)
