"""Excel workbooks: each sheet becomes a text table."""

import io
import warnings
from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta
from itertools import islice

from analysis.messages import phrase
from devices.files import limits
from devices.files.gathering import is_workbook, open_zip
from devices.files.source import Source

ROWS_AT_ONCE = 5000
MOST_ROWS = 1 << 20  # Excel's own limit
WIDEST = 200


def as_text(source: Source, wanted: Callable[[Source], bool]) -> Source:
    """Return the wanted sheet of a workbook, and any other file as it is."""
    if not is_workbook(source):
        return source
    sheets = sheets_of(source)
    if not sheets:
        raise source.no_beats(phrase("the workbook is empty"))
    if (chosen := source.choice("sheet")) in sheets:
        return sheets[chosen]
    fitting = [name for name, sheet in sheets.items() if len(sheets) == 1 or wanted(sheet)]
    if len(fitting) > 1:
        raise source.question(
            "sheet", phrase("which sheet is to be read?"), [(n, n) for n in fitting]
        )
    source.warnings.clear()  # they are about sheets that were only tried
    return sheets[fitting[0]] if fitting else max(sheets.values(), key=lambda s: len(s.head))


def sheets_of(source: Source, most_rows: int = MOST_ROWS) -> dict[str, Source]:
    with open_zip(source) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_BYTES:
            raise limits.too_large(source.name, limits.MAX_BYTES)
    texts: dict[str, list[str]] = {}
    for title, text in _pieces(source, source.data, most_rows):
        texts.setdefault(title, []).append(text)
        source.tick(0.0)
    return {
        title: Source(source.name, text.encode(), 0, source.choices, warnings=source.warnings)
        for title, pieces in texts.items()
        if (text := "".join(pieces)).strip()
    }


def _pieces(source: Source, data: bytes, most_rows: int) -> Iterator[tuple[str, str]]:
    from openpyxl import load_workbook  # refuses XML entities, since defusedxml is installed

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs state them wrongly
            rows = islice(sheet.iter_rows(values_only=True), most_rows)
            while True:
                with warnings.catch_warnings(action="ignore"):
                    lines = [_line(row[:WIDEST]) for row in islice(rows, ROWS_AT_ONCE)]
                if not lines:
                    break
                yield sheet.title, "".join(lines)
    except Exception:  # openpyxl lets through whatever its parts raise
        raise source.error(phrase("the workbook is damaged. Save it again, or as CSV")) from None


def _line(row: tuple[object, ...]) -> str:
    return "\t".join(map(_cell, row)) + "\n"


def _cell(value: object) -> str:
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="milliseconds")
    if isinstance(value, timedelta):
        return str(value.total_seconds())
    return "" if value is None else " ".join(str(value).split())
