"""Find the separator, the header and the first row of data in the beginning of a text."""

import csv
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np

from devices.files.tables.dates import is_time
from devices.files.tables.names import is_unit, role_of
from devices.files.tables.numbers import is_missing, is_number, numbers_or_nan
from devices.files.tables.times import UNIX_S

SPACES = " "
NO_SEPARATOR = "\x1f"
SAMPLE_LINES = 300
WIDEST = 200
MOST_LONE, SMALLEST_RATE = 3, 10
DECIMAL_COMMA = re.compile(r"(-?\d{1,3}(\.\d{3})+|-?\d+)(,\d+)?(\.\d+)?([eE][-+]?\d+)?")
RULE = re.compile(r"[-=_+|:`\s,;]{3,}")

Row = tuple[str, ...]


@dataclass(frozen=True)
class Layout:
    """How a table is set out.

    Attributes:
        rows: The first rows that are not blank, titles included.
        lines: For each of those, how many lines of the file come before it.
        first: Which of those is the first of the data.
        names: One for each column; empty where it has none.
        header: Which of the rows holds the names.
    """

    separator: str
    rows: tuple[Row, ...]
    lines: tuple[int, ...]
    first: int
    names: Row
    header: int | None = None


def is_value(cell: str) -> bool:
    return is_number(cell) or is_time(cell)


def split(line: str, separator: str) -> Row:
    if separator == SPACES:
        return tuple(cell.strip('"') for cell in line.split())
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return tuple(cell.strip() for cell in cells)


def find_layout(text: str) -> Layout:
    numbered = [
        (number, line[:10_000])
        for number, line in enumerate(text.split("\n"))
        if re.search(r'[^\s,;|"]', line) and not RULE.fullmatch(line)
    ][:SAMPLE_LINES]
    lines = [line for _, line in numbered]
    separator = _separator(lines)
    rows = tuple(split(line, separator)[:WIDEST] for line in lines)
    valued = _valued_columns(rows)
    header, first = _header_and_first(rows, valued)
    names = [] if header is None else list(_names(lines[header], separator))
    while first < len(rows) and names and _are_units(rows[first]):
        units = (*rows[first], *[""] * len(names))
        names = [f"{name} [{u}]" if u else name for name, u in zip(names, units, strict=False)]
        first += 1
    first += _lone_numbers(rows[first:])
    width = max(map(_width, [*rows[first:][:50], tuple(names)]), default=0)
    if separator == SPACES and len(names) == width - 1 and is_time(" ".join(rows[first][:2])):
        names.insert(0, "date")  # the space inside each time made two columns of it
    padded = (*names, *[""] * width)[:width]
    return Layout(separator, rows, tuple(number for number, _ in numbered), first, padded, header)


def _lone_numbers(rows: Sequence[Row]) -> int:
    """Count the first rows that are a rate, a count or a start, and not of the data below."""
    body = rows[MOST_LONE : MOST_LONE + 40]
    if len(body) < 5:
        return 0
    alone = max(map(_width, body)) == 1
    values = np.nan_to_num(numbers_or_nan([row[0] for row in body]))
    fractions = (values % 1 > 0).mean() > 0.5 and np.median(np.abs(values)) < 3

    def is_lone(row: Row) -> bool:
        if _width(row) != 1 or not row[0].isdecimal():
            return False
        if not alone:
            return min(map(_width, body)) > 1 and not abs(float(row[0]) - values[0]) < 5
        if UNIX_S[0] < float(row[0]) < time.time():
            return bool(np.median(np.abs(values)) < UNIX_S[0] / 1000)
        return bool(fractions) and float(row[0]) >= SMALLEST_RATE

    return len(list(takewhile(is_lone, rows[:MOST_LONE])))


def _are_units(row: Row) -> bool:
    cells = [cell for cell in row if cell]
    return 2 * sum(map(is_unit, cells)) > len(cells) and not any(map(is_value, cells))


def _width(row: Row) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def _names(line: str, separator: str) -> Row:
    line = line.lstrip("#% ")
    if separator != SPACES:
        return split(line, separator)[:WIDEST]
    wide = re.split(r"\s{2,}|\t", line.strip())
    return tuple(wide if len(wide) > 1 else re.split(r"\s+(?![(\[])", line.strip()))[:WIDEST]


