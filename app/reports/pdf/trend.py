"""The follow-up report: one client's measurements over time."""

from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable, Spacer

from app.graphics import palette
from app.reports.options import ReportOptions
from app.reports.pdf import style
from app.reports.pdf.document import PageLayout
from app.reports.pdf.drawing import Figure, LightMark
from app.reports.pdf.style import grid, ruled, text
from app.reports.trend_figures import UNITS, reach_of, value_of
from app.store.measurements import ListedMeasurement
from app.text.language import tr, translate_stored
from app.text.wording import Wording, default_wording

LEFT, BOTTOM, HEIGHT = 22.0, 13.0, 92.0


class TrendChart(Figure):
    def __init__(
        self, name: str, entries: Sequence[ListedMeasurement], words: Wording, width: float
    ) -> None:
        super().__init__(width, HEIGHT)
        self._name, self._entries, self._words = name, entries, words

    def draw(self) -> None:
        first, last = self._entries[0], self._entries[-1]
        known = [
            (e, v) for e in self._entries if (v := value_of(self._name, e.outcome)) is not None
        ]
        low, high = reach_of(self._name, [value for _, value in known])
        length_s = last.period.start_s - first.period.start_s

        def y(value: float) -> float:
            return BOTTOM + (HEIGHT - BOTTOM - 6) * (value - low) / (high - low)

        def x(entry: ListedMeasurement) -> float:
            share = (entry.period.start_s - first.period.start_s) / length_s if length_s else 0.5
            return LEFT + 6 + (self.width - LEFT - 12) * share

        for value in (low, high):
            self.rule(LEFT, y(value), self.width, y(value))
            self.label(LEFT - 3, y(value) - 2.4, self._words.number(value), "right")
        self.label(LEFT, 2, self._words.date(first.clock.local(first.period.start_s)))
        self.label(self.width, 2, self._words.date(last.clock.local(last.period.start_s)), "right")
        if known:
            self.line([(x(entry), y(value)) for entry, value in known], palette.ACCENT, 1.2)
        for entry, value in known:
            self.canv.setFillColor("#ffffff" if entry.outcome.grade == "poor" else palette.ACCENT)
            self.canv.circle(x(entry), y(value), 2.6, stroke=1, fill=1)


def trend_pdf(
    name: str, entries: Sequence[ListedMeasurement], options: ReportOptions | None = None
) -> bytes:
    """Take the measurements oldest first."""
    page = PageLayout(options or ReportOptions(), any(entry.simulated for entry in entries), name)
    return page.build(page.words("trend.title"), _story(entries, page))


def _unit_label(unit: str) -> str:
    if unit == "h":
        return tr("h")
    return default_wording()("unit.percent" if unit == "%" else f"unit.{unit}")


def _story(entries: Sequence[ListedMeasurement], page: PageLayout) -> Iterator[Flowable]:
    words = page.words
    yield text(words("trend.title"), style.TITLE)
    yield text(page.name, style.SUBTITLE)
    yield Spacer(0, 10)
    scored = [entry for entry in entries if entry.outcome.days]
    if len(scored) > 1:
        charts = [
            [
                text(f"{words(f'figure.{name}')} ({_unit_label(unit)})", style.STRONG),
                TrendChart(name, scored, words, page.width / 2 - 20),
            ]
            for name, unit in UNITS.items()
        ]
        yield grid(list(zip(charts[::2], charts[1::2], strict=True)), [page.width / 2] * 2)
    yield text(words("trend.note" if len(scored) > 1 else "trend.single"), style.NOTE)
    if len({entry.outcome.matrix or entry.outcome.protocol for entry in entries}) > 1:
        yield text(words("trend.protocols"), style.NOTE)
    yield Spacer(0, 10)
    rows: list[list[object]] = [
        [
            words("trend.measurement"),
            "",
            words("figure.state"),
            *(words(f"figure.{n}") for n in UNITS),
        ]
    ]
    for entry in entries:
        outcome = entry.outcome
        reliability = words("report.short_reliability", grade=words(f"grade.{outcome.grade}"))
        rows.append(
            [
                words.date(entry.clock.local(entry.period.start_s)),
                LightMark(outcome.light, 12),
                [
                    text(
                        words.verdict(outcome.light, translate_stored(outcome.state_name)),
                        style.CELL,
                    ),
                    text(reliability, style.NOTE),
                    *([text(words("trend.referred"), style.STRONG)] if outcome.refer else []),
                ],
                *(words.amount(value_of(name, outcome), unit) for name, unit in UNITS.items()),
            ]
        )
    yield ruled(
        rows, [62, 18, page.width - 380, 58, *[48.4] * 5], ("RIGHTPADDING", (0, 0), (-1, -1), 6)
    )
