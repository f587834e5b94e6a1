"""What every step has at hand: the installer, the install, and Restwell on either system."""

import gzip
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from wine_prefix import HERE, Argument, Prefix, clean_environment, require, text_of

ROOT = HERE.parents[2]
SAME_WORDS = {"RESTWELL_LANGUAGE": "en", "RESTWELL_LOCALE": "en_GB"}


@dataclass(frozen=True)
class Trial:
    wine: Prefix
    installer: Path
    older: Path | None
    recording: Path
    pytest_arguments: list[str]

    @property
    def install(self) -> Path:
        return self.wine.profile / "AppData/Local/Programs/Restwell"

    @property
    def program(self) -> Path:
        return self.install / "program"

    @property
    def data(self) -> Path:
        return self.wine.profile / "AppData/Local/Restwell"

    @property
    def shortcut(self) -> Path:
        menu = self.wine.profile / "AppData/Roaming/Microsoft/Windows/Start Menu"
        return menu / "Programs/Restwell.lnk"

    @property
    def is_installed(self) -> bool:
        return self.program.exists()

    def empty_data_folder(self) -> None:
        shutil.rmtree(self.data, ignore_errors=True)

    def folder(self, name: str) -> Path:
        """Return an empty folder for what a step writes."""
        shutil.rmtree(folder := self.wine.work / "results" / name, ignore_errors=True)
        folder.mkdir(parents=True)
        return folder

    def restwell(
        self, *words: Argument, folder: Path | None = None, status: int = 0, **variables: str
    ) -> str:
        """Run the installed command as a prompt does, which finds it on the PATH."""
        command = ("cmd", "/c", "restwell", *words)
        return self.wine.run(
            *command, folder=folder, status=status, variables=SAME_WORDS | variables
        )

    def python_on_linux(self, *words: Argument, folder: Path, **variables: str) -> str:
        """Run this clone's code, with a data folder of its own and no keyring."""
        own = {
            "PYTHONPATH": str(ROOT),
            "HOME": str(self.wine.work / "home"),
            "PYTHON_KEYRING_BACKEND": "keyring.backends.fail.Keyring",
        }
        environment = clean_environment() | own | SAME_WORDS | variables
        done = subprocess.run(
            [sys.executable, *words], cwd=folder, env=environment, input=b"", capture_output=True
        )
        require(done.returncode == 0, f"it failed on Linux:\n{text_of(done.stderr)}")
        return text_of(done.stdout)

    def restwell_on_linux(self, *words: Argument, folder: Path, **variables: str) -> str:
        return self.python_on_linux("-m", "app", *words, folder=folder, **variables)


def released(name: str, folder: Path) -> Path:
    """Unpack a file that the first release wrote."""
    folder.mkdir(parents=True, exist_ok=True)
    packed = ROOT / "tests/released" / f"{name}.gz"
    (path := folder / name).write_bytes(gzip.decompress(packed.read_bytes()))
    return path
