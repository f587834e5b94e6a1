"""The variables of a day, which a protocol scores."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.activity.effort import Effort
from analysis.arrays import Codes, Floats, Ints, running_sum
from analysis.body_states.classify import BodyState, BodyStates
from analysis.clock import Period
from analysis.days.contexts import (
    LEISURE,
    NOT_MEASURED,
    SLEEP,
    SLEEP_QUALITY,
    WAKING,
    WORK,
    Segment,
    periods_of,
)
from analysis.days.cuts import DayFrame
from analysis.days.measures import UNMEASURED, Measures, measure
from analysis.days.names import AWAKE, DAY, NIGHT, Variables, split_measure
from analysis.minutes.table import Minutes

# With less signal than this, what was measured of a period does not stand for it.
LEAST_USABLE_SHARE = 0.5
LEAST_AWAKE_HOURS = 1.0
RECOVERY_BEGINS_MIN = 3
# These count minutes of a body state themselves, and would be 0 where no recovery can be seen.
FROM_THE_STATES = (
    "first_hour_recovery_min",
    "minutes_to_recovery",
    "resources_restored",
    "unidentified_hours",
)


@dataclass(frozen=True, eq=False)
class Timeline:
    """The whole measurement, minute by minute, with its contexts."""

    minutes: Minutes
    states: BodyStates
    resources: Floats
    segments: tuple[Segment, ...]
    effort: Effort | None = None

    def rows(self, periods: Sequence[Period], within: Period) -> Ints:
        parts = [self.minutes.rows(part) for p in periods if (part := p.overlap(within))]
        rows = [np.arange(part.start, part.stop) for part in parts]
        if len(rows) == 1:
            return rows[0]
        return np.unique(np.concatenate(rows)) if rows else np.zeros(0, dtype=np.int64)

    def measure(self, rows: Ints) -> Measures:
        return measure(rows, self.minutes, self.states, self.effort)


def measure_contexts(frame: DayFrame, timeline: Timeline) -> dict[str, Measures]:
    """Measure the day, its night, the time outside the night, and each context in it."""
    rows = context_rows(frame, timeline)
    return {name: timeline.measure(each) for name, each in rows.items()}


def context_rows(frame: DayFrame, timeline: Timeline) -> dict[str, Ints]:
    day = frame.period
    names = dict.fromkeys(s.context for s in timeline.segments if s.context not in NOT_MEASURED)
    rows = {name: timeline.rows(periods_of(name, timeline.segments), day) for name in names}
    rows = {name: each for name, each in rows.items() if each.size}
    rows[DAY] = timeline.rows([day], day)
    rows[NIGHT] = timeline.rows([frame.night.period] if frame.night else [], day)
    rows[AWAKE] = np.setdiff1d(rows[DAY], rows[NIGHT], assume_unique=True)
    for name in rows.keys() & WAKING:
        rows[name] = np.setdiff1d(rows[name], rows[NIGHT], assume_unique=True)
    if WORK in rows and LEISURE not in rows:
        rows[LEISURE] = np.setdiff1d(
            rows[AWAKE], np.append(rows[WORK], rows.get(SLEEP, rows[WORK]))
        )
    return rows


def day_variables(
    frame: DayFrame, timeline: Timeline, measures: Mapping[str, Measures], extra: Sequence[str]
) -> Variables:
    """Return the standard variables, and those of `extra` that are a measure of a context."""
    day, awake = measures[DAY], measures[AWAKE]
    if (awake.hours or 0) * awake.usable_share < LEAST_AWAKE_HOURS:
        awake = UNMEASURED
    night_usable = measures[NIGHT].usable_share >= LEAST_USABLE_SHARE
    night = measures[NIGHT] if night_usable else UNMEASURED
    in_bed = timeline.rows(
        [frame.night.period] if frame.night and night_usable else [], frame.period
    )
    night_states = timeline.states.state[in_bed]
    whole = timeline.minutes.rows(frame.period)
    at_start = timeline.resources[whole.start - 1] if whole.start else 0.0
    measured = day.usable_share > 0
    variables: Variables = {
        "night_stress_balance": night.stress_balance,
        "night_rmssd_ms": night.rmssd_ms,
        "sleep_hours": frame.night.period.hours if frame.night else None,
        "awake_recovery_min": awake.recovery_min,
        "night_rmssd_above_day": _exceeds(night.rmssd_ms, awake.rmssd_ms),
        "exercise_hours": None if day.exercise_min is None else day.exercise_min / 60,
        "sleep_recovery_pct": night.recovery_pct,
        "first_hour_recovery_min": _first_hour_recovery_min(frame, timeline, in_bed),
        "day_recovery_pct": day.recovery_pct,
        "day_stress_pct": day.stress_pct,
        "resources_restored": bool(timeline.resources[whole.stop - 1] >= at_start)
        if measured
        else None,
        "unidentified_hours": ((day.other_min or 0) + (day.missing_min or 0)) / 60,
        "awake_stress_balance": awake.stress_balance,
        "awake_rmssd_ms": awake.rmssd_ms,
        "work_recovery_min": measures.get(WORK, UNMEASURED).recovery_min,
        "leisure_recovery_min": measures.get(LEISURE, UNMEASURED).recovery_min,
        "minutes_to_recovery": _minutes_to_recovery(night_states),
        "sleep_quality": _sleep_quality(frame, timeline),
        "moderate_min": day.moderate_min,
        "vigorous_min": day.vigorous_min,
        "guideline_min": day.guideline_min,
    }
    if timeline.minutes.rates_alone:
        variables |= dict.fromkeys(FROM_THE_STATES)
    for name in extra:
        if parts := split_measure(name):
            variables[name] = getattr(measures.get(parts[1], UNMEASURED), parts[0])
    return variables


def _sleep_quality(frame: DayFrame, timeline: Timeline) -> float | None:
    """Return the rating of the highest authority: one noted by itself, or the night's own."""
    rated = [
        segment
        for segment in timeline.segments
        if segment.context == SLEEP_QUALITY and frame.period.holds(segment.period.middle_s)
    ]
    if rated:
        return max(rated, key=lambda segment: segment.origin).amount
    return frame.night.amount if frame.night else None


def _exceeds(value: float | None, other: float | None) -> bool | None:
    return None if value is None or other is None else value > other


def _first_hour_recovery_min(frame: DayFrame, timeline: Timeline, in_bed: Ints) -> float | None:
    if not frame.night or not in_bed.size:
        return None
    start_s = frame.night.period.start_s
    first_hour = timeline.rows([Period(start_s, start_s + 3600)], frame.night.period)
    states = timeline.states.state[first_hour]
    if (states != BodyState.MISSING).sum() < 60 * LEAST_USABLE_SHARE:
        return None
    return float((states == BodyState.RECOVERY).sum())


def _minutes_to_recovery(night_states: Codes) -> float | None:
    """Return the wait for the first few minutes of recovery in a row; the whole night if none."""
    if not night_states.size:
        return None
    ahead = running_sum(night_states == BodyState.RECOVERY, 0, RECOVERY_BEGINS_MIN - 1)
    begins = np.flatnonzero(ahead == RECOVERY_BEGINS_MIN)
    waited = night_states[: begins[0]] if begins.size else night_states
    if (waited == BodyState.MISSING).sum() > LEAST_USABLE_SHARE * len(waited):
        return None
    return float(len(waited))
