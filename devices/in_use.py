"""Windows keeps a file for the program that has it open, and tells others "access denied"."""

import ctypes
import os
import sys
import time
from pathlib import Path

from analysis import errors
from analysis.messages import phrase

IN_USE = phrase("it is open in another program. Close it there, and try again")
SHARING_VIOLATION, LOCK_VIOLATION = 32, 33
GENERIC_READ, OPEN_EXISTING, NO_HANDLE = 0x80000000, 3, -1
# A virus scanner or a syncing program lets go by itself.
PAUSES_S = (0.02, 0.05, 0.1, 0.2, 0.4)


def cause_of(error: OSError) -> str:
    """Return why a user's file could not be read or written, fit to follow a colon."""
    return IN_USE if is_the_cause(error) else errors.cause_of(error)


def is_the_cause(error: OSError) -> bool:
    if getattr(error, "winerror", None) in (SHARING_VIOLATION, LOCK_VIOLATION):
        return True
    name = error.filename2 or error.filename
    return isinstance(error, PermissionError) and isinstance(name, str | Path) and is_held(name)


def stays_held(path: Path) -> bool:
    for pause_s in PAUSES_S:
        if not is_held(path):
            return False
        time.sleep(pause_s)
    return is_held(path)


def is_held(path: str | Path) -> bool:
    """Ask to have the file alone, which fails in a way of its own if anybody has it open."""
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateFileW.restype = ctypes.c_ssize_t
        handle = kernel.CreateFileW(os.fspath(path), GENERIC_READ, 0, None, OPEN_EXISTING, 0, None)
        if handle == NO_HANDLE:
            return ctypes.get_last_error() == SHARING_VIOLATION
        kernel.CloseHandle(ctypes.c_ssize_t(handle))
    return False
