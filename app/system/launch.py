"""A start from the Start menu or by a double-click, where no console could show a failure.

Nothing that this module imports needs a library, since a library may be what is broken.
"""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from analysis.messages import Joined, phrase
from app.system import crash_log, folders, streams

WARNING_IN_FRONT = 0x30 | 0x10000  # MB_ICONWARNING, MB_SETFOREGROUND


@dataclass
class _Start:
    no_console: bool = False
    window: bool = False


_start = _Start()


def prepare(arguments: Sequence[str]) -> None:
    _start.no_console, _start.window = sys.stderr is None, _opens_the_window(arguments)
    streams.prepare()
    if _start.no_console:
        with suppress(OSError, ImportError):
            os.chdir(folders.working_folder())
    if _start.window and (notice := crash_log.watch()):
        complain(_translated(notice))


def complain(text: str) -> None:
    print(f"restwell: {text}", file=sys.stderr)  # untranslated
    show_if_unseen(text)


def show_if_unseen(text: str) -> None:
    """A box would hold up a scheduled command for ever, so only the window's start shows one."""
    if _start.no_console and _start.window:
        show_box(text)


def refuse(error: BaseException, text: str) -> None:
    """Tell of an error that the user can put right. Where no console keeps it, the log does."""
    if _start.no_console:
        crash_log.record(error)
    complain(text)


def fail(error: BaseException) -> None:
    """Tell of an error that nobody foresaw."""
    notice = crash_log.record(error)
    if isinstance(error, ImportError):
        missing = phrase(
            "A part of Restwell cannot be loaded: {error}. Install Restwell again; the practice "
            "is kept.",
            error=str(error).strip().rstrip("."),
        )
        notice = Joined([missing, notice], "\n\n")
    complain(_translated(notice))


def show_box(text: str) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "Restwell", WARNING_IN_FRONT)


def _opens_the_window(arguments: Sequence[str]) -> bool:
    words = [
        word
        for before, word in zip(("", *arguments), arguments, strict=False)
        if before != "--language" and not word.startswith("--language=")
    ]
    command = next((word for word in words if word != "--language"), "open")
    return command in ("open", "demo") and "--no-window" not in words


def _translated(text: str) -> str:
    try:
        from app.text.language import translate

        return translate(text)
    except Exception:  # the languages may be what is broken
        return str(text)
