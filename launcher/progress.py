"""What pip's output means to a user: how far it has come, and why it failed."""

import re
import shutil
from typing import TextIO

FULL_DISK = "The disk is full. Restwell needs about 1.5 GB while it is installed."
NO_ACCESS = (
    "A file may not be written. Close Restwell if it is open, and check the folder's rights."
)
# The first that matches is the cause: without a network, pip also says that it found no version.
CAUSES = {
    r"No space left|Disk quota|WinError 112|Errno 28\b": FULL_DISK,
    r"ensurepip is not|No module named '?(?:venv|ensurepip)": (
        "Python's venv module is incomplete. On Debian or Ubuntu: sudo apt-get install python3-venv"
    ),
    r"DO NOT MATCH THE HASHES": (
        "A download is not the file that was locked, so it was not installed. It may have broken "
        "off, or a mirror may have changed it."
    ),
    r"Long Path|WinError 206": "The path is too long for Windows. Move Restwell to a shorter one.",
    r"Permission denied|Read-only file system|WinError (?:5|32)\]": NO_ACCESS,
    r"CERTIFICATE_VERIFY_FAILED": (
        "The package index's certificate is not trusted. Behind a company's proxy, name its "
        "certificate with `pip config set global.cert FILE`."
    ),
    r"connection broken|(?:Connection|Proxy)Error|[Tt]imed out|[Ii]ncomplete(?:Read|-download)": (
        "The package index cannot be reached. Check the network, and any proxy or mirror that "
        "`pip config list` shows."
    ),
    r"No matching distribution found for ([^\s;]+)": (
        "The package index offers no {} for this system and this Python. If pip is set to use a "
        "mirror, that may lack it or want a password."
    ),
}


def cause(output: str) -> str:
    for pattern, sentence in CAUSES.items():
        if found := re.search(pattern, output):
            return sentence.format(*found.groups())
    errors = re.findall(r"^(?:ERROR|[eE]rror): (.+)", output, re.MULTILINE)
    return errors[0].strip() if errors else "It stopped without saying why."


def reached(output: str, locked: int, installed: int) -> tuple[str, int, int, str] | None:
    """Return what pip is doing, to which of how many packages, and that one's name."""
    if listed := re.search(r"^Installing collected packages: (.+)\n", output, re.MULTILINE):
        names = listed[1].strip().split(", ")
        number = min(installed + 1, len(names))
        return "Installing", number, len(names), names[number - 1]
    names = re.findall(r"^(?:Collecting|Requirement already satisfied:) ([\w.-]+)", output, re.M)
    if not names:
        return None
    for_other_systems = len(re.findall(r"^Ignoring \S+: markers", output, re.MULTILINE))
    return "Fetching", len(names), max(locked - for_other_systems, len(names)), names[-1]


class Counter:
    """One line that is rewritten on a terminal, and a line for each tenth package elsewhere."""

    def __init__(self, stream: TextIO) -> None:
        self.stream, self.rewrites = stream, stream.isatty()
        self.shown: tuple[str, int] | None = None

    def show(self, doing: str, number: int, total: int, name: str) -> None:
        point = doing, number if self.rewrites else number // 10
        if total > 1 and point != self.shown:
            self.shown = point
            self._write(f"    {doing} package {number} of {total}: {name}")

    def clear(self) -> None:
        if self.rewrites and self.shown:
            self._write("")

    def _write(self, line: str) -> None:
        if self.rewrites:  # with spaces, since Windows' older console knows no escape codes
            width = shutil.get_terminal_size().columns - 1
            line = line[:width].ljust(width)
        print(line, end="\r" if self.rewrites else "\n", file=self.stream, flush=True)
