"""Whether a state survives small errors in the resting heart rate and the sleep markers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from weakref import WeakKeyDictionary

from analysis.assessment import Assessment, Inputs
from analysis.clock import MINUTE_S, Period
from analysis.days.contexts import BAD_SIGNAL, LONGEST_SLEEP_HOURS, SLEEP, Origin
from analysis.editing.periods import added, cleared
from analysis.person.profile import LIMITS, SMALLEST_RESERVE_BPM
from analysis.pipeline import assess
from analysis.protocol.model import State
from analysis.scoring.score import Score
from analysis.stopping import stop_if_unwanted

RESTING_SHIFT_BPM = 2
MARKER_SHIFT_MIN = 15


@dataclass(frozen=True)
class Stability:
    """Of `trials` rescorings, how many kept the state, and how many gave which other one.

    Attributes:
        other_lights: How many gave another light, with the guards.
    """

    trials: int
    held: int
    otherwise: tuple[tuple[int, int], ...]
    other_lights: int = 0


# The lights' panel, Why and each preview of a report all ask about the same assessment.
_tried: WeakKeyDictionary[Assessment, tuple[Stability, ...]] = WeakKeyDictionary()


def stability(assessment: Assessment) -> tuple[Stability, ...]:
    """Return one for each day and, last, one for the summary."""
    if assessment not in _tried:
        _tried[assessment] = _try_all_combinations(assessment)
    return _tried[assessment]


def _try_all_combinations(assessment: Assessment) -> tuple[Stability, ...]:
    days = (*assessment.days, assessment.summary)
    trials: list[list[Score | None]] = []
    markers = (-1, 0, 1) if assessment.protocol.needs_night else (0,)
    guessed = assessment.summary.circumstances.waking_rest
    for signs in product((-1, 0, 1), markers, markers):
        stop_if_unwanted()
        if any(signs):
            inputs = _shifted(assessment, *signs)
            trial = assess(
                assessment.signals, inputs, assessment.protocol, trial=True, waking_rest=guessed
            )
            scores = {day.period: day.score for day in trial.days}
            trials.append(
                [*(scores.get(day.period) for day in assessment.days), trial.summary.score]
            )
    return tuple(
        _tally(day.score, scores, assessment.protocol.unidentified)
        for day, scores in zip(days, zip(*trials, strict=True), strict=True)
    )


def _tally(own: Score, trials: Sequence[Score | None], unidentified: State) -> Stability:
    """A trial in which the day is no longer scored counts as unidentified."""
    states = Counter(trial.state.number if trial else unidentified.number for trial in trials)
    lights = sum((trial or unidentified).light is not own.light for trial in trials)
    return Stability(
        len(trials), states.pop(own.state.number, 0), tuple(states.most_common()), lights
    )


def _shifted(assessment: Assessment, resting: int, bedtime: int, waking: int) -> Inputs:
    person, inputs = assessment.person, assessment.inputs
    _, lowest, highest, _ = LIMITS["resting_hr"]
    highest = min(highest, int(person.max_hr - SMALLEST_RESERVE_BPM))
    resting_hr = max(min(person.resting_hr + resting * RESTING_SHIFT_BPM, highest), lowest)
    inputs = replace(
        inputs,
        profile=replace(inputs.profile, resting_hr=resting_hr),
        cuts_s=assessment.cuts_s,
        # The assessment's signals already lack the bad stretches.
        segments=tuple(s for s in inputs.segments if s.context != BAD_SIGNAL),
    )
    shift_s = MARKER_SHIFT_MIN * MINUTE_S
    for night in (day.night for day in assessment.days if day.night):
        was = night.period
        period = Period(was.start_s + bedtime * shift_s, was.end_s + waking * shift_s)
        if period.hours <= LONGEST_SLEEP_HOURS:
            moved = replace(night, period=period, origin=Origin.MANUAL)
            inputs = added(cleared(inputs, SLEEP, was), moved)
    return inputs
