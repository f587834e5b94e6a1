"""The group report: distributions, and nothing about any one person."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from reportlab.platypus import Flowable, KeepTogether, Spacer

from analysis.coaching.group import Distribution, Group
from app.graphics import palette
from app.reports.options import ReportOptions
from app.reports.pdf import style
from app.reports.pdf.document import PageLayout
from app.reports.pdf.drawing import LightMark
from app.reports.pdf.scales import ShareBar
from app.reports.pdf.style import grid, text
from app.text.wording import Wording

NAME_WIDTH, COUNT_WIDTH, MARK_WIDTH = 190.0, 55.0, 16.0
# A bar: its mark, name, colour and count.
Bar = tuple[object, str, str, int]


def group_pdf(name: str, group: Group, options: ReportOptions, *, simulated: bool) -> bytes:
    page = PageLayout(options, simulated)
    return page.build(page.words("group.title"), _story(name, group, page))


def _story(name: str, group: Group, page: PageLayout) -> Iterator[Flowable]:
    words = page.words
    yield text(words("group.title"), style.TITLE)
    yield text(name, style.SUBTITLE)
    yield Spacer(0, 4)
    yield text(words("group.people", people=group.people))
    lights: list[Bar] = [
        (LightMark(light, 10), words(f"light.{light}"), palette.LIGHT_COLOURS[light], count)
        for light, count in group.lights.items()
    ]
    yield _bars(words("group.lights"), lights, page)
    for distribution in group.distributions:
        yield _bars(words(f"figure.{distribution.name}"), list(_bands(distribution, words)), page)


def _bands(distribution: Distribution, words: Wording) -> Iterator[Bar]:
    scale = distribution.scale
    edges = [words.amount(edge, scale.unit) for edge in scale.edges]
    names = [
        words("group.under", value=edges[0]),
        *(words("time.range", start=start, end=end) for start, end in pairwise(edges)),
        words("group.over", value=edges[-1]),
    ]
    for name, rating, count in zip(names, scale.ratings, distribution.counts, strict=True):
        yield "", f"{name} ({words(f'rating.{rating}')})", palette.RATING_COLOURS[rating], count


def _bars(title: str, bars: Sequence[Bar], page: PageLayout) -> Flowable:
    people, room = sum(bar[3] for bar in bars), page.width - MARK_WIDTH - NAME_WIDTH - COUNT_WIDTH
    rows = [
        [
            mark,
            text(name, style.CELL),
            ShareBar([(colour, count), (palette.PANEL, people - count)], room - 10, 10),
            text(page.words("group.count", count=count, people=people), style.CELL),
        ]
        for mark, name, colour, count in bars
    ]
    tight = [(f"{side}PADDING", (0, 0), (-1, -1), 1) for side in ("TOP", "BOTTOM")]
    table = grid(
        rows,
        [MARK_WIDTH, NAME_WIDTH, room, COUNT_WIDTH],
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        *tight,
    )
    return KeepTogether([text(title, style.HEADING), table])
