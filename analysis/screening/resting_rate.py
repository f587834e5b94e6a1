"""Bradycardia and tachycardia at rest, after the method of PCT/EP2017/060326."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import partial

import numpy as np

from analysis.arrays import Bools, Floats, running_sum
from analysis.assessment import Assessment
from analysis.body_states.classify import BodyState
from analysis.body_states.load import races
from analysis.clock import DAY_S, HOUR_S, Period
from analysis.days.contexts import ALCOHOL, ILLNESS, WORK, periods_of
from analysis.days.cuts import NIGHTLESS_DAY_HOURS
from analysis.last_results import LastResults
from analysis.messages import Message, message
from analysis.protocol.model import RateLimits
from analysis.protocol.parsing import STRESS
from analysis.screening.burden import between_cuts
from analysis.screening.modes import SMALLEST_MODE_MIN, Histogram, histogram
from analysis.screening.origin import HELD_MIN, Evidence, Judgement, judge_fast, judge_slow
from analysis.screening.rest import Rest, during, find_rest

ALCOHOL_ACTS_S = 8 * HOUR_S
PEAK_MIN = 3
# This close to sleep, a still body with a slow heart may well be dozing.
DROWSY_MIN = 60
ROUND_THE_CLOCK_HOURS = 20


class RestBasis(StrEnum):
    """How rest was told from other time."""

    MOTION = message("rest.motion")
    SLEEP_AND_DIARY = message("rest.sleep_and_diary")
    FAST_THROUGHOUT = message("rest.fast_throughout")
    SLOW_THROUGHOUT = message("rest.slow_throughout")

    @property
    def message(self) -> Message:
        return message(f"rest.{self.name.lower()}")


@dataclass(frozen=True)
class RateFinding:
    minutes: int
    evidence: Evidence
    judgement: Judgement


@dataclass(frozen=True, eq=False)
class RestingRate:
    """The screen of the heart rate at rest.

    Attributes:
        resting: For each minute, whether it is in the histograms.
    """

    limits: RateLimits
    resting: Bools
    basis: RestBasis
    whole: Histogram
    days: tuple[tuple[Period, Histogram], ...]
    bradycardia: RateFinding | None
    tachycardia: RateFinding | None

    @property
    def enough_data(self) -> bool:
        return bool(self.whole.modes)


_counted: LastResults[Histogram] = LastResults()


def screen_resting_rate(assessment: Assessment) -> RestingRate:
    minutes, hr = assessment.timeline.minutes, assessment.signals.rhythm.hr
    limits, rest = assessment.protocol.rate_limits, find_rest(assessment)
    resting, basis = _resting(hr, rest, limits, _of_workouts_alone(assessment))
    whole = histogram(hr[resting], limits, max(round(assessment.span.hours / 24), 1))
    slow, fast = _in_modes(whole, hr, limits)
    days = []
    for number, period in enumerate(between_cuts(assessment.span, assessment.cuts_s)):
        rows = minutes.rows(period)
        rates = hr[rows][resting[rows]]
        count = partial(histogram, rates, limits)
        today = _counted.get(minutes, number, (rates.tobytes(), limits), count)
        days.append((period, today))
        slow_today, fast_today = _in_modes(today, hr[rows], limits)
        slow[rows] |= slow_today
        fast[rows] |= fast_today
    return RestingRate(
        limits=limits,
        resting=resting,
        basis=basis,
        whole=whole,
        days=tuple(days),
        bradycardia=_slow(assessment, slow & resting, rest, resting),
        tachycardia=None
        if basis is RestBasis.SLOW_THROUGHOUT
        else _fast(assessment, fast & resting, rest),
    )


def _in_modes(rates: Histogram, hr: Floats, limits: RateLimits) -> tuple[Bools, Bools]:
    """Return the minutes that are past a limit, and in a mode that is."""
    slow, fast = np.zeros((2, len(hr)), dtype=bool)
    for mode in rates.modes:
        inside = (hr >= mode.from_bpm) & (hr < mode.to_bpm)
        slow |= mode.slow & inside & (hr < limits.slow_bpm)
        fast |= mode.fast & inside & (hr > limits.fast_bpm)
    return slow, fast


def _of_workouts_alone(assessment: Assessment) -> bool:
    """A sports watch is often worn only to train. Fast all that time is not fast throughout."""
    minutes = assessment.signals.minutes
    hours = np.unique(minutes.starts_s[minutes.usable] % DAY_S // HOUR_S)
    return assessment.rates_alone and len(hours) < ROUND_THE_CLOCK_HOURS


def _resting(hr: Floats, rest: Rest, limits: RateLimits, training: bool) -> tuple[Bools, RestBasis]:
    inactive = ~rest.active & ~np.isnan(hr)
    known, unknown = inactive & rest.resting, inactive & ~rest.resting & ~rest.has_motion
    if unknown.any() and not training and races(hr[inactive], limits.fast_bpm):
        return known | unknown, RestBasis.FAST_THROUGHOUT
    if known.sum() < SMALLEST_MODE_MIN and _mostly(hr[unknown] < limits.slow_bpm, limits):
        return known | unknown, RestBasis.SLOW_THROUGHOUT
    return known, RestBasis.MOTION if rest.has_motion.any() else RestBasis.SLEEP_AND_DIARY


def _slow(assessment: Assessment, in_mode: Bools, rest: Rest, resting: Bools) -> RateFinding | None:
    if not in_mode.any():
        return None
    hr, limits = assessment.signals.rhythm.hr, assessment.protocol.rate_limits
    awake = ~np.isnan(hr) & (running_sum(rest.asleep, DROWSY_MIN, DROWSY_MIN) == 0)
    # A shorter recording in which no sleep was found may have been all sleep.
    awake &= rest.asleep.any() or assessment.span.hours >= NIGHTLESS_DAY_HOURS
    slow = hr < limits.slow_bpm
    evidence = Evidence(
        median_bpm=float(np.median(hr[in_mode])),
        held_bpm=_held_bpm(hr[in_mode]),
        limit_bpm=limits.slow_bpm,
        asleep_min=int((in_mode & rest.asleep).sum()),
        awake_min=int((in_mode & ~rest.asleep).sum()),
        usual_awake=_mostly(slow[awake & resting], limits) or _mostly(slow[awake], limits),
    )
    return RateFinding(
        int(in_mode.sum()), evidence, judge_slow(evidence, assessment.inputs.profile)
    )


def _mostly(slow: Bools, limits: RateLimits) -> bool:
    return bool(slow.sum() >= HELD_MIN and 100 * slow.mean() > limits.share_pct)


def _fast(assessment: Assessment, in_mode: Bools, rest: Rest) -> RateFinding | None:
    if not in_mode.any():
        return None
    hr, timeline = assessment.signals.rhythm.hr, assessment.timeline
    limit_bpm = assessment.protocol.rate_limits.fast_bpm

    def mostly(chosen: Bools) -> bool:
        return bool(chosen[in_mode].mean() > 0.5)

    at_work = during(periods_of(WORK, timeline.segments), timeline.minutes)
    stressed = mostly(at_work & (timeline.states.state == BodyState.STRESS))
    evidence = Evidence(
        median_bpm=float(np.median(hr[in_mode])),
        held_bpm=_held_bpm(hr[in_mode]),
        limit_bpm=limit_bpm,
        asleep_min=int((in_mode & rest.asleep).sum()),
        awake_min=int((in_mode & ~rest.asleep).sum()),
        all_day=races(hr[~rest.active], limit_bpm),
        under_stress=stressed or _feels_stressed(assessment),
        after_alcohol=mostly(during(_acting(assessment, ALCOHOL), timeline.minutes)),
        while_ill=mostly(during(_acting(assessment, ILLNESS), timeline.minutes)),
    )
    return RateFinding(
        int(in_mode.sum()), evidence, judge_fast(evidence, assessment.inputs.profile)
    )


def _held_bpm(hr: Floats) -> float:
    return float(np.sort(hr)[-PEAK_MIN:][0])


def _acting(assessment: Assessment, context: str) -> Iterator[Period]:
    """An illness that the diary notes at one instant lasts for a day around it."""
    for segment in assessment.timeline.segments:
        if segment.context != context:
            continue
        period = segment.period
        if context == ILLNESS:
            around_s = 0 if period.hours else DAY_S / 2
            yield Period(period.start_s - around_s, period.end_s + around_s)
        elif segment.amount:
            yield Period(period.start_s, period.end_s + ALCOHOL_ACTS_S)


def _feels_stressed(assessment: Assessment) -> bool:
    """Go by the recommendation, so that the statement may be worded either way round."""
    statements = assessment.protocol.statements
    return any(statements[number - 1].topic == STRESS for number in assessment.talking_points)