def _separator(lines: Sequence[str]) -> str:
    body = [line for line in lines if re.search(r"\d", line) and not line.startswith("#")]
    body = (body[len(body) // 3 :] or list(lines))[-40:]

    def parts(separator: str) -> bool:
        return 2 * sum(len(split(line, separator)) > 1 for line in body) > len(body)

    def all_values(separator: str) -> bool:
        # A letter may tell the kind of each beat.
        rows = (split(re.sub(r"(?<=\d) +[A-Z](?= |$)", "", line), separator) for line in body)
        return 2 * sum(all(map(is_value, row)) for row in rows) > len(body)

    if delimiter := next((separator for separator in "\t;|" if parts(separator)), None):
        return delimiter
    spaced = parts(SPACES) and all_values(SPACES)
    if parts(",") and (all_values(",") or not spaced or any(", " in line for line in body)):
        return NO_SEPARATOR if _has_decimal_commas(lines, body) else ","
    # "1 020" is one number, and "800 810" could be; but a column of such would be no intervals.
    one_value = sum(is_time(s.strip()) or bool(re.fullmatch(r"\d \d{3}\S*", s)) for s in body)
    counted = len({line.split()[0] for line in body}) > 3 and not is_time(body[0].strip())
    return SPACES if spaced and (2 * one_value < len(body) or counted) else NO_SEPARATOR


def _has_decimal_commas(lines: Sequence[str], body: Sequence[str]) -> bool:
    """Tell one column like 0,812 from two that have names or of which the first counts up."""
    numbers = [line.strip() for line in body if DECIMAL_COMMA.fullmatch(line.strip())]
    if 2 * len(numbers) <= len(body) or any(re.fullmatch(r"-?\d+\.\d\d?,\d+", s) for s in lines):
        return False
    # Decimals are padded with zeros to one length, or not at all.
    tails = [number.partition(",")[2] for number in numbers if re.fullmatch(r"\d+,\d\d+", number)]
    if len(set(map(len, tails))) > 1 and sum(tail.endswith("0") for tail in tails) > 1:
        return False
    for row in (split(line, ",") for line in lines[:50]):
        if len(row) == 2 and any(map(role_of, row)) and not is_unit(row[1]):
            return False
    above = next((a for a, b in pairwise(lines) if DECIMAL_COMMA.fullmatch(b.strip())), "")
    if (pair := re.fullmatch(r"[^\d,][^,]*,([^\d, ][^,]*)", above)) and not is_unit(pair[1]):
        return False
    left = [float(re.split("[,eE]", number)[0].replace(".", "")) for number in numbers]
    steps = [after - before for before, after in pairwise(left)]
    return not steps or min(steps) < 0 or len(set(left)) <= 2


def _valued_columns(rows: Sequence[Row]) -> list[int]:
    body = [row for row in rows if any(map(is_value, row))]
    body = body[len(body) // 3 :][-40:]
    width = max(map(len, body), default=0)
    counts = [sum(is_value(row[i]) for row in body if i < len(row)) for i in range(width)]
    return [index for index, count in enumerate(counts) if 2 * count > len(body)]


def _header_and_first(rows: Sequence[Row], valued: list[int]) -> tuple[int | None, int]:
    last = [row for row in rows if any(map(is_value, row))][-40:]
    numeric = [
        i for i in valued if 2 * sum(any(map(is_number, r[i : i + 1])) for r in last) > len(last)
    ]

    def is_data(row: Row) -> bool:
        if any(is_time(row[i]) for i in numeric if i < len(row)):  # a start above the values
            return False
        cells = [row[i] if i < len(row) else "" for i in valued]
        filled = [cell for cell in cells if not is_missing(cell)]
        return 2 * len(filled) >= len(cells) > 0 and all(map(is_value, filled))

    def is_heading(row: Row) -> bool:
        # The later slots of a packet may have no names.
        short = sum(role_of(cell) is not None for cell in row) == len(row) > 1
        wide = sum(map(bool, row)) >= max(len(valued) - 1, 1)
        return (wide or short) and not any(map(is_value, row))

    # A title may hold a lone number, so a known header counts even after a row or two of those.
    data = [index for index, row in enumerate(rows[:120]) if is_data(row)]
    end = data[min(3, len(data) - 1)] if data else len(rows)
    known = [
        (sum(role_of(cell) is not None for cell in row), -sum(d < index for d in data), index)
        for index, row in enumerate(rows[:end])
        if is_heading(row)
    ]
    # A block of metadata has a header of its own, with values under it.
    if known and _width(rows[(lowest := known[-1][2])]) >= max(valued, default=0) + 1:
        filled = [i for i in range(lowest) if any(map(is_value, rows[i]))]
        below = [heading for heading in known if heading[2] > max(filled, default=-1)]
        known = below if max(below)[0] and (not data or lowest < end) else known
    if known and max(known)[0]:
        return max(known)[2], max(known)[2] + 1
    first = data[0] if data else len(rows)
    return (first - 1 if data and first and is_heading(rows[first - 1]) else None), first
