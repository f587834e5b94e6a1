"""Diary files: `start,end,context,amount`."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path

from analysis.clock import Clock, Period
from analysis.days.contexts import Origin, Segment
from analysis.errors import InputError
from devices.errors import FileError
from devices.files.source import open_source
from devices.files.table import column_names, read_columns


def split_diaries(paths: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """Return the paths that are no diaries, and those that are."""
    diaries = [path for path in paths if _is_diary(path)]
    return [path for path in paths if path not in diaries], diaries


def _is_diary(path: Path) -> bool:
    try:
        return {"start", "context"} <= set(column_names(open_source(path)))
    except FileError:
        return False


def read_diary(
    path: Path, clock: Clock, choices: Mapping[str, str] | None = None
) -> tuple[Segment, ...]:
    source = open_source(path)
    if not {"start", "context"} <= set(column_names(source)):
        raise source.error("a diary needs the columns start,end,context,amount")
    columns = read_columns(source)
    segments = []
    for number, cells in enumerate(zip(*columns.values(), strict=True), start=1):
        row = {name: cell.strip() for name, cell in zip(columns, cells, strict=True)}
        try:
            segments.append(_segment(row, clock))
        except InputError as error:
            raise source.error(f"entry {number}: {str(error).rstrip('.')}") from None
    return tuple(segments)


def _segment(row: dict[str, str], clock: Clock) -> Segment:
    start_s = _instant_s(row["start"], clock)
    end_s = _instant_s(row["end"], clock) if row.get("end") else start_s
    try:
        amount = float(row["amount"]) if row.get("amount") else None
    except ValueError:
        raise InputError(f"The amount {row['amount']!r} is not a number.") from None
    return Segment(row["context"].lower(), Period(start_s, end_s), Origin.DIARY, amount)


def _instant_s(cell: str, clock: Clock) -> float:
    try:
        return clock.instant_s(datetime.fromisoformat(cell))
    except ValueError:
        raise InputError(f"{cell!r} is no time; write it like 2026-03-02T23:15.") from None
