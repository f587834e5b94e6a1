"""The page that stands alone: the light, the days, what went well and what to try."""

from collections.abc import Iterator

from reportlab.platypus import Flowable, Spacer

from analysis.assessment import Assessment, Day
from analysis.coaching.points import Point, strengths, suggestions
from analysis.days.names import DAY
from analysis.explanation.summary import light_is_unsteady, summary_remarks
from analysis.protocol.model import Light
from analysis.screening.screen import screen
from app import palette
from app.reports.pdf import style
from app.reports.pdf.charts import states_legend
from app.reports.pdf.client import parts
from app.reports.pdf.document import Sheet
from app.reports.pdf.drawing import LightMark
from app.reports.pdf.scales import ShareBar
from app.reports.pdf.style import boxed, grid, text
from app.wording import Wording

THINGS = 3
MOST_CARDS = 5


def first_page(assessment: Assessment, sheet: Sheet) -> Flowable:
    return parts.one_page(_content(assessment, sheet), sheet)


def _content(assessment: Assessment, sheet: Sheet) -> Iterator[Flowable]:
    words, grey = sheet.words, assessment.summary.score.light is Light.GREY
    yield text(words("report.title"), style.TITLE)
    yield text(
        " · ".join(filter(None, (sheet.name, words.dates(assessment.span, assessment.clock)))),
        style.SUBTITLE,
    )
    yield Spacer(0, 14)
    yield _verdict(assessment, sheet)
    if referred := screen(assessment).refer:
        yield Spacer(0, 6)
        yield boxed([[text(words("report.refer"), style.BODY)]], [sheet.width], palette.NOTICE)
    if assessment.days:
        by_week = parts.numbered_weeks(assessment, words)
        yield text(words("report.weeks" if by_week else "report.days"), style.HEADING)
        yield _side_by_side(by_week or parts.numbered_days(assessment, words), assessment, sheet)
        if len(assessment.days) <= MOST_CARDS:
            yield Spacer(0, 4)
            yield states_legend(words, sheet.width, indent=9)
    if not grey:
        if len({day.score.reliability.score for day in assessment.days}) > 1:
            yield text(words("report.weighted"), style.NOTE)
        yield Spacer(0, 8)
        yield text(words("report.went_well"), style.HEADING)
        well = [_said("well", point, words) for point in strengths(assessment)[:THINGS]]
        for line in well or [words("report.nothing_stands_out")]:
            yield text(line, style.LEAD_ITEM, "•")
    yield Spacer(0, 8)
    yield text(words("report.next_steps" if grey else "report.to_try"), style.HEADING)
    for number, line in enumerate(_things_to_try(assessment, words, referred=referred), start=1):
        yield text(line, style.LEAD_ITEM, str(number))


def _verdict(assessment: Assessment, sheet: Sheet) -> Flowable:
    words, score = sheet.words, assessment.summary.score
    remarks = parts.doubts(score, words)
    remarks += [words(f"report.{key}") for key in summary_remarks(assessment)]
    remarks += [words("report.unsteady")] if light_is_unsteady(assessment) else []
    remarks += [words("report.optical")] if assessment.signals.recording.optical else []
    lines = [
        text(words.verdict(score.light, words.state_name(score)), style.VERDICT),
        text(score.state.feedback, style.LEAD),
        text(words.reliability(score.reliability), style.STRONG),
        *(text(remark, style.CELL) for remark in remarks),
    ]
    return boxed(
        [[LightMark(score.light, 62), lines]],
        [92, sheet.width - 92],
        palette.PANEL,
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("LEFTPADDING", (0, 0), (0, 0), 18),
        ("TOPPADDING", (0, 0), (-1, -1), 16),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 16),
    )


def _side_by_side(days: parts.Named, assessment: Assessment, sheet: Sheet) -> Flowable:
    words = sheet.words
    if len(days) > MOST_CARDS:
        rows: list[list[object]] = [
            [LightMark(day.score.light, 18) for _, day in days],
            [text(words(f"light.{day.score.light}"), style.CENTRED) for _, day in days],
            [text(str(number), style.CENTRED) for number in range(1, len(days) + 1)],
        ]
        flush = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("RIGHT", "BOTTOM")]
        return grid(
            rows,
            [sheet.width / len(days)] * len(days),
            ("ALIGN", (0, 0), (-1, -1), "CENTER"),
            *flush,
        )
    width = sheet.width / max(len(days), 3)
    columns = [_card(name, day, assessment, words, width - 20) for name, day in days]
    return grid(
        list(zip(*columns, strict=True)),
        [width] * len(days),
        ("LINEBEFORE", (0, 0), (-1, -1), 0.6, palette.RULE),
        ("LEFTPADDING", (0, 0), (-1, -1), 9),
    )


def _card(
    name: str, day: Day, assessment: Assessment, words: Wording, width: float
) -> list[object]:
    score, start = day.score, words.day(assessment.clock.local(day.period.start_s))
    figures = [
        [
            text(words(f"figure.{key}"), style.NOTE),
            text(parts.figure(key, day, words), style.STRONG),
        ]
        for key in ("sleep_hours", "sleep_recovery_pct")
    ]
    sure = words("report.short_reliability", grade=words(f"grade.{score.reliability.grade}"))
    return [
        text(f"{name} · {start}", style.NOTE),
        LightMark(score.light, 30),
        [
            text(words.verdict(score.light, words.state_name(score)), style.STRONG),
            text(sure, style.NOTE),
        ],
        *figures,
        *(
            [ShareBar([part[1:] for part in parts.time_spent(day.measures[DAY])], width)]
            if day.measures
            else []
        ),
    ]


def _said(group: str, point: Point, words: Wording) -> str:
    value, other = (words.amount(figure, point.unit) for figure in (point.value, point.other))
    return words(f"{group}.{point.key}", value=value, other=other)


def _things_to_try(assessment: Assessment, words: Wording, *, referred: bool) -> list[str]:
    """The client's own figures come first, except under a red light: then its advice does."""
    score = assessment.summary.score
    if referred and score.light is Light.GREY:
        return [words("report.see_first")]
    own = [_said("try", point, words) for point in suggestions(assessment, referred=referred)]
    urgent = THINGS - 1 if score.light is Light.RED else 0
    chosen = [*score.state.advice[:urgent], *own][:THINGS]
    # A state's first advice is the likeliest to repeat what the figures have said already.
    rest = score.state.advice[urgent:]
    return [*chosen, *rest[max(len(rest) - THINGS + len(chosen), 0) if chosen else 0 :]][:THINGS]
