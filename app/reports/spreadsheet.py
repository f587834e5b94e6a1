"""Rows as CSV or xlsx. Text stays text: a spreadsheet never runs it as a formula."""

import csv
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from app.reports.rows import Cell, Rows

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def spreadsheet(target: str | Path, title: str, rows: Rows) -> str | bytes:
    """Choose the format by the target's ending."""
    return as_xlsx({title: rows}) if str(target).lower().endswith(".xlsx") else as_csv(rows)


def as_csv(rows: Rows) -> str:
    """CSV has no types, so an apostrophe marks text that looks like a formula."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(
        [
            f"'{c}" if isinstance(c, str) and c.lstrip(" ").startswith(FORMULA_STARTS) else c
            for c in row
        ]
        for row in rows
    )
    return buffer.getvalue()


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Cell) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        text.data_type = "s"
        return text

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for index, top in enumerate(zip(*rows[:2], strict=True), start=1):
            width = min(max(len(str(value)) for value in top), 40) + 2
            sheet.column_dimensions[get_column_letter(index)].width = width
        for row in rows:
            sheet.append([cell(sheet, value) for value in row])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
