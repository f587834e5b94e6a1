"""The quick half of the analysis, which runs again after each edit."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from analysis.activity.effort import find_effort
from analysis.assessment import Assessment, Day, Inputs
from analysis.bad_signal import without
from analysis.cautions import cautions, long_losses
from analysis.clock import Period
from analysis.days import waking
from analysis.days.contexts import (
    BAD_SIGNAL,
    LONGEST_NAP_HOURS,
    SLEEP,
    Origin,
    Segment,
    detect_workouts,
    periods_of,
    resolve,
)
from analysis.days.cuts import DayFrame, default_cuts, frame_days
from analysis.days.diary import DayNotes, notes_by_day, without_cleared_days
from analysis.days.nights import main_sleeps, other_sleeps
from analysis.days.variables import Timeline
from analysis.last_results import LastResults
from analysis.light import SHORTEST_MEASUREMENT_HOURS
from analysis.person.profile import Person, complete
from analysis.protocol.model import Protocol
from analysis.protocol.parsing import default_protocol
from analysis.recording import Recording
from analysis.scoring import mean_day
from analysis.scoring.days import DayScorer, body_states
from analysis.scoring.questionnaire import talking_points
from analysis.scoring.score import score_day
from analysis.screening.apnoea.finding import screen_apnoea
from analysis.screening.burden import Burden, between_cuts, worst_burden
from analysis.screening.optical import judged_at_rest
from analysis.signals import Signals, prepare

_workouts: LastResults[list[Segment]] = LastResults()


def analyse(
    recording: Recording, inputs: Inputs | None = None, protocol: Protocol | None = None
) -> Assessment:
    """Run both halves. To assess one recording several times, `prepare` it once instead."""
    return assess(prepare(recording), inputs or Inputs(), protocol or default_protocol())


def assess(
    signals: Signals,
    inputs: Inputs,
    protocol: Protocol,
    *,
    trial: bool = False,
    waking_rest: bool = False,
) -> Assessment:
    """A `trial` is quicker. It has the right states and lights, but not the overall reliability.

    `waking_rest` says that the profile's resting heart rate is only a guess from waking hours.
    """
    span, clock = signals.recording.span, signals.recording.clock
    signals = without(signals, tuple(periods_of(BAD_SIGNAL, inputs.segments)))
    person = complete(inputs.profile, signals.lowest_hr, signals.highest_hr)
    timeline = _timeline(signals, person, inputs)
    signals = judged_at_rest(signals, timeline.segments)
    long_enough = span.hours >= SHORTEST_MEASUREMENT_HOURS
    nights = main_sleeps(timeline.segments, span) if long_enough else []
    if protocol.needs_night:
        usual_cuts_s = default_cuts(span, nights, clock)
    else:
        long_enough, off = waking.is_long_enough(span.hours), waking.breaks(signals, nights)
        usual_cuts_s = waking.waking_cuts(span, off)
    cuts_s = usual_cuts_s if inputs.cuts_s is None else inputs.cuts_s
    segments = without_cleared_days(timeline.segments, inputs.dismissed, between_cuts(span, cuts_s))
    effort = find_effort(signals, person, timeline.states, segments, inputs.dismissed)
    timeline = replace(timeline, minutes=signals.minutes, segments=segments, effort=effort)
    if protocol.needs_night:
        frames = frame_days(span, cuts_s, nights, other_sleeps(segments, nights))
    else:
        frames = waking.waking_days(span, cuts_s, off)
        waking_rest = waking_rest or _rests_awake(person, nights)
    disturbed = screen_apnoea(signals, [night.period for night in nights]).disturbed
    scorer = DayScorer(signals, person, timeline, inputs, protocol, trial, waking_rest, disturbed)
    days = _days(scorer, frames)
    burden = worst_burden(signals, cuts_s)
    if days:
        summary = summarise(days, signals, inputs, protocol, burden)
    else:
        summary = scorer.day(DayFrame(span, None), DayNotes())
    return Assessment(
        signals=signals,
        inputs=inputs,
        protocol=protocol,
        person=person,
        timeline=timeline,
        cuts_s=cuts_s,
        days=days,
        summary=summary,
        talking_points=talking_points(inputs.answers, protocol),
        cautions=cautions(
            signals, inputs, person, days, burden, long_enough=long_enough, protocol=protocol
        ),
        losses=tuple(long_losses(signals)),
    )


def _rests_awake(person: Person, nights: Sequence[Segment]) -> bool:
    """Tell whether nothing but waking hours has given the resting heart rate."""
    slept = any(night.period.hours >= LONGEST_NAP_HOURS for night in nights)
    return not (slept or person.borrowed or person.profile.resting_hr)


def _timeline(signals: Signals, person: Person, inputs: Inputs) -> Timeline:
    states, resources = body_states(signals.minutes, person)
    detected = [Segment(SLEEP, sleep.period, Origin.DETECTED) for sleep in signals.detected_sleep]
    detected += _workouts.get(states, 0, None, lambda: detect_workouts(signals.minutes, states))
    segments = resolve([*detected, *inputs.segments], signals.recording.span, inputs.dismissed)
    return Timeline(signals.minutes, states, resources, segments)


def _days(scorer: DayScorer, frames: Sequence[DayFrame]) -> tuple[Day, ...]:
    illness_points = scorer.protocol.reliability.illness_points
    notes = notes_by_day(frames, scorer.timeline.segments, illness_points)
    return tuple(
        replace(scorer.day(frame, notes[index], index + 1), other_sleep=frame.other_sleep)
        for index, frame in enumerate(frames)
    )


def summarise(
    days: Sequence[Day],
    signals: Signals,
    inputs: Inputs,
    protocol: Protocol,
    burden: Burden | None = None,
) -> Day:
    """Score the mean day of some days."""
    if protocol.needs_night:
        hours = mean_day.clock_hours_covered([day.period for day in days], signals.recording.clock)
    else:
        hours = fmean(day.period.hours for day in days)

    def mean_of(days: Sequence[Day], *, borderline: bool = False) -> Day:
        reliabilities = [day.score.reliability.score for day in days]
        weights = mean_day.day_weights(reliabilities)
        variables = mean_day.mean_variables([day.variables for day in days], weights)
        circumstances = replace(
            mean_day.mean_circumstances([day.circumstances for day in days], reliabilities, hours),
            days_reliability=fmean(reliabilities),
            borderline=borderline,
            rates_alone=signals.minutes.rates_alone,
        )
        if burden:  # which takes in the remainders too
            circumstances = replace(
                circumstances, irregular_min=burden.irregular_min, ectopic_min=burden.ectopic_min
            )
        score = score_day(variables, circumstances, inputs.answers, protocol)
        score = mean_day.held_to_middle_day(
            score, [d.score for d in days], protocol, days[0].number
        )
        period = Period(days[0].period.start_s, days[-1].period.end_s)
        return Day(period, None, {}, variables, DayNotes(), circumstances, score)

    summary = mean_of(days)
    sides = range(max(len(day.nearby) for day in days))
    nearby = tuple(mean_of([d.nearby[side] if d.nearby else d for d in days]) for side in sides)
    if any(other.score.light is not summary.score.light for other in nearby):
        summary = mean_of(days, borderline=True)
    return replace(summary, nearby=nearby)
