"""The programs that the build needs, and how it runs them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PYTHON = "3.11"
DLL = f"python{PYTHON.replace('.', '')}.dll"
GCC, WINDRES = "x86_64-w64-mingw32-gcc", "x86_64-w64-mingw32-windres"
DEBIAN_PACKAGES = {
    "makensis": "nsis",
    GCC: "gcc-mingw-w64-x86-64-win32",
    WINDRES: "gcc-mingw-w64-x86-64-win32",
}


class BuildError(Exception):
    """Says what is wrong, to the person who builds."""


def check_machine() -> None:
    if not sys.version.startswith(f"{PYTHON}."):
        raise BuildError(
            f"Run this with Python {PYTHON}: it compiles the bytecode that is shipped."
        )
    lacking = {package for name, package in DEBIAN_PACKAGES.items() if not shutil.which(name)}
    if lacking:
        raise BuildError(f"Tools are missing. On Debian: apt install {' '.join(sorted(lacking))}")


def run(*command: str | Path) -> None:
    # The caller's PYTHONPATH would pass for installed packages, and makensis needs UTF-8.
    environment = {**os.environ, "PYTHONPATH": "", "LC_ALL": "C.UTF-8"}
    if subprocess.run(command, env=environment).returncode:
        raise BuildError(f"{Path(command[0]).name} failed; the lines above say why.")


def emptied(folder: Path) -> Path:
    remove(folder)
    folder.mkdir(parents=True)
    return folder


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


class Tools:
    """An environment with the locked uv and setuptools, which is kept between builds."""

    def __init__(self, work: Path) -> None:
        self.cache = work / "downloads"
        self.python = work / "tools/bin/python"
        if not self.python.with_name("pip").exists():
            run(sys.executable, "-m", "venv", "--clear", work / "tools")
        self.pip("install", "--require-hashes", "-r", ROOT / "locks/tools.txt")

    def pip(self, *arguments: str | Path) -> None:
        run(self.python, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments)

    def install(self, *arguments: str | Path) -> None:
        """Install only what is named."""
        options = ("--quiet", "--no-deps", "--link-mode=copy", f"--cache-dir={self.cache / 'uv'}")
        uv = self.python.with_name("uv")
        run(uv, "pip", "install", f"--python={self.python}", *options, *arguments)
