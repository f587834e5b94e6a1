"""What Windows does, on any system."""

import os
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from devices import in_use


@pytest.fixture
def documents(tmp_path, monkeypatch):
    (folder := tmp_path / "Documents").mkdir()
    monkeypatch.setattr("platformdirs.user_documents_path", lambda: folder)
    return folder


class Viewer:
    """Another program that has a file open, so that it cannot be replaced."""

    def __init__(self):
        self.paths, self._files = set(), ExitStack()

    def open(self, path):
        self._files.enter_context(path.open("rb"))
        self.paths.add(path)

    def close(self):
        self._files.close()
        self.paths.clear()


@pytest.fixture
def viewer(monkeypatch):
    def replace(source, target):
        if Path(target) in made.paths:
            raise PermissionError(13, "Access is denied", str(source), None, str(target))
        real(source, target)

    made, real = Viewer(), os.replace
    for module in ("devices.in_use", "app.system.drafts"):
        monkeypatch.setattr(f"{module}.PAUSES_S", (0,))
    if sys.platform != "win32":
        monkeypatch.setattr(os, "replace", replace)
        monkeypatch.setattr(in_use, "is_held", lambda path: Path(path) in made.paths)
    yield made
    made.close()
