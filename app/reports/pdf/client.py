"""The report that the client takes home."""

from collections.abc import Iterator

from reportlab.platypus import Flowable, KeepTogether, PageBreak, Spacer

from analysis.assessment import Assessment, Day
from analysis.clock import Period
from analysis.days.names import DAY
from analysis.scoring.score import Score
from app import palette
from app.reports.pdf import style
from app.reports.pdf.charts import DayChart, ResourcesChart, states_legend
from app.reports.pdf.document import WIDTH, build
from app.reports.pdf.drawing import LightMark
from app.reports.pdf.style import grid, ruled, text
from app.wording import Wording, default_wording

SHORTEST_REMAINDER_HOURS = 0.5


def client_pdf(assessment: Assessment) -> bytes:
    style.register_fonts()
    words = default_wording()
    story = [*_summary(assessment, words), *_days(assessment, words)]
    return build(story, assessment, words)


def _summary(assessment: Assessment, words: Wording) -> Iterator[Flowable]:
    score, name = assessment.summary.score, assessment.person.profile.name
    yield text(words("report.title"), style.TITLE)
    dates = words.dates(assessment.span, assessment.clock)
    yield text(f"{name} · {dates}" if name else dates, style.SUBTITLE)
    yield Spacer(0, 12)
    yield _verdict(score, words)
    if assessment.days:
        yield text(words("report.days"), style.HEADING)
        yield _days_table(assessment, words)
    yield text(words("report.advice"), style.HEADING)
    for number, advice in enumerate(score.state.advice, start=1):
        yield text(advice, style.ITEM, str(number))
    yield text(words("report.resources"), style.HEADING)
    yield ResourcesChart(assessment, assessment.span, words, WIDTH, 135)
    yield Spacer(0, 4)
    yield text(f"{words('report.resources_note')} {_basis(assessment, words)}", style.NOTE)


def _verdict(score: Score, words: Wording) -> Flowable:
    lines = [
        text(f"{words(f'light.{score.light}')}: {score.state.name}", style.VERDICT),
        text(score.state.feedback),
        text(words.reliability(score.reliability), style.STRONG),
        *(text(reason, style.CELL) for reason in _doubts(score, words)),
    ]
    return grid(
        [[LightMark(score.light, 52), lines]],
        [84, WIDTH - 84],
        ("BACKGROUND", (0, 0), (-1, -1), palette.PANEL),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("LEFTPADDING", (0, 0), (0, 0), 16),
        *((f"{side}PADDING", (0, 0), (-1, -1), 12) for side in ("TOP", "BOTTOM", "RIGHT")),
    )


def _doubts(score: Score, words: Wording) -> list[str]:
    doubted = [words("report.doubted")] if score.light is not score.state.light else []
    return [*doubted, *score.reliability.reasons]


def _basis(assessment: Assessment, words: Wording) -> str:
    person = assessment.person
    resting, maximum = (
        words("report.estimated", value=f"{rate:.0f}")
        if name in person.estimated
        else f"{rate:.0f}"
        for name, rate in (("resting_hr", person.resting_hr), ("max_hr", person.max_hr))
    )
    return words("report.basis", resting=resting, maximum=maximum)


def _days_table(assessment: Assessment, words: Wording) -> Flowable:
    figures = ("reliability", "sleep", "sleep_recovery", "day_recovery", "day_stress")
    rows: list[list[object]] = [
        ["", "", words("figure.state"), *(words(f"figure.{key}") for key in figures)]
    ]
    for number, day in enumerate(assessment.days, start=1):
        values = _figures(day, words)
        start = words.day(assessment.clock.local(day.period.start_s))
        rows.append(
            [
                [text(words("report.day", number=number), style.STRONG), text(start, style.NOTE)],
                LightMark(day.score.light, 14),
                [
                    text(words(f"light.{day.score.light}"), style.STRONG),
                    text(day.score.state.name, style.CELL),
                ],
                *(values[key] for key in figures),
            ]
        )
    return ruled(rows, [58, 21, WIDTH - 79 - 286, 66, 62, 52, 54, 52])


def _figures(day: Day, words: Wording) -> dict[str, str]:
    variables, reliability = day.variables, day.score.reliability
    hours = variables["sleep_hours"]
    whole = day.measures[DAY]
    return {
        "reliability": f"{words(f'grade.{reliability.grade}')} ({reliability.score:.0f})",
        "sleep": words.duration(None if hours is None else 60 * hours),
        "sleep_recovery": words.number(variables["sleep_recovery_pct"], "%"),
        "night_rmssd": words.number(variables["night_rmssd_ms"], "ms"),
        "awake_recovery": words.duration(variables["awake_recovery_min"]),
        "day_recovery": words.number(variables["day_recovery_pct"], "%"),
        "day_stress": words.number(variables["day_stress_pct"], "%"),
        "exercise": words.duration(whole.exercise_min),
        "mean_hr": words.number(whole.mean_hr),
        "rmssd": words.number(whole.rmssd_ms, "ms"),
    }


def _days(assessment: Assessment, words: Wording) -> Iterator[Flowable]:
    yield PageBreak()
    for number, day in enumerate(assessment.days, start=1):
        yield KeepTogether(list(_day(number, day, assessment, words)))
    for period in assessment.unscored:
        if not assessment.days or period.hours >= SHORTEST_REMAINDER_HOURS:
            yield KeepTogether(list(_remainder(period, assessment, words)))


def _day(number: int, day: Day, assessment: Assessment, words: Wording) -> Iterator[Flowable]:
    score, clock = day.score, assessment.clock
    title = f"{words('report.day', number=number)} · {words.range(day.period, clock)}"
    yield text(title, style.HEADING)
    verdict = f"{words(f'light.{score.light}')}: {score.state.name}"
    yield grid(
        [
            [
                LightMark(score.light, 12),
                text(f"{verdict} · {words.reliability(score.reliability)}", style.STRONG),
            ],
            ["", text(" ".join([score.state.feedback, *_doubts(score, words)]), style.CELL)],
        ],
        [18, WIDTH - 18],
        ("TOPPADDING", (0, 0), (-1, -1), 0),
    )
    yield Spacer(0, 5)
    yield DayChart(assessment, day.period, words, WIDTH, 185)
    yield states_legend(words, WIDTH)
    yield _tiles(
        day, ("sleep", "sleep_recovery", "night_rmssd", "awake_recovery", "exercise"), words
    )
    if day.night:
        times = words.clock_range(day.night.period, clock)
        origin = words(f"origin.{day.night.origin.key}")
        yield text(f"{words('report.night')}: {times}, {origin}", style.NOTE)


def _tiles(day: Day, keys: tuple[str, ...], words: Wording) -> Flowable:
    values = _figures(day, words)
    tiles = [[text(words(f"figure.{k}"), style.NOTE), text(values[k], style.STRONG)] for k in keys]
    return grid([tiles], [WIDTH / 5] * len(tiles))


def _remainder(period: Period, assessment: Assessment, words: Wording) -> Iterator[Flowable]:
    yield text(
        f"{words('report.remainder')} · {words.range(period, assessment.clock)}", style.HEADING
    )
    yield text(words("report.remainder_note"), style.CELL)
    yield Spacer(0, 5)
    yield DayChart(assessment, period, words, WIDTH, 150)
    yield states_legend(words, WIDTH)
    if not assessment.days:
        yield _tiles(assessment.summary, ("mean_hr", "rmssd"), words)
