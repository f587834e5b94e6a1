"""A short table for the terminal."""

from collections.abc import Iterator, Sequence

from analysis.assessment import Assessment, Day
from analysis.days.names import DAY
from analysis.explanation.summary import summary_remarks
from analysis.scoring.score import Score
from analysis.screening.screen import screen
from analysis.screening.vocabulary import understand
from app.reports.screening.texts import understood_line
from app.text.wording import default_wording

HEADER = (
    "Day",
    "From",
    "Night",
    "Recovery",
    "Stress",
    "Night HRV",
    "Light",
    "Reliability",
    "State",
)


def assessment_table(assessment: Assessment) -> str:
    words, person = default_wording(), assessment.person
    lines = [
        f"{words.range(assessment.span, assessment.clock)}"
        f"{'  (simulated)' if assessment.simulated else ''}",
        f"{len(assessment.signals.beats.rr_ms):,} intervals, artefacts "
        f"{assessment.artefact_pct:.1f} %, lost beats "
        f"{words.number(assessment.lost_beats_pct, '%', 1)}, "
        f"resting heart rate {person.resting_hr:.0f}, maximum {person.max_hr:.0f}",
        "",
    ]
    if assessment.days:
        rows = [_row(str(n), day, assessment) for n, day in enumerate(assessment.days, start=1)]
        lines += aligned([HEADER, *rows, _row("All", assessment.summary, assessment)])
    else:
        whole = assessment.summary.measures[DAY]
        lines.append(
            f"No day is scored. Mean heart rate {words.number(whole.mean_hr)}, "
            f"RMSSD {words.number(whole.rmssd_ms, 'ms')}."
        )
    lines += _about_the_guards(assessment)
    lines += [words(f"report.{key}") for key in summary_remarks(assessment)]
    screening = screen(assessment)
    if understood := understood_line(understand(assessment.inputs.profile)):
        lines += ["", f"Symptoms and medication, as understood: {understood}."]
    for title, said in (
        ("A doctor should see this:", screening.reasons_to_refer),
        ("Notes:", screening.notes),
    ):
        lines += ["", title, *(f"  {line}" for line in said)] if said else []
    lines += _about_answers(assessment)
    # Not every terminal can print more than ASCII.
    return "\n".join(lines).replace("\N{NO-BREAK SPACE}", " ").replace("–", "-") + "\n"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _row(label: str, day: Day, assessment: Assessment) -> tuple[str, ...]:
    words, clock, score = default_wording(), assessment.clock, day.score
    return (
        label,
        words.day(clock.local(day.period.start_s)),
        words.clock_range(day.night.period, clock) if day.night else "",
        words.number(day.variables["day_recovery_pct"], "%"),
        words.number(day.variables["day_stress_pct"], "%"),
        words.number(day.variables["night_rmssd_ms"], "ms"),
        score.light,
        f"{score.reliability.score:.0f} {score.reliability.grade}",
        state_cell(score),
    )


def state_cell(score: Score) -> str:
    state, headline = score.state, score.feedback.headline
    own = not score.lowerings and headline == state.name
    return f"{state.number} {headline}" if own else f"{headline} (matrix: state {state.number})"


def _about_the_guards(assessment: Assessment) -> Iterator[str]:
    words = default_wording()
    for day in (*assessment.days, assessment.summary):
        name = f"Day {day.number}" if day.number else "All"
        yield from (f"{name}: {lowering.reason}" for lowering in day.score.lowerings)
        yield from (f"{name}: {e.reason}" for e in day.score.reliability.entries if e.guard)
        for sleep in day.other_sleep:
            yield f"{name}: other sleep, {words.clock_range(sleep.period, assessment.clock)}."


def _about_answers(assessment: Assessment) -> Iterator[str]:
    for title, numbers in (
        ("Answers that contradict the result", assessment.summary.score.disagreements),
        ("Talking points", assessment.talking_points),
    ):
        if numbers:
            yield f"\n{title}:"
        for number in numbers:
            text = assessment.protocol.statements[number - 1].text
            yield f"  {number}. {text} (answered {assessment.inputs.answers[number - 1]} of 5)"
