"""Score the days of a measurement, and try each at a slightly different resting heart rate."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from analysis.arrays import Floats, Ints
from analysis.assessment import Day, Inputs
from analysis.beats.rhythm import RhythmKind
from analysis.body_states.classify import BodyStates, classify
from analysis.body_states.resources import resources_curve
from analysis.clock import Period
from analysis.days.cuts import DayFrame
from analysis.days.diary import DayNotes
from analysis.days.measures import Measures, with_states
from analysis.days.names import DAY, NIGHT
from analysis.days.nights import is_partial
from analysis.days.variables import Timeline, context_rows, day_variables
from analysis.last_results import LastResults, cached_with_source
from analysis.minutes.table import Minutes
from analysis.person.profile import Person, Profile
from analysis.protocol.model import GuardKind, Protocol
from analysis.scoring.reliability import Circumstances
from analysis.scoring.score import score_day
from analysis.signals import Signals


def body_states(
    minutes: Minutes, person: Person, shift_bpm: float = 0
) -> tuple[BodyStates, Floats]:
    """Return the states and the resources curve, at the person's resting rate or one beside it."""
    body = replace(person, profile=Profile(sex=person.profile.sex), notes=(), borrowed=None)
    return _body_states(minutes, replace(body, resting_hr=person.resting_hr + shift_bpm))


@cached_with_source(16)  # most edits leave the person as they were
def _body_states(minutes: Minutes, person: Person) -> tuple[BodyStates, Floats]:
    states = classify(minutes, person)
    return states, resources_curve(states)


_scored: LastResults[Day] = LastResults()


@dataclass(frozen=True)
class DayScorer:
    """A `trial` gives its days no `nearby` ones, which only the mean day's reliability needs."""

    signals: Signals
    person: Person
    timeline: Timeline
    inputs: Inputs
    protocol: Protocol
    trial: bool = False
    waking_rest: bool = False
    apnoea_nights: tuple[Period, ...] = ()

    def day(self, frame: DayFrame, notes: DayNotes, number: int = 0) -> Day:
        own = tuple(
            s
            for s in self.timeline.segments
            if s.period.start_s <= frame.period.end_s and s.period.end_s >= frame.period.start_s
        )
        basis = (
            frame,
            notes,
            own,
            self.person,
            self.inputs.answers,
            self.protocol,
            self.trial,
            self.waking_rest,
            self._has_apnoea(frame),
        )

        def score() -> Day:
            alone = replace(self, timeline=replace(self.timeline, segments=own))
            return alone._day(frame, notes, number)

        return _scored.get(self.signals, number, basis, score)

    def _has_apnoea(self, frame: DayFrame) -> bool:
        return bool(frame.night and frame.night.period in self.apnoea_nights)

    def _day(self, frame: DayFrame, notes: DayNotes, number: int) -> Day:
        rows = context_rows(frame, self.timeline)
        measures = {name: self.timeline.measure(each) for name, each in rows.items()}
        circumstances = self._circumstances(frame, notes, measures)
        if not self.protocol.needs_night:
            circumstances = replace(circumstances, waking_rest=self.waking_rest, no_day=not number)

        def at(shift_bpm: float) -> Day:
            timeline, shifted = self._shifted(shift_bpm, rows, measures)
            names = [variable.name for variable in self.protocol.variables]
            variables = day_variables(frame, timeline, shifted, names)
            score = score_day(variables, circumstances, self.inputs.answers, self.protocol)
            return Day(
                frame.period, frame.night, shifted, variables, notes, circumstances, score, number
            )

        guard = self.protocol.guards.get(GuardKind.BORDERLINE)
        if guard is None or not (frame.night if self.protocol.needs_night else number):
            return at(0)
        if self.trial:
            return replace(self._guarded(at(0), at(-guard.limit), at(guard.limit)), nearby=())
        # The days beside this one need their own neighbours, which decide their weight in a mean.
        trials = [at(step * guard.limit) for step in (-2, -1, 0, 1, 2)]
        lower, higher = (self._guarded(trials[i], trials[i - 1], trials[i + 1]) for i in (1, 3))
        return self._guarded(trials[2], lower, higher)

    def _guarded(self, day: Day, *nearby: Day) -> Day:
        """Score a day again as borderline, if a resting rate beside its own gives another light."""
        if all(other.score.light is day.score.light for other in nearby):
            return replace(day, nearby=nearby)
        circumstances = replace(day.circumstances, borderline=True)
        score = score_day(day.variables, circumstances, self.inputs.answers, self.protocol)
        return replace(day, circumstances=circumstances, score=score, nearby=nearby)

    def _shifted(
        self, shift_bpm: float, rows: Mapping[str, Ints], measures: Mapping[str, Measures]
    ) -> tuple[Timeline, Mapping[str, Measures]]:
        if not shift_bpm:
            return self.timeline, measures
        states, resources = body_states(self.timeline.minutes, self.person, shift_bpm)
        return (
            replace(self.timeline, states=states, resources=resources),
            {name: with_states(measures[name], each, states) for name, each in rows.items()},
        )

    def _circumstances(
        self, frame: DayFrame, notes: DayNotes, measures: Mapping[str, Measures]
    ) -> Circumstances:
        signals, night = self.signals, frame.night
        rows = signals.minutes.rows(frame.period)
        guard = self.protocol.guards.get(GuardKind.PARTIAL_NIGHT)
        return Circumstances(
            artefact_pct=measures[DAY].artefact_pct or 0.0,
            night_artefact_pct=measures[NIGHT].artefact_pct,
            length_hours=frame.period.hours,
            alcohol_units=notes.alcohol_units,
            sex=self.inputs.profile.sex,
            illness_points=notes.illness_points,
            sdnn_ms=measures[DAY].sdnn_ms,
            irregular_min=signals.rhythm.minutes_of(RhythmKind.IRREGULAR, rows),
            ectopic_min=signals.rhythm.minutes_of(RhythmKind.ECTOPIC, rows),
            mean_hr=measures[DAY].mean_hr,
            apnoea=self._has_apnoea(frame),
            rates_alone=signals.minutes.rates_alone,
            partial_night=bool(
                guard
                and night
                and night.period.hours <= guard.limit
                and is_partial(
                    night, signals.recording.span, signals.minutes, signals.rhythm.readable
                )
            ),
        )
