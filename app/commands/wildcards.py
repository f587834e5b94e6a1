"""Expand `*` and `?` in names of files, which Windows' shells leave to each program."""

import glob
import sys
from collections.abc import Iterable
from pathlib import Path

from analysis.messages import phrase
from devices.errors import FileError

LEFT_TO_US = sys.platform == "win32"


def expanded(paths: Iterable[Path]) -> list[Path]:
    return [found for path in paths for found in (_matches(path) if LEFT_TO_US else [path])]


def _matches(path: Path) -> list[Path]:
    from devices.files.gathering import LITTER

    pattern = str(path).removeprefix(path.anchor)  # the anchor of a long path is \\?\C:\
    if not {"*", "?"} & set(pattern) or path.exists():
        return [path]
    # Brackets are ordinary letters there.
    names = glob.glob(path.anchor + pattern.replace("[", "[[]"))  # noqa: PTH207
    if found := [each for each in map(Path, names) if not LITTER.search(each.name)]:
        return sorted(found)
    raise FileError(phrase("No file matches {pattern}.", pattern=path))
