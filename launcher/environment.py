"""Make `.venv`, and keep it at the locked versions."""

import errno
import hashlib
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from launcher.progress import FULL_DISK, NO_ACCESS, Counter, cause, reached
from launcher.systems import NEWEST_PYTHON, OLDEST_PYTHON

# A compiler's failure explains nothing. docopt has no wheel, and is plain Python.
WHEELS_ONLY = ("--only-binary=:all:", "--no-binary=docopt")
LOCKED = (*WHEELS_ONLY, "--require-hashes", "--requirement")
PIP_SETTINGS = {
    "PIP_REQUIRE_HASHES": "0",  # Restwell itself has none
    "PIP_USE_PEP517": "1",
    "PIP_USER": "0",
    "PYTHONIOENCODING": "utf-8",
    "PYTHONPATH": "",  # pip would take what it finds there as installed
    "PYTHONUNBUFFERED": "1",
}


class StepError(Exception):
    """Its text is the cause, for the user."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def entries(lock: Path) -> list[str]:
    """Return each requirement of a lock, with its hashes."""
    return re.findall(r"^\w.*\n(?: .*\n)*", lock.read_text(encoding="utf-8"), re.MULTILINE)


class Environment:
    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self.log, self.turn = self.folder / "install.log", self.folder / "install.lock"
        self.stamp = self.folder / "restwell.stamp"

    def provide(self, lock: str) -> None:
        """Install the lock `app` or `test`, unless that is done, or exit with the cause."""
        if self._holds(lock):
            return
        try:
            self.folder.mkdir(exist_ok=True)
            with _alone(self.turn):
                if not self._holds(lock):
                    self._install(lock)
        except KeyboardInterrupt:
            say("\nThe installation was stopped. The next start finishes it.")
            sys.exit(130)
        except StepError as error:
            sys.exit(f"The installation failed. {error}\nThe details are in {self.log}")
        except OSError as error:
            known = {errno.ENOSPC: FULL_DISK, errno.EACCES: NO_ACCESS, errno.EROFS: NO_ACCESS}
            sys.exit(f"The installation failed. {known.get(error.errno or 0, '')}\n{error}")

    def _holds(self, lock: str) -> bool:
        try:
            fingerprint, installed = self.stamp.read_text().split()
            return installed in (lock, "test") and fingerprint == self._fingerprint()
        except (OSError, ValueError):
            return False

    def _fingerprint(self) -> str:
        """Sum up what was asked for, and where. It fails if the environment's Python has gone."""
        # On Windows, `python` is a stub that outlives the Python in `home`.
        settings = (self.folder / "pyvenv.cfg").read_text(encoding="utf-8")
        home = re.findall(r"^home *= *(.+)", settings, re.MULTILINE)
        stubbed = [Path(folder, "python.exe") for folder in home if os.name == "nt"]
        places = [path.resolve(strict=True) for path in (self.root, self.python, *stubbed)]
        files = ["pyproject.toml", "locks/app.txt", "locks/test.txt", "locks/tools.txt"]
        asked = [(self.root / name).read_bytes() for name in files]
        return hashlib.sha256(b"\0".join([*map(bytes, places), *asked])).hexdigest()

    def _install(self, lock: str) -> None:
        say("Installing Restwell into .venv. This takes a minute or two, once.")
        for stamp in self.folder.glob("restwell*.stamp"):
            stamp.unlink()
        self.log.write_bytes(b"")
        say("1/3 Preparing Python")
        if self._works():
            self._forget_the_unfinished()
        else:
            self._make()
        builder = self.folder / "setuptools.txt"
        tools = entries(self.root / "locks/tools.txt")
        builder.write_text("".join(entry for entry in tools if entry.startswith("setuptools=")))
        self._pip(*LOCKED, builder)
        say("2/3 The libraries")
        libraries = self.root / "locks" / f"{lock}.txt"
        self._pip(*LOCKED, libraries, packages=len(entries(libraries)))
        say("3/3 Restwell")
        self._pip("--editable", self.root)
        self.stamp.write_text(f"{self._fingerprint()} {lock}")

    def _works(self) -> bool:
        """Tell whether its Python starts, is one that has wheels, and has a whole pip."""
        probe = (
            "import sys, pip._internal.commands.install;"
            f"sys.exit(not {OLDEST_PYTHON} <= sys.version_info[:2] <= {NEWEST_PYTHON})"
        )
        try:
            self._step(self.python, "-I", "-c", probe)
        except (OSError, StepError):
            return False
        return True

    def _make(self) -> None:
        # Asked from inside `.venv`, the Python to start is the one behind it.
        python = getattr(sys, "_base_executable", sys.executable)
        for path in set(self.folder.iterdir()) - {self.log, self.turn}:
            _remove(path)
        self._step(python, "-m", "venv", self.folder)

    def _packages(self, pattern: str) -> set[Path]:
        folders = ("lib/python*/site-packages", "Lib/site-packages")
        return {path for folder in folders for path in self.folder.glob(f"{folder}/{pattern}")}

    def _forget_the_unfinished(self) -> None:
        """Remove what a killed pip leaves, or it would take half a package for a whole one."""
        whole = {path.parent for path in self._packages("*.dist-info/INSTALLER")}
        for path in (self._packages("*.dist-info") - whole) | self._packages("~*"):
            _remove(path)

    def _pip(self, *arguments: str | Path, packages: int = 1) -> None:
        options = ["--no-deps", "--no-build-isolation", "--no-input", "--disable-pip-version-check"]
        if not sys.dont_write_bytecode:
            options.append("--no-compile")  # Python then compiles only what is used
        self._step(
            self.python, "-P", "-m", "pip", "install", *options, *arguments, packages=packages
        )

    def _step(self, *command: str | Path, packages: int = 1) -> None:
        """Run a command into the log, and show how far it is."""
        before, counter = self._packages("*.dist-info/INSTALLER"), Counter(sys.stderr)
        with self.log.open("ab") as log:
            log.write(os.fsencode(f"\n> {subprocess.list2cmdline(command)}\n"))
            log.flush()
            start = log.tell()

            def output() -> str:
                return self.log.read_bytes()[start:].decode(errors="replace")

            settings = os.environ | PIP_SETTINGS
            with subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=settings
            ) as step:
                try:
                    while _runs(step):
                        installed = len(self._packages("*.dist-info/INSTALLER") - before)
                        if point := reached(output(), packages, installed):
                            counter.show(*point)
                finally:
                    counter.clear()
                    step.kill()
        if step.returncode:
            full = shutil.disk_usage(self.folder).free < 2**20  # then the log is cut short too
            raise StepError(FULL_DISK if full else cause(output()))


def _runs(step: subprocess.Popen[bytes]) -> bool:
    with suppress(subprocess.TimeoutExpired):
        step.wait(0.2)
    return step.returncode is None


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink()


@contextmanager
def _alone(path: Path) -> Iterator[None]:
    """Wait for any other launcher. The system frees the lock however a process ends."""
    with path.open("ab") as file:
        if not _locked(file.fileno()):
            say("Waiting for another installation into .venv to end.")
            while not _locked(file.fileno()):
                time.sleep(0.2)
        yield


def _locked(file: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # any other error is from a disk that has no locks
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True
