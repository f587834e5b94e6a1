"""What some tests need of the machine."""

import ctypes
import os
import shutil
from contextlib import nullcontext, suppress

import pytest

WINE = os.name == "nt" and hasattr(ctypes.cdll.ntdll, "wine_get_version")


def not_under_wine(reason):
    return pytest.mark.skipif(WINE, reason=reason)


def symbolic_link(path, target):
    """Windows allows one only in developer mode, and Wine silently makes none."""
    with suppress(OSError) if os.name == "nt" else nullcontext():
        path.symlink_to(target)
    if not path.is_symlink():
        pytest.skip("symbolic links cannot be made here")


def program(name, *folders):
    """Return a program's path. Without it the test skips, except in CI, where it fails."""
    path = os.pathsep.join([os.environ.get("PATH", ""), *map(str, folders)])
    if found := shutil.which(name, path=path):
        return found
    return (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(
        f"{name} is not installed"
    )
