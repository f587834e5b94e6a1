"""The figures that are followed from one measurement to the next."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from analysis.clock import DAY_S, Period
from analysis.coaching.change import (
    NORMAL_LEAST_DAYS,
    Change,
    NormalRange,
    Verdict,
    change,
    normal_range,
    ordinary_values,
    unlike,
)
from analysis.coaching.history import RESTING_HR, MeasuredDays
from analysis.coaching.scales import SCALES
from analysis.days.names import is_of_waking_hours
from analysis.protocol.model import Light
from app.store.measurements import ListedMeasurement
from app.store.reasons import SYMPTOM
from app.store.summary import StoredSummary
from app.text.language import tr
from app.text.wording import Wording

History = Mapping[str, MeasuredDays]
UNITS = {
    **{
        name: SCALES[name].unit
        for name in (
            "sleep_hours",
            "sleep_recovery_pct",
            "night_rmssd_ms",
            "day_recovery_pct",
            "day_stress_pct",
        )
    },
    RESTING_HR: "bpm",
}


@dataclass(frozen=True)
class Point:
    """A measurement's mean day. It is `joined` to the one before if they can be compared."""

    at_s: float
    value: float
    hollow: bool
    joined: bool


@dataclass(frozen=True)
class Course:
    """All that the chart of one figure shows. `days` has the time and value of each sound one."""

    points: list[Point]
    days: list[tuple[float, float]]
    normal: NormalRange | None
    reach: tuple[float, float]


@dataclass(frozen=True)
class Since:
    """The latest measurement against an earlier one."""

    title: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]
    real: list[bool]


def standing_referral(
    entries: Sequence[ListedMeasurement], reported: Sequence[str] = ()
) -> list[str]:
    """Return the reasons of the latest measurement, and the `reported` symptoms as reasons.

    A grey one cannot clear those of the one before it.
    """
    keys = [SYMPTOM + key for key in reported]
    for entry in reversed(entries):
        keys += entry.outcome.referral
        if entry.outcome.light is not Light.GREY:
            break
    return list(dict.fromkeys(keys))


def value_of(name: str, outcome: StoredSummary) -> float | None:
    """A measurement without a scored day has no figures that can be compared."""
    if outcome.rates_alone:
        return outcome.figures.get(name)
    if not outcome.days:
        return None
    if (
        name == RESTING_HR
        and outcome.light is not Light.GREY
        and is_of_waking_hours(outcome.variables)
    ):
        return None  # it may be only the lowest rate awake, which would look like a steep rise
    return (
        outcome.lowest_hr or outcome.resting_hr if name == RESTING_HR else outcome.figures.get(name)
    )


def activity_words(outcome: StoredSummary, words: Wording) -> str:
    """Heart rate alone fills few of a row's columns, and has this to add."""
    minutes = outcome.figures.get("guideline_min") if outcome.rates_alone else None
    return "" if minutes is None else f"{words('rates.active')}: {words.duration(minutes)}"


def about_flaws(entries: Sequence[ListedMeasurement], words: Wording) -> str:
    return words("trend.flaws") if any(entry.outcome.flaws for entry in entries) else ""


def reach_of(name: str, values: list[float]) -> tuple[float, float]:
    """Return a range wide enough that a small change looks small."""
    low, high = (SCALES[name].low, SCALES[name].high) if name in SCALES else (40, 80)
    return min([low, *values]), max([high, *values])


def unit_label(unit: str, words: Wording) -> str:
    return tr("h") if unit == "h" else words("unit.percent" if unit == "%" else f"unit.{unit}")


def courses(scored: Sequence[ListedMeasurement], history: History) -> dict[str, Course]:
    """Return none for a single measurement, unless it is long enough for a normal range."""
    found = {name: course_of(name, scored, history) for name in UNITS}
    worth_it = len(scored) > 1 or any(course.normal for course in found.values())
    return {name: course for name, course in found.items() if worth_it and course.points}


def span_of(scored: Sequence[ListedMeasurement]) -> Period:
    return Period(scored[0].period.start_s, max(entry.period.end_s for entry in scored))


def course_of(name: str, scored: Sequence[ListedMeasurement], history: History) -> Course:
    points: list[Point] = []
    last = None
    for entry in scored:
        if (value := value_of(name, entry.outcome)) is not None:
            own = history.get(entry.id)
            joined = bool(points) and not (last and own and unlike(name, last, own))
            points.append(
                Point(entry.period.middle_s, value, entry.outcome.grade == "poor", joined)
            )
            last = own
    days = [
        (min(day.start_s + DAY_S / 2, entry.period.end_s), value)
        for entry in scored
        if entry.id in history
        for day, value in history[entry.id].sound(name)
    ]
    values = [point.value for point in points] + [value for _, value in days]
    return Course(points, days, normal_range(name, list(history.values())), reach_of(name, values))


def normal_words(name: str, normal: NormalRange | None, words: Wording) -> str:
    if normal is None:
        return ""
    low, high = (words.amount(value, UNITS[name]) for value in (normal.low, normal.high))
    return words("change.normal", low=low, high=high)


def about_the_normal_range(history: History, words: Wording) -> str:
    count = max(len(ordinary_values(name, list(history.values()))) for name in UNITS)
    key = "change.normal_lacking" if count < NORMAL_LEAST_DAYS else "change.normal_note"
    return words(key, days=NORMAL_LEAST_DAYS, count=count)


def changes(scored: Sequence[ListedMeasurement], history: History, words: Wording) -> list[Since]:
    """Compare the latest with the one before and with the first, of its own kind if any are."""
    known = [entry for entry in scored if entry.id in history]
    if len(known) < 2:
        return []
    *earlier, latest = known
    now, every, found = history[latest.id], list(history.values()), []
    earlier = [e for e in earlier if history[e.id].nightly == now.nightly] or earlier[-1:]

    def date_of(entry: ListedMeasurement) -> str:
        return words.date(entry.clock.local(entry.period.start_s))

    keys = ("figure", "before", "after", "difference", "days", "says")
    for entry in [earlier[-1], *earlier[:-1][:1]]:
        each = [c for name in UNITS if (c := change(name, history[entry.id], now, every))]
        found.append(
            Since(
                words("change.title", date=date_of(entry), other=date_of(latest)),
                tuple(words(f"change.{key}") for key in keys),
                [_row(one, words) for one in each],
                [one.verdict is Verdict.REAL for one in each],
            )
        )
    return [since for since in found if since.rows]


def verdict_words(found: Change, words: Wording) -> str:
    if found.verdict is Verdict.REAL:
        return words("change.rise" if found.difference > 0 else "change.fall")
    if found.name in UNITS and found.needed and found.needed > abs(found.difference):
        return words("change.needed", value=_step(found.needed, UNITS[found.name], words))
    return words(f"change.{found.unlike or found.verdict}")


def _row(found: Change, words: Wording) -> tuple[str, ...]:
    unit = UNITS[found.name]
    per_unit = 60 if unit == "h" else 1  # of the figures as they are printed
    difference = (round(found.after * per_unit) - round(found.before * per_unit)) / per_unit
    step = _step(abs(difference), unit, words)
    return (
        words(f"figure.{found.name}"),
        words.amount(found.before, unit),
        words.amount(found.after, unit),
        words("change.up" if difference > 0 else "change.down", value=step) if difference else step,
        words("influences.pair", value=found.days[0], other=found.days[1]),
        verdict_words(found, words),
    )


def _step(size: float, unit: str, words: Wording) -> str:
    points = words("change.point" if round(size) == 1 else "change.points")
    return words.number(size, points) if unit == "%" else words.amount(size, unit)
