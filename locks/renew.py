"""Renew the lock files from pyproject.toml.

    python locks/renew.py                          keep each version that still fits
    python locks/renew.py --upgrade                take the newest of everything
    python locks/renew.py --upgrade-package NAME   take the newest of one

It installs the locked uv in build/, and ends by asking whether every system has its wheels.
"""

import os
import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from launcher.environment import WHEELS_ONLY
from launcher.systems import NEWEST_PYTHON, OLDEST_GLIBC, OLDEST_MACOS, OLDEST_PYTHON, dotted

LOCKS = Path(__file__).resolve().parent
ROOT = LOCKS.parent
HEADER = "# {purpose}. Written by `python locks/renew.py`.\n"
PLATFORMS = [
    "x86_64-pc-windows-msvc",
    "aarch64-apple-darwin",
    "x86_64-apple-darwin",
    *(f"{machine}-manylinux_{major}_{minor}" for machine, (major, minor) in OLDEST_GLIBC.items()),
]
PYTHONS = [f"3.{minor}" for minor in range(OLDEST_PYTHON[1], NEWEST_PYTHON[1] + 1)]


def locked_uv() -> Path:
    place = ROOT / "build" / "lock-tools"
    programs = place / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([sys.executable, "-m", "venv", place], check=True)
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement"]
    subprocess.run([programs / "python", *install, LOCKS / "tools.txt"], check=True)
    return programs / "uv"


def write(uv: Path, name: str, purpose: str, *arguments: str, like: str = "") -> None:
    """Write a lock, at the versions of the lock `like`, or else at those that it has."""
    lock, draft = LOCKS / f"{name}.txt", ROOT / "build" / f"{name}.txt"
    shutil.copyfile(LOCKS / f"{like or name}.txt", draft)  # uv keeps the versions that it finds
    options = ["--universal", f"--python-version={PYTHONS[0]}", "--generate-hashes", "--no-header"]
    options += ["--constraints", "locks/limits.in"]
    subprocess.run(
        [uv, "pip", "compile", "--quiet", *options, "--output-file", draft, *arguments],
        cwd=ROOT,
        check=True,
    )
    text = HEADER.format(purpose=purpose) + draft.read_text(encoding="utf-8")
    lock.write_text(text, encoding="utf-8", newline="\n")


def check_wheels(uv: Path) -> None:
    settings = os.environ | {"MACOSX_DEPLOYMENT_TARGET": dotted(OLDEST_MACOS)}
    trial: list[str | Path] = [
        uv,
        "pip",
        "install",
        "--quiet",
        "--dry-run",
        "--target",
        ROOT / "build" / "nowhere",
    ]
    trial += ["--python", sys.executable, *WHEELS_ONLY, "--requirement", LOCKS / "test.txt"]
    for platform, python in product(PLATFORMS, PYTHONS):
        system = ["--python-platform", platform, "--python-version", python]
        if subprocess.call([*trial, *system], env=settings):
            sys.exit(f"Python {python} on {platform} lacks a wheel. See locks/limits.in.")
    print(f"Python {PYTHONS[0]} to {PYTHONS[-1]} have their wheels on", ", ".join(PLATFORMS))


def main(upgrades: list[str]) -> None:
    uv = locked_uv()
    # PyTorch has a build for each kind of graphics card, so no one hash is right.
    without = ROOT / "build" / "unlocked.txt"
    without.write_text("torch\n", encoding="utf-8")
    everything = ["pyproject.toml", "--all-extras", "--excludes", str(without)]
    write(uv, "checks", "All that .ci/run needs, except PyTorch", *everything, *upgrades)
    write(uv, "test", "Restwell and its tests", "pyproject.toml", "--extra=test", like="checks")
    write(uv, "app", "What Restwell needs to run", "pyproject.toml", like="checks")
    write(uv, "tools", "What builds Restwell and these locks", "--group=tools", *upgrades)
    check_wheels(uv)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except subprocess.CalledProcessError:
        sys.exit("The locks were not renewed; the lines above say why.")
