"""Install the locked libraries for Windows, and Restwell beside them."""

import re
import shutil
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from toolbox import PYTHON, ROOT, Tools, emptied

PACKAGES = ("analysis", "app", "devices", "docs", "resources", "restwell")
# Libraries declare these for parts that Restwell never calls.
UNUSED = (
    *("aiohttp", "matplotlib", "soundfile"),  # wfdb's downloads, plots and FLAC
    *("docopt", "pytest"),  # bioread's scripts and tests
)


@dataclass(frozen=True)
class Locked:
    name: str
    text: str  # with its marker and hashes
    needed_by: frozenset[str]


def read_lock(text: str) -> list[Locked]:
    entries = []
    for block in re.split(r"^(?=\w)", text, flags=re.MULTILINE):
        if block[:1].isalnum():
            users = re.findall(r"^ +# +(?:via +)?(?!via$)(\S+)", block, flags=re.MULTILINE)
            entries.append(Locked(block.partition("==")[0], block, frozenset(users)))
    return entries


def without(entries: list[Locked], names: Collection[str]) -> list[Locked]:
    """Leave out some libraries, and those that only they need."""
    gone = set(names)
    while more := {e.name for e in entries if e.needed_by and e.needed_by <= gone} - gone:
        gone |= more
    return [entry for entry in entries if entry.name not in gone]


def install(tools: Tools, work: Path, site: Path) -> None:
    wanted = _requirements(work / "libraries.txt", without(_lock(), UNUSED))
    windows = ("--python-platform=x86_64-pc-windows-msvc", f"--python-version={PYTHON}")
    tools.install(
        "--require-hashes", "--only-binary=:all:", *windows, "--target", site, "-r", wanted
    )

    source = emptied(work / "source")  # a copy, so that nothing stale of setuptools' gets in
    for name in PACKAGES:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    tools.install("--no-build-isolation", "--reinstall", "--target", site, source)


def install_as_tool(tools: Tools, work: Path, name: str) -> None:
    wanted = _requirements(work / f"{name}.txt", (e for e in _lock() if e.name == name))
    tools.install("--require-hashes", "-r", wanted)


def _lock() -> list[Locked]:
    return read_lock((ROOT / "locks/app.txt").read_text(encoding="utf-8"))


def _requirements(path: Path, entries: Iterable[Locked]) -> Path:
    path.write_text("".join(entry.text for entry in entries), encoding="utf-8")
    return path
