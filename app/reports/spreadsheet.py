"""Rows as CSV or xlsx. Text stays text: a spreadsheet never runs it as a formula."""

import csv
import io
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from app.reports.rows import Cell, Rows

BOM = "\ufeff"
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def spreadsheet(target: str | Path, title: str, rows: Rows, *, bom: bool = False) -> str | bytes:
    """Choose the format by the target's ending."""
    is_workbook = str(target).lower().endswith(".xlsx")
    return as_xlsx({title: rows}) if is_workbook else as_csv(rows, bom=bom)


def as_csv(rows: Rows, *, bom: bool = False) -> str:
    """CSV has no types, so an apostrophe marks text that looks like a formula.

    Excel reads it as UTF-8 only with the `bom`.
    """
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(
        [
            f"'{c}" if isinstance(c, str) and c.lstrip(" ").startswith(FORMULA_STARTS) else c
            for c in row
        ]
        for row in rows
    )
    return BOM * bom + buffer.getvalue()


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """Build it in memory. openpyxl would put each sheet in the system's temporary folder."""
    from xlsxwriter import Workbook

    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            sheet.freeze_panes(1, 0)
            for index, top in enumerate(zip(*rows[:2], strict=True)):
                sheet.set_column(index, index, min(max(len(str(value)) for value in top), 40) + 2)
            for line, row in enumerate(rows):
                for index, value in enumerate(row):
                    _put(sheet, line, index, value)
    return buffer.getvalue()


def _put(sheet: Any, line: int, index: int, value: Cell) -> None:
    if isinstance(value, str):
        text = CONTROL_CHARACTERS.sub(" ", value)
        if text.startswith("<r>") and text.endswith("</r>"):  # which it would take for its own XML
            sheet.write_rich_string(line, index, text[0], text[1], text[2:])
        elif text:
            sheet.write_string(line, index, text)
    elif isinstance(value, bool):
        sheet.write_boolean(line, index, value)
    elif value is not None and math.isfinite(value):
        sheet.write_number(line, index, value)
