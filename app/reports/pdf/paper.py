"""The questionnaire and the diary on paper, for a client without a phone."""

from collections.abc import Iterator

from reportlab.platypus import Flowable, PageBreak, Spacer

from analysis.protocol.model import Protocol
from app import palette
from app.intake import sheets
from app.intake.fields import Field
from app.reports.options import ReportOptions
from app.reports.pdf import style
from app.reports.pdf.client.parts import one_page
from app.reports.pdf.document import Sheet
from app.reports.pdf.drawing import Figure, label_width
from app.reports.pdf.style import grid, text

DAYS = 4
BOX = 9.0


class TickBoxes(Figure):
    """A field's choices in a row, each with a box to cross."""

    def __init__(self, field: Field, gap: float = 9) -> None:
        self._steps = [(name, BOX + 2 + label_width(name) + gap) for _, name in field.options]
        super().__init__(sum(step for _, step in self._steps) - gap, BOX)

    def draw(self) -> None:
        x = 0.0
        for name, step in self._steps:
            corners = [(x, 0.0), (x + BOX, 0.0), (x + BOX, BOX), (x, BOX), (x, 0.0)]
            self.line(corners, palette.MUTED, 0.6)
            self.label(x + BOX + 2, 2, name, colour=palette.INK)
            x += step


def paper_pdf(protocol: Protocol, options: ReportOptions) -> bytes:
    sheet = Sheet(options, simulated=False)
    pages = [
        one_page(_about_you(protocol, sheet), sheet),
        PageBreak(),
        one_page(_diary(sheet), sheet),
    ]
    return sheet.build(sheet.words("paper.title"), pages)


def _lined(
    rows: list[list[object]], widths: list[float], padding: float, *more: object
) -> Flowable:
    pad = [(f"{side}PADDING", (0, 0), (-1, -1), padding) for side in ("TOP", "BOTTOM")]
    lines = ("LINEBELOW", (0, 0), (-1, -1), 0.4, palette.MUTED)
    return grid(rows, widths, lines, ("VALIGN", (0, 0), (-1, -1), "MIDDLE"), *pad, *more)


def _about_you(protocol: Protocol, sheet: Sheet) -> Iterator[Flowable]:
    words = sheet.words
    yield text(words("paper.title"), style.TITLE)
    yield text(words("form.consent"), style.CELL)
    rows: list[list[object]] = [
        [text(words(key), style.CELL), ""] for key in ("paper.signature", "field.name")
    ]
    for field in sheets.profile_fields(words):
        label = [text(field.label, style.CELL)]
        if field.kind == "select":
            label.append(
                text("; ".join(f"{value} {name}" for value, name in field.options), style.NOTE)
            )
        rows.append([label, TickBoxes(field) if field.kind == "buttons" else ""])
    yield _lined(rows, [0.55 * sheet.width, 0.45 * sheet.width], 6)
    yield text(words("form.questionnaire"), style.HEADING)
    yield text(words("form.scale"), style.CELL)
    rows = [
        [text(f.label, style.CELL), TickBoxes(f, 18)]
        for f in sheets.statement_fields(protocol, words)
    ]
    yield _lined(rows, [sheet.width - 165, 165], 5)


def _diary(sheet: Sheet) -> Iterator[Flowable]:
    words = sheet.words
    yield text(words("form.diary"), style.TITLE)
    yield text(words("form.diary_hint"), style.CELL)
    yield Spacer(0, 10)
    rows: list[list[object]] = [
        [
            text(field.label, style.CELL),
            *(TickBoxes(field, 3) if field.options else "" for _ in range(DAYS)),
        ]
        for field in sheets.diary_fields(words)
    ]
    between = ("LINEBEFORE", (1, 0), (-1, -1), 0.4, palette.MUTED)
    yield _lined(
        rows,
        [sheet.width - 98 * DAYS, *[98] * DAYS],
        15,
        between,
        ("LEFTPADDING", (1, 0), (-1, -1), 5),
    )
