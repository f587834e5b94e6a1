"""Work the installed window with real key presses."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PIL import ImageGrab
from result_steps import holdings, pages
from setup_steps import association
from trial import SAME_WORDS, Trial, released
from wine_prefix import Argument, Prefix, require, text_of

MAIN, CLIENT = "Restwell", "Client 12"
PATIENCE_S = 240
REST_S, RESTING_SHARE = 3, 0.04


def window(trial: Trial) -> str:
    """Go from the recording to a saved PDF in the window, and open a client's file."""
    folder = trial.folder("window")
    trial.empty_data_folder()
    with _showing(trial.wine, folder, trial.program / "Restwell.exe") as screen:
        screen.turn_to(MAIN)
        screen.picture("1-welcome")
        _import(screen, trial.recording)
        screen.picture("2-review")
        _save_report(screen, report := folder / "report.pdf")
    text = pages(report)
    require(CLIENT in " ".join(text[0]), "the report does not name the client")

    export = trial.wine.spelled(released("example.restwell-client", folder))
    double_click = [word.replace("%1", export) for word in association(trial)]
    with _showing(trial.wine, folder, *double_click) as screen:
        screen.turn_to(MAIN, count=2)  # a box asks whether to import it
        screen.picture("3-double-click")
        screen.press("Return")
        screen.turn_to(MAIN)
    held = holdings(trial.restwell("check"))
    require("Clients: 2." in held, f"after the double-click the practice holds: {held}")
    require(not (log := trial.data / "errors.log").exists(), f"an error was logged in {log}")
    return f"a report of {len(text)} pages; {held}"


@dataclass(frozen=True)
class Screen:
    wine: Prefix
    pictures: Path
    process_id: int

    def picture(self, name: str) -> None:
        ImageGrab.grab(xdisplay=self.wine.display).save(self.pictures / f"{name}.png")

    def press(self, *keys: str) -> None:
        self._xdotool("key", *keys)

    def type(self, text: str) -> None:
        self._xdotool("type", text)

    def windows(self, title: str) -> list[str]:
        return self._xdotool("search", "--onlyvisible", "--name", f"^{title}").split()

    def turn_to(self, title: str, count: int = 1) -> None:
        """Wait until so many have this title and rest, and give the topmost the focus."""
        self.wait(f"a window “{title}”", lambda: self.windows(title))
        self.wait(
            f"“{title}” to come to rest",
            lambda: self._rests() and len(self.windows(title)) == count,
        )
        self._xdotool("windowfocus", "--sync", *self.windows(title)[-1:])
        time.sleep(1)

    def choose_file(self, title: str, path: Path) -> None:
        self.turn_to(title)
        self.press("alt+n", "Home", "shift+End")
        self.type(self.wine.spelled(path))
        self.press("Return")

    def wait(self, what: str, has_come: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while not has_come():
            require(time.monotonic() < deadline, f"waited in vain for {what}; see {self.pictures}")
            time.sleep(1)

    def _rests(self) -> bool:
        """A still picture would not tell: a busy window does not paint."""
        before = self._cpu_s()
        time.sleep(REST_S)
        return self._cpu_s() - before < RESTING_SHARE * REST_S

    def _cpu_s(self) -> float:
        fields = Path(f"/proc/{self.process_id}/stat").read_bytes().rpartition(b")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def _xdotool(self, *words: str) -> str:
        """A search fails where it finds nothing, or a window closes under it."""
        command, environment = ["xdotool", *words], self.wine.environment
        return text_of(
            subprocess.run(command, env=environment, capture_output=True, timeout=60).stdout
        )


@contextmanager
def _showing(wine: Prefix, pictures: Path, *command: Argument) -> Iterator[Screen]:
    """Start the window, and quit it after the block. A failure leaves a picture."""
    process = wine.start(*command, folder=pictures, **SAME_WORDS)
    screen = Screen(wine, pictures, process.pid)
    try:
        yield screen
        screen.press("ctrl+q")
        screen.wait("the window to close", lambda: process.poll() is not None)
    except Exception:
        screen.picture("failure")
        process.kill()
        raise
    errors = text_of(process.communicate()[1])
    require(process.returncode == 0, f"the window ended with {process.returncode}\n{errors}")


def _import(screen: Screen, recording: Path) -> None:
    screen.press("ctrl+o")
    screen.choose_file("Import the files", recording)
    screen.turn_to(preview := "A new measurement")
    screen.press("Tab")
    screen.type(CLIENT)
    screen.press("Return")
    screen.wait("the measurement to be saved", lambda: not screen.windows(preview))
    screen.turn_to(MAIN)


def _save_report(screen: Screen, report: Path) -> None:
    checks, saving = "Before the report", "Save the report"
    screen.press("ctrl+s")
    screen.wait("a dialog for saving", lambda: screen.windows(f"({checks}|{saving})"))
    if screen.windows(checks):
        screen.turn_to(checks)
        screen.press("Return")
    screen.choose_file(saving, report)
    screen.wait("the report", report.exists)
    screen.turn_to(MAIN)
