"""The installed program must give what this clone gives on Linux."""

import json
from collections.abc import Callable
from pathlib import Path

from differences import TOLERANCE, Comparison
from pypdf import PdfReader
from trial import SAME_WORDS, Trial, released
from wine_prefix import HERE, require

PROFILE = ("--name", "Client Ö 12", "--age", "40", "--sex", "female", "--weight", "65")
PDFS = ("client.pdf", "specialist.pdf")
PASSPHRASE = "sänky tyyny peitto 12 €"
SHOWN = 10


def analyse(trial: Trial) -> str:
    """Analyse the recording, and compare the JSON and the text of both PDFs with Linux's."""
    outputs = ("--json", "result.json", "--pdf", PDFS[0], "--specialist-pdf", PDFS[1])

    def result(system: str, restwell: Callable[..., str]) -> object:
        folder = trial.folder(f"analyse/{system}")
        table = restwell("analyse", trial.recording, *PROFILE, *outputs, folder=folder)
        found = json.loads((folder / "result.json").read_bytes())
        require(found["days"], "the recording has no night, so little would be compared")
        return {"json": found, "table": table} | {name: pages(folder / name) for name in PDFS}

    return _same(result("linux", trial.restwell_on_linux), result("windows", trial.restwell))


def formats(trial: Trial) -> str:
    """Read a sample of every file format, and compare with Linux."""
    folder = trial.folder("formats")
    trial.python_on_linux("-m", "tests.devices.every_format", "samples", folder=folder)
    script = HERE / "inside/read_samples.py"
    linux = json.loads(trial.python_on_linux(script, "samples", folder=folder))
    python = trial.program / "python.exe"
    windows = trial.wine.run(python, script, "samples", folder=folder, variables=SAME_WORDS)
    return f"{len(linux)} samples; {_same(linux, json.loads(windows))}"


def encrypted(trial: Trial) -> str:
    """Open a practice that Linux encrypted, and hand one back with another passphrase."""
    folder = trial.folder("encrypted")
    practice = released("practice.sqlite", folder)
    here = {"RESTWELL_DATABASE": str(practice)}
    there = {"RESTWELL_DATABASE": trial.wine.spelled(practice)}
    opens, renewed = {"RESTWELL_PASSPHRASE": PASSPHRASE}, f"{PASSPHRASE} uusi"

    trial.restwell_on_linux("encrypt", folder=folder, RESTWELL_NEW_PASSPHRASE=PASSPHRASE, **here)
    require(not practice.read_bytes().startswith(b"SQLite"), "Linux did not encrypt it")
    held = holdings(trial.restwell_on_linux("check", folder=folder, **here, **opens))
    refusal = trial.restwell("check", folder=folder, status=1, RESTWELL_PASSPHRASE=renewed, **there)
    require("does not open" in refusal, f"a wrong passphrase gave: {refusal}")
    _same(held, holdings(trial.restwell("check", folder=folder, status=0, **there, **opens)))

    trial.restwell(
        "encrypt", folder=folder, status=0, RESTWELL_NEW_PASSPHRASE=renewed, **there, **opens
    )
    back = trial.restwell_on_linux("check", folder=folder, RESTWELL_PASSPHRASE=renewed, **here)
    _same(held, holdings(back))
    return held


def holdings(checked: str) -> str:
    """Return what `restwell check` counts in a sound practice."""
    return checked.splitlines()[1].partition(" Last change")[0]


def pages(pdf: Path) -> list[list[str]]:
    return [page.extract_text().splitlines() for page in PdfReader(pdf).pages]


def _same(linux: object, windows: object) -> str:
    (found := Comparison()).add(linux, windows, "result")
    listed = "\n".join(found.differences[:SHOWN])
    require(not listed, f"{len(found.differences)} of {found.values} values differ\n{listed}")
    return f"{found.values:,} values, at most {found.largest:.0e} apart ({TOLERANCE:.0e} allowed)"
