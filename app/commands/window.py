"""Open the window."""

import argparse
import builtins
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from analysis.errors import RestwellError
from analysis.messages import phrase
from app.system.memory import share_one_heap


def has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def show(
    location: Path | None = None, client_id: str | None = None, files: Sequence[Path] = ()
) -> None:
    gc.disable()  # it would search the libraries again and again as they load
    share_one_heap()
    try:
        _load_qt()
        from app.ui.application import run_window
    except ImportError as error:
        if getattr(sys, "frozen", False):  # it has no run.py, and is told to install anew
            raise
        raise RestwellError(
            phrase(
                "The window cannot start: {error}. `python run.py` installs what is missing.",
                error=error,
            )
        ) from error
    run_window(location, client_id, files)


def run(options: argparse.Namespace) -> None:
    if not has_display() and not os.environ.get("QT_QPA_PLATFORM"):
        raise RestwellError(
            phrase(
                "There is no display for the window. `restwell --help` lists what works "
                "without one."
            )
        )
    show(files=getattr(options, "files", ()))


def _load_qt() -> None:
    """Take PySide's hook off `import`.

    It reads the source of each module that follows, a thousand files, only for the sake of
    `from __feature__ import`, which nothing here uses.
    """
    import_module("PySide6.QtCore")
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
