"""The quick half of the analysis, which runs again after each edit."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.assessment import Assessment, Day, Inputs
from analysis.bad_signal import without
from analysis.beats.rhythm import Kind
from analysis.body_states.classify import classify
from analysis.body_states.resources import resources_curve
from analysis.cautions import cautions, long_losses
from analysis.clock import Period
from analysis.days.contexts import (
    BAD_SIGNAL,
    SLEEP,
    Origin,
    Segment,
    detect_workouts,
    periods_of,
    resolve,
)
from analysis.days.cuts import DayFrame, default_cuts, frame_days
from analysis.days.diary import DayNotes, notes_by_day
from analysis.days.names import DAY, NIGHT
from analysis.days.nights import main_sleeps
from analysis.days.variables import Timeline, day_variables, measure_contexts
from analysis.person.profile import Person, complete
from analysis.protocol.model import Protocol
from analysis.protocol.parsing import default_protocol
from analysis.recording import Recording
from analysis.scoring import mean_day
from analysis.scoring.questionnaire import talking_points
from analysis.scoring.reliability import Circumstances
from analysis.scoring.score import score_day
from analysis.screening.burden import Burden, worst_burden
from analysis.signals import Signals, prepare

SHORTEST_MEASUREMENT_HOURS = 4


def analyse(
    recording: Recording, inputs: Inputs | None = None, protocol: Protocol | None = None
) -> Assessment:
    """Run both halves. To assess one recording several times, `prepare` it once instead."""
    return assess(prepare(recording), inputs or Inputs(), protocol or default_protocol())


def assess(signals: Signals, inputs: Inputs, protocol: Protocol) -> Assessment:
    span, clock = signals.recording.span, signals.recording.clock
    signals = without(signals, tuple(periods_of(BAD_SIGNAL, inputs.segments)))
    person = complete(inputs.profile, signals.lowest_hr, signals.highest_hr)
    timeline = _timeline(signals, person, inputs)
    long_enough = span.hours >= SHORTEST_MEASUREMENT_HOURS
    nights = main_sleeps(timeline.segments, span) if long_enough else []
    cuts_s = default_cuts(span, nights, clock) if inputs.cuts_s is None else inputs.cuts_s
    frames = frame_days(span, cuts_s, nights)
    days = tuple(
        _day(frame, notes, signals, timeline, inputs, protocol)
        for frame, notes in zip(frames, notes_by_day(frames, timeline.segments), strict=True)
    )
    burden = worst_burden(signals, cuts_s)
    if days:
        summary = summarise(days, signals, inputs, protocol, burden)
    else:
        summary = _day(DayFrame(span, None), DayNotes(), signals, timeline, inputs, protocol)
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
        cautions=cautions(signals, inputs, person, days, burden, long_enough=long_enough),
        losses=tuple(long_losses(signals)),
    )


def _timeline(signals: Signals, person: Person, inputs: Inputs) -> Timeline:
    states = classify(signals.minutes, person)
    detected = [Segment(SLEEP, found.period, Origin.DETECTED) for found in signals.detected_sleep]
    detected += detect_workouts(signals.minutes, states)
    segments = resolve([*detected, *inputs.segments], signals.recording.span, inputs.dismissed)
    return Timeline(signals.minutes, states, resources_curve(states), segments)


def _day(
    frame: DayFrame,
    notes: DayNotes,
    signals: Signals,
    timeline: Timeline,
    inputs: Inputs,
    protocol: Protocol,
) -> Day:
    measures = measure_contexts(frame, timeline)
    variables = day_variables(frame, timeline, measures, [v.name for v in protocol.variables])
    rows = signals.minutes.rows(frame.period)
    circumstances = Circumstances(
        artefact_pct=measures[DAY].artefact_pct or 0.0,
        night_artefact_pct=measures[NIGHT].artefact_pct,
        length_hours=frame.period.hours,
        alcohol_units=notes.alcohol_units,
        sex=inputs.profile.sex,
        illness_points=notes.illness_points,
        sdnn_ms=measures[DAY].sdnn_ms,
        irregular_min=signals.rhythm.minutes_of(Kind.IRREGULAR, rows),
        ectopic_min=signals.rhythm.minutes_of(Kind.ECTOPIC, rows),
        mean_hr=measures[DAY].mean_hr,
    )
    score = score_day(variables, circumstances, inputs.answers, protocol)
    return Day(frame.period, frame.night, measures, variables, notes, circumstances, score)


def summarise(
    days: Sequence[Day],
    signals: Signals,
    inputs: Inputs,
    protocol: Protocol,
    burden: Burden | None = None,
) -> Day:
    """Score the mean day of some days."""
    reliabilities = [day.score.reliability.score for day in days]
    weights = mean_day.day_weights(reliabilities)
    variables = mean_day.mean_variables([day.variables for day in days], weights)
    hours = mean_day.clock_hours_covered([day.period for day in days], signals.recording.clock)
    circumstances = mean_day.mean_circumstances(
        [day.circumstances for day in days], reliabilities, hours
    )
    if burden:  # which takes in the remainders too
        circumstances = replace(
            circumstances, irregular_min=burden.irregular_min, ectopic_min=burden.ectopic_min
        )
    score = score_day(variables, circumstances, inputs.answers, protocol)
    period = Period(days[0].period.start_s, days[-1].period.end_s)
    return Day(period, None, {}, variables, DayNotes(), circumstances, score)
