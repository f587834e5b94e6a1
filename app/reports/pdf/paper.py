"""The questionnaire and the diary on paper, for a client without a phone."""

import math
from collections.abc import Iterator

from reportlab.platypus import Flowable, PageBreak, Spacer

from analysis.protocol.model import Protocol
from app.graphics import palette
from app.intake import questions
from app.intake.fields import Field
from app.reports.options import ReportOptions
from app.reports.pdf import style
from app.reports.pdf.client.parts import one_page
from app.reports.pdf.document import PageLayout
from app.reports.pdf.drawing import Figure, label_width
from app.reports.pdf.style import grid, text

DAYS = 4
BOX, ROW = 9.0, 14.0


class TickBoxes(Figure):
    """A field's choices, each with a box to cross: in a row, or in two if there is no room."""

    def __init__(self, field: Field, gap: float = 9, room: float = math.inf) -> None:
        self._names = [name for _, name in field.options]
        steps = [BOX + 2 + label_width(name) + gap for name in self._names]
        self._per_row = len(steps) if sum(steps) - gap <= room else math.ceil(len(steps) / 2)
        self._steps = [max(steps[column :: self._per_row]) for column in range(self._per_row)]
        rows = math.ceil(len(steps) / self._per_row)
        super().__init__(sum(self._steps) - gap, rows * ROW - (ROW - BOX))

    def draw(self) -> None:
        for index, name in enumerate(self._names):
            row, column = divmod(index, self._per_row)
            x, y = sum(self._steps[:column]), self.height - BOX - ROW * row
            corners = [(x, y), (x + BOX, y), (x + BOX, y + BOX), (x, y + BOX), (x, y)]
            self.line(corners, palette.MUTED, 0.6)
            self.label(x + BOX + 2, y + 2, name, colour=palette.INK)


def paper_pdf(protocol: Protocol, options: ReportOptions) -> bytes:
    page = PageLayout(options, simulated=False)
    pages = [
        one_page(_about_you(protocol, page), page),
        PageBreak(),
        one_page(_diary(page), page),
    ]
    return page.build(page.words("paper.title"), pages)


def _lined(
    rows: list[list[object]], widths: list[float], padding: float, *more: object
) -> Flowable:
    pad = [(f"{side}PADDING", (0, 0), (-1, -1), padding) for side in ("TOP", "BOTTOM")]
    lines = ("LINEBELOW", (0, 0), (-1, -1), 0.4, palette.MUTED)
    return grid(rows, widths, lines, ("VALIGN", (0, 0), (-1, -1), "MIDDLE"), *pad, *more)


def _about_you(protocol: Protocol, page: PageLayout) -> Iterator[Flowable]:
    words = page.words
    yield text(words("paper.title"), style.TITLE)
    yield text(words("form.consent"), style.CELL)
    rows: list[list[object]] = [
        [text(words(key), style.CELL), ""] for key in ("paper.signature", "field.name")
    ]
    for field in questions.profile_fields(words):
        label = [text(field.label, style.CELL)]
        if field.kind == "select":
            label.append(
                text("; ".join(f"{value} {name}" for value, name in field.options), style.NOTE)
            )
        rows.append([label, TickBoxes(field) if field.kind == "buttons" else ""])
    yield _lined(rows, [0.55 * page.width, 0.45 * page.width], 6)
    yield text(words("form.questionnaire"), style.HEADING)
    yield text(words("form.scale"), style.CELL)
    rows = [
        [text(f.label, style.CELL), TickBoxes(f, 18)]
        for f in questions.statement_fields(protocol, words)
    ]
    yield _lined(rows, [page.width - 165, 165], 5)


def _diary(page: PageLayout) -> Iterator[Flowable]:
    words = page.words
    yield text(words("form.diary"), style.TITLE)
    yield text(words("form.diary_hint"), style.CELL)
    yield Spacer(0, 10)
    rows: list[list[object]] = [
        [
            text(field.label, style.CELL),
            *(TickBoxes(field, 3, 93) if field.options else "" for _ in range(DAYS)),
        ]
        for field in questions.diary_fields(words)
    ]
    between = ("LINEBEFORE", (1, 0), (-1, -1), 0.4, palette.MUTED)
    yield _lined(
        rows,
        [page.width - 98 * DAYS, *[98] * DAYS],
        15,
        between,
        ("LEFTPADDING", (1, 0), (-1, -1), 5),
    )
