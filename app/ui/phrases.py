"""How the window names things for the coach."""

from analysis.assessment import Assessment, Day
from analysis.clock import Clock
from analysis.days.contexts import Origin
from analysis.days.names import YES_OR_NO
from analysis.protocol.model import Variable
from analysis.scoring.score import Score
from app.text.wording import default_wording

ORIGINS = {Origin.DETECTED: "detected", Origin.DIARY: "diary", Origin.MANUAL: "by hand"}


def when(clock: Clock, instant_s: float) -> str:
    words, moment = default_wording(), clock.local(instant_s)
    return f"{words.day(moment)} {words.clock(moment)}"


def verdict(score: Score) -> str:
    return f"{score.light.capitalize()}: {default_wording().state_name(score)}"


def reliability(score: Score) -> str:
    return f"Reliability {score.reliability.grade} ({score.reliability.score:.0f})"


def named_days(assessment: Assessment) -> list[tuple[str, Day]]:
    """Return each day and, last, the summary."""
    words = default_wording()
    days = [
        (f"Day {number} · {words.day(assessment.clock.local(day.period.start_s))}", day)
        for number, day in enumerate(assessment.days, start=1)
    ]
    return [*days, ("Whole measurement", assessment.summary)]


def value_of(variable: Variable, value: float | None) -> str:
    """Return a value with enough decimals that it reads as inside its own band."""
    words = default_wording()
    if value is None:
        return "unknown"
    if variable.name in YES_OR_NO:
        return words.number(bool(value))
    fewest = 1 if variable.unit == "h" else 0
    fitting = (
        d for d in range(fewest, 4) if variable.band(round(value, d)) is variable.band(value)
    )
    return words.number(float(value), variable.unit, next(fitting, 3))
