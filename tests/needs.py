"""Programs that some tests need."""

import os
import shutil

import pytest


def program(name, *folders):
    """Return a program's path. Without it the test skips, except in CI, where it fails."""
    path = os.pathsep.join([os.environ.get("PATH", ""), *map(str, folders)])
    if found := shutil.which(name, path=path):
        return found
    return (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(
        f"{name} is not installed"
    )
