"""Type and tables of the reports."""

import io
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph, Table

from app import palette

REGULAR, BOLD = "OpenSans-Regular", "OpenSans-Semibold"


@cache
def register_fonts() -> None:
    for name in (REGULAR, BOLD):
        data = (files("resources") / f"fonts/{name}.ttf").read_bytes()
        pdfmetrics.registerFont(TTFont(name, io.BytesIO(data)))


def _style(size: float, font: str = REGULAR, colour: str = palette.INK, **more: Any) -> Any:
    return ParagraphStyle(
        "", fontName=font, fontSize=size, leading=1.38 * size, textColor=HexColor(colour), **more
    )


TITLE = _style(20, BOLD)
VERDICT = _style(16, BOLD, spaceAfter=2)
HEADING = _style(12, BOLD, palette.ACCENT, spaceBefore=13, spaceAfter=4, keepWithNext=True)
SUBTITLE = _style(11, colour=palette.MUTED)
BODY = _style(9.5, spaceAfter=3)
ITEM = _style(9.5, spaceAfter=3, leftIndent=13, bulletFontName=BOLD, bulletColor=palette.ACCENT)
CELL = _style(8.5)
STRONG = _style(8.5, BOLD)
NOTE = _style(7.8, colour=palette.MUTED)


def text(content: str, style: ParagraphStyle = BODY, bullet: str | None = None) -> Paragraph:
    """Return a paragraph that prints as it was typed: nothing in it is markup."""
    return Paragraph(escape(content).replace("\n", "<br/>"), style, bulletText=bullet)


def grid(
    rows: Sequence[Sequence[Any]], widths: Sequence[float], *commands: Any, **more: Any
) -> Table:
    """Return a table with no lines, flush with the text around it."""
    style = [
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LEFTPADDING", (0, 0), (-1, -1), 0),
        *commands,
    ]
    return Table([list(row) for row in rows], list(widths), style=style, hAlign="LEFT", **more)


def ruled(rows: Sequence[Sequence[Any]], widths: Sequence[float], *commands: Any) -> Table:
    """Return a table whose first row is its header, and repeats on each page."""
    header, *body = rows
    cells = [
        [text(cell, style) if isinstance(cell, str) else cell for cell in row]
        for row, style in [(header, NOTE), *((row, CELL) for row in body)]
    ]
    return grid(
        cells,
        widths,
        ("LINEBELOW", (0, 0), (-1, -1), 0.4, palette.RULE),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("VALIGN", (0, 1), (-1, -1), "MIDDLE"),
        *commands,
        repeatRows=1,
    )
