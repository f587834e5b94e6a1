"""Read the `scores.csv` that says whose recordings a folder holds, and what they scored."""

import csv
import io
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from analysis.errors import InputError
from analysis.screening.questionnaire.settings import DAY_OR_NIGHT, TARGETS, check_scores
from app.text import typed

FILE_NAME = "scores.csv"
ANSWERS = {"yes": "1", "true": "1", "no": "0", "false": "0"}
LONGEST_TARGET = 64


@dataclass(frozen=True)
class ListedScore:
    person: str
    file: str
    start: datetime | None
    score: float


def read_score_list(folder: Path, target: str) -> list[ListedScore]:
    """Return the lines that have a score for the target."""
    path = folder / FILE_NAME
    if not path.is_file():
        raise InputError(
            f"There is no {FILE_NAME} in {folder}. It lists the recordings, under the headings "
            f"person, file and {target}."
        )
    if len(target) > LONGEST_TARGET:
        raise InputError(f"A target's name can have up to {LONGEST_TARGET} characters.")
    try:
        text = path.read_text(encoding="utf-8-sig")
        delimiter = max(",;\t", key=text.partition("\n")[0].count)
        header, *rows = list(csv.reader(io.StringIO(text), delimiter=delimiter)) or [[]]
    except (OSError, UnicodeError, csv.Error) as error:
        raise InputError(f"Cannot read {path} as UTF-8 text with columns: {error}") from None
    header = [name.strip().lower() for name in header]
    needed = ["person", "file"] + [target] * (target != DAY_OR_NIGHT)
    if missing := [name for name in needed if name not in header]:
        raise InputError(f"{path} has no column named {missing[0]}.")
    lines: dict[Path, ListedScore] = {}
    for number, row in enumerate(rows, start=2):
        cells = dict(zip(header, map(str.strip, row), strict=False))
        try:
            line = _listed(cells, target, folder) if any(cells.values()) else None
            if line and lines.setdefault((folder / line.file).resolve(), line) is not line:
                raise InputError(f"{line.file} is listed twice.")
        except InputError as error:
            raise InputError(f"Line {number} of {path}: {error}") from None
    return list(lines.values())


def _listed(cells: dict[str, str], target: str, folder: Path) -> ListedScore | None:
    given = "0" if target == DAY_OR_NIGHT else cells.get(target, "")
    score = typed.number(ANSWERS.get(given.lower(), given), target)
    if score is None:
        return None
    if target in TARGETS:
        check_scores({target: score})
    if not cells.get("person") or not cells.get("file"):
        raise InputError("It needs a person and a file.")
    if not (folder / cells["file"]).exists():
        raise InputError(f"There is no {cells['file']} in the folder.")
    try:
        start = datetime.fromisoformat(cells["start"]) if cells.get("start") else None
    except ValueError:
        raise InputError("Write the start like 2026-03-02T17:30.") from None
    # One person under two spellings would be tested on their own beats.
    return ListedScore(cells["person"].casefold(), cells["file"], start, score)
