"""The specialist's tables of states, matches and answers."""

from collections.abc import Iterator

from reportlab.platypus import Flowable, Spacer

from analysis.assessment import Assessment, Day
from analysis.explanation.stability import MARKER_SHIFT_MIN, RESTING_SHIFT_BPM, stability
from analysis.scoring.matrix import has_usable_night
from analysis.scoring.score import Score
from app.graphics import palette
from app.reports.pdf import style
from app.reports.pdf.drawing import LightMark
from app.reports.pdf.style import ruled, text
from app.text.wording import default_wording

SUMMARY = "Summary"
MOST_STATE_COLUMNS = 10


def named_days(assessment: Assessment) -> list[tuple[str, Day]]:
    words, clock = default_wording(), assessment.clock
    return [
        (f"{number} · {words.day(clock.local(day.period.start_s))}", day)
        for number, day in enumerate(assessment.days, start=1)
    ]


def days(assessment: Assessment, width: float) -> Iterator[Flowable]:
    words = default_wording()
    rows: list[list[object]] = [
        ["Day", "Alcohol, units", "Medi-\ncation", "Sleep, 1–5", "", "State", "Reliability"]
    ]
    for name, day in [*named_days(assessment), (SUMMARY, assessment.summary)]:
        score, own = day.score, [day] if name != SUMMARY else assessment.days
        units, medicated = (
            sum(d.notes.alcohol_units for d in own),
            any(d.notes.medication for d in own),
        )
        reliability = text(f"{score.reliability.score:.0f}, {score.reliability.grade}", style.CELL)
        title = [text(name, style.STRONG if name == SUMMARY else style.CELL)]
        if day.number and len(assessment.days) > 1:
            title.append(
                text(f"weight {100 * assessment.weights[day.number - 1]:.0f} %", style.NOTE)
            )
        rows.append(
            [
                title,
                f"{units:g}" if units else "–",
                "yes" if medicated else "–",
                words.number(day.variables["sleep_quality"], decimals=int(name == SUMMARY)),
                LightMark(score.light, 10),
                list(_result(score)),
                [reliability, *(text(reason, style.NOTE) for reason in score.reliability.reasons)],
            ]
        )
    yield text("Results", style.HEADING)
    yield ruled(
        rows,
        [76, 40, 36, 34, 16, 140, width - 342],
        ("BACKGROUND", (0, -1), (-1, -1), palette.PANEL),
    )


def _result(score: Score) -> Iterator[Flowable]:
    state, headline = score.state, score.feedback.headline
    own = not score.lowerings and headline == state.name
    yield text(f"{score.light.capitalize()}: {f'{state.number} ' * own}{headline}", style.CELL)
    if not own:
        yield text(f"The matrix: {state.number} {state.name} ({state.light}).", style.NOTE)
    yield from (text(lowering.reason, style.NOTE) for lowering in score.lowerings)


def matches(assessment: Assessment, width: float) -> Iterator[Flowable]:
    words, states = default_wording(), assessment.protocol.states
    named = [*named_days(assessment), (SUMMARY, assessment.summary)]
    firmness = [
        f"{found.held} of {found.trials}"
        + "".join(f"; state {number} in {times}" for number, times in found.otherwise)
        for found in stability(assessment)
    ]
    yield text("Match with each state (%), and stability", style.HEADING)
    for first in range(0, len(states), MOST_STATE_COLUMNS):
        shown = states[first : first + MOST_STATE_COLUMNS]
        rows: list[list[object]] = [
            ["Day", *(str(state.number) for state in shown), "The state holds in"]
        ]
        for (name, day), holds in zip(named, firmness, strict=True):
            scored = has_usable_night(day.variables)
            cells = [
                text(
                    words.number(day.score.matches.pct[s.number - 1] if scored else None),
                    style.STRONG if s is day.score.state else style.NOTE,
                )
                for s in shown
            ]
            rows.append([name, *cells, holds if scored else "–"])
        yield ruled(rows, [76, *[31] * len(shown), width - 76 - 31 * len(shown)])
    yield Spacer(0, 3)
    yield text(
        "; ".join(f"{state.number} {state.name}" for state in states)
        + f". Stability: rescored with the resting heart rate moved by ±{RESTING_SHIFT_BPM} bpm "
        f"and each sleep marker by ±{MARKER_SHIFT_MIN} min.",
        style.NOTE,
    )


def answers(assessment: Assessment, width: float) -> Iterator[Flowable]:
    protocol, score, given = (
        assessment.protocol,
        assessment.summary.score,
        assessment.inputs.answers,
    )
    yield text("Contradictions", style.HEADING)
    labels = {variable.name: variable.label for variable in protocol.variables}
    against = "; ".join(labels[name] for name in score.matches.against(score.state))
    yield text(f"Variables against the summary's state: {against or 'none'}.", style.CELL)
    rows: list[list[object]] = [["Statement", "Answer", "Contradicts", "Talking point"]]
    for statement, answer in zip(protocol.statements, given, strict=False):
        number = statement.number
        on_days = [
            n for n, day in enumerate(assessment.days, 1) if number in day.score.disagreements
        ]
        where = ["the summary"] * (number in score.disagreements)
        where += [f"day {n}" for n in on_days] if len(on_days) < 4 else [f"{len(on_days)} days"]
        if where or number in assessment.talking_points:
            talk = "yes" if number in assessment.talking_points else "–"
            rows.append(
                [f"{number}. {statement.text}", f"{answer} of 5", ", ".join(where) or "–", talk]
            )
    if len(rows) > 1:
        yield ruled(rows, [width - 270, 50, 155, 65])
    else:
        said = (
            "No answer contradicts the result."
            if any(given)
            else "The questionnaire is not answered."
        )
        yield text(said, style.CELL)
