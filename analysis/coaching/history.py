"""What is kept of each day, so that days can be compared across a client's measurements."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from analysis.arrays import Ints
from analysis.assessment import Assessment, Day
from analysis.body_states.classify import BodyState
from analysis.clock import HOUR_S, MINUTE_S, Period
from analysis.coaching import evenings
from analysis.coaching.flaws import flaws_of, unspoiled
from analysis.coaching.habits import active_min
from analysis.days.contexts import (
    ALCOHOL,
    CALENDAR,
    EXERCISE,
    NOT_MEASURED,
    SLEEP,
    Segment,
    periods_of,
)
from analysis.days.names import Variables, needs_night
from analysis.days.nights import is_cut_off
from analysis.last_results import LastResults
from analysis.person.heart_limits import LOW_MINUTE_QUANTILE, LOWEST_SHARE_OF_LOW_MINUTE
from analysis.protocol.model import GuardKind

RESTING_HR = "resting_hr"
# Gaps and a disturbed rhythm count as artefacts too.
MOST_ARTEFACT_PCT = 20
# In a shorter day, the night's share decides every figure of the whole.
WHOLE_DAY_HOURS = 20
DECIMALS = 3
# An activity's key is its context, or this and its name.
NAMED = ":"


class Hour(NamedTuple):
    """The minutes with a signal in one hour of the clock.

    `full_stress_min` counts each minute of stress by its intensity.
    """

    hour: int
    minutes: int
    full_stress_min: float
    recovery_min: int
    stress_min: int


@dataclass(frozen=True)
class DayFigures:
    """One scored day.

    Attributes:
        weight: Its share of the mean day.
        sound_night: Whether the night was recorded whole and well, and the client not ill. Unlike
            reliability, this does not depend on alcohol or on how the figures turned out.
        sound_day: The same, of the whole day.
        evening: What came before the night. What nothing tells of is left out.
        awake: The hours outside any sleep.
        activities: The hours of each. One that belongs to the day beside this has no minutes.
    """

    start_s: float
    weight: float
    sound_night: bool
    sound_day: bool
    ill: bool
    figures: dict[str, float]
    evening: dict[str, bool]
    awake: tuple[Hour, ...]
    activities: dict[str, tuple[Hour, ...]]

    def sound(self, name: str) -> float | None:
        """Return a figure, if it is fit to be compared."""
        fit = self.sound_night if is_of_the_night(name) else self.sound_day
        return self.figures.get(name) if fit else None


@dataclass(frozen=True)
class MeasuredDays:
    """The days of one measurement.

    Attributes:
        nightly: Whether its protocol's days have a night.
        resting_hr: The rate that its body states go by.
        mean: The figures as its report gives them. Like the days, it lacks what a flaw spoils.
        per_bpm: How far each of those moves with that rate. Empty if the protocol does not try it.
    """

    start_s: float
    nightly: bool
    optical: bool
    motion: bool
    resting_hr: float
    mean: dict[str, float]
    per_bpm: dict[str, float]
    days: tuple[DayFigures, ...]

    def sound(self, name: str) -> list[tuple[DayFigures, float]]:
        return [(day, value) for day in self.days if (value := day.sound(name)) is not None]


def is_of_the_night(name: str) -> bool:
    return needs_night(name) or name == RESTING_HR


Waking = tuple[tuple[Hour, ...], dict[str, tuple[Hour, ...]]]
_counted: LastResults[Waking] = LastResults()
_measured: WeakKeyDictionary[Assessment, MeasuredDays] = WeakKeyDictionary()


def measured_days(assessment: Assessment) -> MeasuredDays:
    if assessment not in _measured:
        _measured[assessment] = _measured_days(assessment)
    return _measured[assessment]


def _measured_days(assessment: Assessment) -> MeasuredDays:
    # Heart rate alone is no result, so nothing is compared with its days.
    days = tuple(_day(day, assessment) for day in assessment.days if not assessment.rates_alone)
    recording, summary = assessment.signals.recording, assessment.summary
    mean = {}
    for name in dict.fromkeys(name for day in days for name in day.figures):
        known = [(day.figures[name], day.weight) for day in days if name in day.figures]
        if total := sum(weight for _, weight in known):
            mean[name] = sum(value * weight for value, weight in known) / total
    if days:
        mean |= _numbers(unspoiled(summary.variables, flaws_of(summary)))
    if RESTING_HR in mean:
        mean[RESTING_HR] = assessment.inputs.profile.resting_hr or assessment.signals.lowest_hr
    per_bpm = {}
    guard = assessment.protocol.guards.get(GuardKind.BORDERLINE)
    if guard and guard.limit and summary.nearby:
        lower, higher = (_numbers(day.variables) for day in summary.nearby)
        per_bpm = {n: (higher[n] - lower[n]) / (2 * guard.limit) for n in lower if n in higher}
    return MeasuredDays(
        start_s=assessment.span.start_s,
        nightly=assessment.protocol.needs_night,
        optical=recording.optical,
        motion=recording.motion is not None,
        resting_hr=round(float(assessment.person.resting_hr), DECIMALS),
        mean=_numbers({**mean}),
        per_bpm=_numbers({**per_bpm}),
        days=days,
    )


def _day(day: Day, assessment: Assessment) -> DayFigures:
    how = day.circumstances
    sound_night = bool(
        day.night
        and how.night_artefact_pct is not None
        and how.night_artefact_pct <= MOST_ARTEFACT_PCT
        and not (day.notes.ill or how.partial_night or is_cut_off(day.night, assessment.span))
    )
    whole = bool(day.night and day.period.hours >= WHOLE_DAY_HOURS and not how.partial_night)
    sound_day = (
        (whole or not assessment.protocol.needs_night)
        and how.artefact_pct <= MOST_ARTEFACT_PCT
        and not day.notes.ill
    )
    awake, activities = _waking(day, assessment)
    evening = evenings.evening_of(day, assessment)
    return DayFigures(
        start_s=day.period.start_s,
        weight=round(assessment.weights[day.number - 1], 2 * DECIMALS),
        sound_night=sound_night,
        sound_day=bool(sound_day),
        ill=day.notes.ill,
        figures=_figures(day, assessment, evening),
        evening=evening,
        awake=awake,
        activities=activities,
    )


def _figures(day: Day, assessment: Assessment, evening: dict[str, bool]) -> dict[str, float]:
    more: Variables = {
        RESTING_HR: _lowest_hr(day.night.period, assessment) if day.night else None,
        "active_min": active_min(day),
        "alcohol_units": day.notes.alcohol_units if ALCOHOL in evening else None,
    }
    return _numbers(unspoiled(day.variables | more, flaws_of(assessment.summary)))


def _numbers(variables: Variables) -> dict[str, float]:
    return {
        name: round(float(value), DECIMALS)
        for name, value in variables.items()
        if value is not None and not isinstance(value, bool) and np.isfinite(value)
    }


def _lowest_hr(night: Period, assessment: Assessment) -> float | None:
    minutes = assessment.timeline.minutes
    rows = minutes.rows(night)
    rates = minutes.hr[rows][minutes.usable[rows]]
    if not rates.size:
        return None
    least = LOWEST_SHARE_OF_LOW_MINUTE * np.quantile(rates, LOW_MINUTE_QUANTILE)
    return float(rates[rates > least].min())


def _waking(day: Day, assessment: Assessment) -> Waking:
    timeline = assessment.timeline
    own = [segment for segment in timeline.segments if segment.period.overlap(day.period)]

    def count() -> Waking:
        asleep = periods_of(SLEEP, own) + ([day.night.period] if day.night else [])
        rows = timeline.rows([day.period], day.period)
        awake = np.setdiff1d(rows, timeline.rows(asleep, day.period), assume_unique=True)
        return _hours(awake, assessment), _activities(day.period, own, awake, assessment)

    return _counted.get(timeline.states, day.number, (day.period, day.night, own), count)


def _activities(
    day: Period, segments: Sequence[Segment], awake: Ints, assessment: Assessment
) -> dict[str, tuple[Hour, ...]]:
    timeline, found = assessment.timeline, {}
    periods: dict[str, list[Period]] = defaultdict(list)
    spelled: dict[str, str] = {}
    for segment in segments:
        for key in _keys(segment):
            periods[spelled.setdefault(key.casefold(), key)].append(segment.period)

    def hours_of(some: Sequence[Period]) -> tuple[Hour, ...]:
        rows = np.intersect1d(timeline.rows(some, day), awake, assume_unique=True)
        return _hours(rows, assessment)

    for key, every in periods.items():
        # A meeting across the cut between two days must not count as two.
        own = [period for period in every if day.holds(period.middle_s) or period.hours > 24]
        beside = hours_of([period for period in every if period not in own])
        hours = {each.hour: Hour(each.hour, 0, 0.0, 0, 0) for each in beside}
        hours |= {each.hour: each for each in hours_of(own)}
        if hours:
            found[key] = tuple(hours.values())
    return found


def _keys(segment: Segment) -> list[str]:
    """Exercise is left out: what passes for stress in it is effort."""
    if segment.context in (SLEEP, EXERCISE, *NOT_MEASURED):
        return []
    keys = [] if segment.context == CALENDAR else [segment.context.lstrip(NAMED) or NAMED]
    if segment.name and segment.name.casefold() != segment.context.casefold():
        keys.append(NAMED + segment.name)
    return keys


def _hours(rows: Ints, assessment: Assessment) -> tuple[Hour, ...]:
    if not rows.size:
        return ()
    clock, timeline = assessment.clock, assessment.timeline
    middles_s = timeline.minutes.start_s + MINUTE_S * (rows + 0.5)
    # Every zone's hours begin on a quarter, so one look at the clock serves each.
    quarters, which = np.unique(middles_s // (HOUR_S / 4), return_inverse=True)
    hour = np.array([clock.local(quarter * HOUR_S / 4).hour for quarter in quarters.tolist()])
    hour, state = hour[which], timeline.states.state[rows]
    stress = state == BodyState.STRESS
    full = np.bincount(hour[stress], timeline.states.intensity[rows][stress], 24).round(1).tolist()
    heard, recovered, stressed = (
        np.bincount(hour[counted], minlength=24).tolist()
        for counted in (state != BodyState.MISSING, state == BodyState.RECOVERY, stress)
    )
    return tuple(
        Hour(h, heard[h], full[h], recovered[h], stressed[h]) for h in np.unique(hour).tolist()
    )
