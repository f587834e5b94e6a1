"""The page around a report: margins, the footer, and the mark of simulated data."""

import io
from collections.abc import Sequence

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from analysis.assessment import Assessment
from analysis.protocol.model import Light
from app import palette
from app.reports.pdf.style import BOLD, REGULAR
from app.version import VERSION
from app.wording import Wording

MARGIN, FOOT = 44.0, 54.0
WIDTH = A4[0] - 2 * MARGIN


def build(story: Sequence[Flowable], assessment: Assessment, words: Wording) -> bytes:
    protocol = assessment.protocol
    made_by = words(
        "report.protocol",
        version=VERSION,
        name=protocol.name,
        protocol_version=protocol.version,
        fingerprint=protocol.fingerprint,
    )

    def decorate(canvas: Canvas, _: BaseDocTemplate) -> None:
        canvas.setFont(REGULAR, 7)
        canvas.setFillColor(palette.MUTED)
        canvas.drawString(MARGIN, 35, words("report.disclaimer"))
        canvas.drawString(MARGIN, 25, made_by)
        canvas.drawRightString(
            MARGIN + WIDTH, 35, words("report.page", page=canvas.getPageNumber())
        )
        if assessment.simulated:
            canvas.setFont(BOLD, 8)
            canvas.setFillColor(palette.LIGHT_COLOURS[Light.RED])
            canvas.drawRightString(MARGIN + WIDTH, A4[1] - 30, words("report.simulated"))

    buffer = io.BytesIO()
    frame = Frame(MARGIN, FOOT, WIDTH, A4[1] - FOOT - MARGIN, 0, 0, 0, 0)
    BaseDocTemplate(
        buffer,
        pagesize=A4,
        pageTemplates=[PageTemplate(frames=[frame], onPage=decorate)],
        title=words("report.title"),
        creator=f"Restwell {VERSION}",
        author="",
        subject="",
        initialFontName=REGULAR,
    ).build(list(story))
    return buffer.getvalue()
