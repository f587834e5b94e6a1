"""Read the `scores.csv` that says whose recordings a folder holds, and what they scored."""

import csv
import io
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from analysis.errors import InputError
from analysis.messages import phrase, phrase_n
from analysis.screening.questionnaire.settings import DAY_OR_NIGHT, TARGETS, check_scores
from analysis.word_lists import plain
from app.text import typed
from devices.in_use import cause_of

FILE_NAME = "scores.csv"
ANSWERS = {
    **dict.fromkeys(("yes", "true", "ja", "wahr", "kylla", "tosi", "si", "verdadero"), "1"),
    **dict.fromkeys(("no", "false", "nein", "falsch", "ei", "epatosi", "falso"), "0"),
}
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
            phrase(
                "There is no {file} in {folder}. It lists the recordings, under the headings "
                "person, file and {target}.",
                file=FILE_NAME,
                folder=folder,
                target=target,
            )
        )
    if len(target) > LONGEST_TARGET:
        raise InputError(
            phrase_n(
                "A target's name can have up to {count} character.",
                "A target's name can have up to {count} characters.",
                LONGEST_TARGET,
            )
        )
    try:
        text = path.read_text(encoding="utf-8-sig")
        delimiter = max(",;\t", key=text.partition("\n")[0].count)
        header, *rows = list(csv.reader(io.StringIO(text), delimiter=delimiter)) or [[]]
    except OSError as error:
        raise InputError(
            phrase("Cannot read {name}: {cause}.", name=path, cause=cause_of(error))
        ) from None
    except (UnicodeError, csv.Error) as error:
        raise InputError(
            phrase("Cannot read {path} as UTF-8 text with columns: {error}", path=path, error=error)
        ) from None
    header = [name.strip().lower() for name in header]
    needed = ["person", "file"] + [target] * (target != DAY_OR_NIGHT)
    if missing := [name for name in needed if name not in header]:
        raise InputError(
            phrase("{path} has no column named {column}.", path=path, column=missing[0])
        )
    lines: dict[Path, ListedScore] = {}
    for number, row in enumerate(rows, start=2):
        cells = dict(zip(header, map(str.strip, row), strict=False))
        try:
            line = _listed(cells, target, folder) if any(cells.values()) else None
            if line and lines.setdefault((folder / line.file).resolve(), line) is not line:
                raise InputError(phrase("{file} is listed twice.", file=line.file))
        except InputError as error:
            raise InputError(
                phrase("Line {number} of {path}: {error}", number=number, path=path, error=error)
            ) from None
    return list(lines.values())


def _listed(cells: dict[str, str], target: str, folder: Path) -> ListedScore | None:
    given = "0" if target == DAY_OR_NIGHT else cells.get(target, "")
    score = typed.number(ANSWERS.get(plain(given), given), target)
    if score is None:
        return None
    if target in TARGETS:
        check_scores({target: score})
    if not cells.get("person") or not cells.get("file"):
        raise InputError(phrase("It needs a person and a file."))
    if not (folder / cells["file"]).exists():
        raise InputError(phrase("There is no {file} in the folder.", file=cells["file"]))
    try:
        start = datetime.fromisoformat(cells["start"]) if cells.get("start") else None
    except ValueError:
        raise InputError(phrase("Write the start like 2026-03-02T17:30.")) from None
    # One person under two spellings would be tested on their own beats.
    return ListedScore(cells["person"].casefold(), cells["file"], start, score)
