"""Steps that use the installed Python and its libraries."""

import json
import os
import re
import shutil
import tomllib
from collections import Counter
from pathlib import Path

from trial import ROOT, Trial
from wine_prefix import HERE, Argument, pip, require

DATA = Path(os.environ.get("RESTWELL_DATA", ROOT.parent / "shared/data")).resolve()
SHOWN = 20


def libraries(trial: Trial) -> str:
    """Import every module of ours, each library that they use, and the Bluetooth back end."""
    script = HERE / "inside/load_libraries.py"
    return trial.wine.run(trial.program / "python.exe", script, ROOT).strip()


def tests(trial: Trial) -> str:
    """Run this clone's tests on the installed Python and libraries. It is slow."""
    folder, python = trial.folder("tests"), _python_with_test_libraries(trial)
    (noted := folder / "outcomes.jsonl").touch()
    command: list[Argument] = [python, HERE / "inside/run_tests.py", noted, *trial.pytest_arguments]
    outcomes: dict[str, str] = {}
    with (folder / "pytest.log").open("wb") as log:
        while True:  # a crash or a hang ends the process, and the next goes on after that test
            process = trial.wine.start(
                *command, folder=ROOT, RESTWELL_DATA=trial.wine.spelled(DATA)
            )
            log.writelines(process.communicate())
            before, outcomes = outcomes, outcomes_in(noted.read_text())
            if outcomes == before or list(outcomes.values())[-1] != "begun":
                break
    counts = Counter(outcomes.values())
    failed = [test for test, outcome in outcomes.items() if outcome in ("failed", "begun")]
    told = f"{counts['passed']} passed, {counts['skipped']} skipped, {len(failed)} failed"
    lines = [f"{told}; see {folder}", *failed[:SHOWN]]
    require(process.returncode == 0 and not failed, "\n".join(lines))
    return told


def outcomes_in(noted: str) -> dict[str, str]:
    """A test that crashed stays at `begun`."""
    return {note["test"]: note["outcome"] for note in map(json.loads, noted.splitlines())}


def pins_for(direct: set[str], lock: str) -> str:
    """Return the lock's entries for the test libraries and what they need, and no others.

    A library that only the program needs must come from the install, or a lost one would not show.
    """
    entries = {found[1]: found[0] for found in re.finditer(r"(?m)^([\w.-]+)==.*\n(?: .*\n)*", lock)}
    users = {name: set(entry.partition("# via")[2].split()) for name, entry in entries.items()}
    needed = {name.lower() for name in direct}
    while more := {name for name in entries if users[name] & needed} - needed:
        needed |= more
    # pip would judge the markers by Linux.
    return "".join(re.sub(r" ;.*\\", r" \\", entries[name], count=1) for name in sorted(needed))


def _python_with_test_libraries(trial: Trial) -> Path:
    """A copy of python.exe beside the install, since only its `._pth` file can add to the path."""
    folder = trial.wine.work / "python"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    direct = {re.split(r"[^\w.-]", each)[0] for each in project["optional-dependencies"]["test"]}
    (pins := folder / "pins.txt").write_text(
        pins_for(direct, (ROOT / "locks/test.txt").read_text("utf-8"))
    )
    pip("install", "--no-compile", "--target", folder / "libraries", "-r", pins)
    for file in (trial.program / "python.exe", *trial.program.glob("*.dll")):
        shutil.copy(file, folder)
    [listed] = trial.program.glob("*._pth")
    installed = [trial.program / line.replace("\\", "/") for line in listed.read_text().split()]
    paths = map(trial.wine.spelled, [ROOT, *installed, folder / "libraries"])
    (folder / listed.name).write_text("\n".join(paths), "utf-8")
    return folder / "python.exe"
