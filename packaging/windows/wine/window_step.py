"""Work the installed window with real key presses."""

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
from wine_prefix import Argument, Failure, Prefix, require, text_of

MAIN, CLIENT = "Restwell", "Client 12"
PATIENCE_S = 240
STILL_S = 4


def window(trial: Trial) -> str:
    """Go from the recording to a saved PDF in the window, and open a client's file."""
    folder = trial.folder("window")
    screen = Screen(trial.wine, folder)
    trial.empty_data_folder()
    with screen.showing(trial.program / "Restwell.exe"):
        screen.turn_to(MAIN)
        screen.picture("1-welcome")
        _import(screen, trial.recording)
        screen.picture("2-review")
        _save_report(screen, report := folder / "report.pdf")
    text = pages(report)
    require(CLIENT in " ".join(text[0]), "the report does not name the client")

    export = trial.wine.spelled(released("example.restwell-client", folder))
    with screen.showing(*(word.replace("%1", export) for word in association(trial))):
        screen.turn_to(MAIN)
        screen.picture("3-double-click")
    held = holdings(trial.restwell("check"))
    require("Clients: 2." in held, f"after the double-click the practice holds: {held}")
    require(not (log := trial.data / "errors.log").exists(), f"an error was logged in {log}")
    return f"a report of {len(text)} pages; {held}"


@dataclass(frozen=True)
class Screen:
    wine: Prefix
    pictures: Path

    @contextmanager
    def showing(self, *command: Argument) -> Iterator[None]:
        """Start the window, and quit it after the block. A failure leaves a picture."""
        process = self.wine.start(*command, folder=None, **SAME_WORDS)
        try:
            yield
            self.turn_to(MAIN)
            self.press("ctrl+q")
            self.wait("the window to close", lambda: process.poll() is not None)
        except Failure:
            self.picture("failure")
            process.kill()
            raise
        errors = text_of(process.communicate()[1])
        require(process.returncode == 0, f"the window ended with {process.returncode}\n{errors}")

    def picture(self, name: str) -> None:
        ImageGrab.grab(xdisplay=self.wine.display).save(self.pictures / f"{name}.png")

    def press(self, *keys: str) -> None:
        self._xdotool("key", *keys)

    def type(self, text: str) -> None:
        self._xdotool("type", text)

    def windows(self, title: str) -> list[str]:
        return self._xdotool("search", "--onlyvisible", "--name", f"^{title}").split()

    def turn_to(self, title: str) -> None:
        """Wait for a window, and until it is at rest. Without a window manager, none has focus."""
        self.wait(f"a window “{title}”", lambda: self.windows(title))
        frames: list[int] = []

        def at_rest() -> bool:
            frames.append(hash(ImageGrab.grab(xdisplay=self.wine.display).tobytes()))
            blinking = len(set(frames[-STILL_S:])) <= 2  # as the cursor does
            return len(frames) >= STILL_S and blinking and len(self.windows(title)) == 1

        self.wait(f"“{title}” to come to rest", at_rest)
        self._xdotool("windowfocus", "--sync", *self.windows(title)[:1])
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

    def _xdotool(self, *words: str) -> str:
        """A search fails where it finds nothing, or a window closes under it."""
        command, environment = ["xdotool", *words], self.wine.environment
        return text_of(
            subprocess.run(command, env=environment, capture_output=True, timeout=60).stdout
        )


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
