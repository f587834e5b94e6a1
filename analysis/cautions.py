"""What the coach should know before trusting an assessment."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.arrays import runs
from analysis.assessment import Day, Inputs
from analysis.beats.rhythm import RhythmKind
from analysis.body_states.load import RACING_BPM, races
from analysis.clock import Clock
from analysis.days.contexts import Origin
from analysis.days.nights import is_partial
from analysis.person.profile import Person
from analysis.scoring.matrix import has_usable_night
from analysis.screening.burden import Burden
from analysis.screening.vocabulary import understand
from analysis.signals import Signals

LONG_LOSS_MIN = 60
MOST_LOSSES_LISTED = 5
NOTABLE_LOST_BEATS_PCT = 5
# Detected sleep of this length outside a stated night may be a slip in the diary.
NOTABLE_UNSTATED_HOURS = 2


def cautions(
    signals: Signals,
    inputs: Inputs,
    person: Person,
    days: Sequence[Day],
    burden: Burden,
    *,
    long_enough: bool,
) -> tuple[str, ...]:
    recording = signals.recording
    found = [*recording.warnings, *person.notes]
    if not long_enough:
        found.append(
            f"The recording lasts {60 * recording.span.hours:.0f} minutes, too short to score: "
            "that takes 4 hours with a night in them. It gets curves and HRV only."
        )
    elif not days:
        found.append("No night was found, so no day is scored. Give the sleep times in the diary.")
    if inputs.profile.resting_hr is None and not any(day.night for day in days):
        found.append(
            f"Without a night, the resting heart rate ({person.resting_hr:.0f} bpm) is probably "
            "too high, and recovery is overstated. Enter it if it is known."
        )
    if recording.motion is not None and np.isnan(signals.minutes.motion).all():
        found.append("The motion data shows no movement within the recording, and was not used.")
    if recording.optical:
        found.append("The beats are from an optical sensor, so HRV is less exact than by ECG.")
    if (lost_pct := signals.minutes.lost_beats_pct() or 0) >= NOTABLE_LOST_BEATS_PCT:
        found.append(
            f"{lost_pct:.0f} % of the beats are missing, in short gaps within minutes that are "
            "otherwise usable. The artefact share does not count these lost beats."
        )
    found += _about_the_heart(signals, burden)
    found += understand(inputs.profile).warnings
    return (*found, *_about_nights(signals, days), *_about_diary(signals, inputs))


def _when(clock: Clock, instant_s: float) -> str:
    return f"{clock.local(instant_s):%a %d %b %H:%M}"


def _about_the_heart(signals: Signals, burden: Burden) -> Iterator[str]:
    for notable, kind, what in (
        (burden.irregular, RhythmKind.IRREGULAR, "The rhythm was irregular"),
        (burden.ectopic, RhythmKind.ECTOPIC, "Ectopic beats were frequent"),
    ):
        if notable:
            yield (
                f"{what} for {signals.rhythm.minutes_of(kind)} minutes. That time gives no "
                "recovery or HRV, and counts as missing. An ECG can tell what it is."
            )
    if races(signals.minutes.hr):
        yield (
            f"The heart rate was over {RACING_BPM} bpm most of the time and never came down to "
            "rest, so it is not taken for exercise unless motion shows some."
        )


def _about_nights(signals: Signals, days: Sequence[Day]) -> Iterator[str]:
    span, clock = signals.recording.span, signals.recording.clock
    for number, day in enumerate(days, start=1):
        if day.night is None:
            yield f"Day {number}: no night was found. Give the sleep times in the diary."
        elif not has_usable_night(day.variables):
            yield f"Day {number}: less than half of the night has a usable signal."
        elif is_partial(day.night, span, signals.minutes, signals.rhythm.readable):
            yield (
                f"Day {number}: the night reaches the edge of the recording or of a gap in it, so "
                "the client may have slept longer than is shown."
            )
        elif day.night.origin is Origin.DIARY:
            stated = day.night.period
            for detected in (sleep.period for sleep in signals.detected_sleep):
                both = detected.overlap(stated)
                if both and detected.hours - both.hours >= NOTABLE_UNSTATED_HOURS:
                    yield (
                        f"Day {number}: the diary's night lasts {stated.hours:.1f} h, but the "
                        f"heart looks asleep for {detected.hours:.1f} h from "
                        f"{_when(clock, detected.start_s)}. The diary's times stand; check them."
                    )


def long_losses(signals: Signals) -> Iterator[str]:
    minutes, clock = signals.minutes, signals.recording.clock
    starts, stops = runs(~signals.rhythm.readable)
    long = np.flatnonzero(stops - starts >= LONG_LOSS_MIN)
    for index in long[:MOST_LOSSES_LISTED]:
        lost = minutes.period(starts[index], stops[index])
        yield (
            f"No usable signal for {lost.hours:.1f} h from {_when(clock, lost.start_s)}. "
            "That time counts as missing."
        )
    if len(long) > MOST_LOSSES_LISTED:
        yield f"{len(long) - MOST_LOSSES_LISTED} more stretches of an hour or longer are missing."


def _about_diary(signals: Signals, inputs: Inputs) -> Iterator[str]:
    span, clock = signals.recording.span, signals.recording.clock
    outside = [
        segment.period.start_s
        for segment in inputs.segments
        if segment.period.end_s < span.start_s or segment.period.start_s > span.end_s
    ]
    if outside:
        yield (
            f"Diary entries outside the recording: {len(outside)}, the first at "
            f"{clock.local(min(outside)):%Y-%m-%d %H:%M}. Check their dates."
        )
