"""Each minute's activity, energy and breathing, once sleep and the diary have had their say."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.activity.zones import bouts, zones_of
from analysis.arrays import Bools, Codes, Floats, running_sum
from analysis.beats.rhythm import Rhythm, RhythmKind
from analysis.body_states import load
from analysis.body_states.classify import BodyState, BodyStates
from analysis.days.contexts import EXERCISE, SLEEP, Dismissal, Origin, Segment
from analysis.last_results import cached_with_source
from analysis.minutes.breathing import confirmed
from analysis.minutes.table import Minutes
from analysis.person.profile import Person
from analysis.signals import Signals

# Fast fibrillation has stretches that pass for regular, and flutter comes and goes with it.
BESIDE_IRREGULAR_MIN = 30
# The markers of sleep are not so exact that they could overrule the first minutes of a run.
SLEEP_EDGE_MIN = 5
# From this share of the reserve, what looks like stress may be a warm-up or a walk.
REST_ENDS = load.BEGIN_MOVING[0]


@dataclass(frozen=True, eq=False)
class Effort:
    """A value for each minute.

    Attributes:
        zone: `Zone.LIGHT` wherever a minute does not count as activity, whatever its rate.
        doubtful: Whether the rate may be that of an arrhythmia or of sleep, and so shows no work.
        kcal: The resting rate where there is no signal.
        breaths_per_min: NaN except in sleep and at rest.
    """

    zone: Codes
    doubtful: Bools
    kcal: Floats
    breaths_per_min: Floats


def find_effort(
    signals: Signals,
    person: Person,
    states: BodyStates,
    segments: Sequence[Segment],
    dismissed: Sequence[Dismissal] = (),
) -> Effort:
    minutes = signals.minutes
    heart = _from_the_heart(minutes, signals.rhythm, states, person)
    asleep, workout, stated, denied = np.zeros((4, len(minutes)), dtype=bool)
    for segment in segments:
        if segment.context == SLEEP:
            rows, edge = minutes.rows(segment.period), SLEEP_EDGE_MIN
            asleep[rows.start + edge : max(rows.stop - edge, 0)] = True
        elif segment.context == EXERCISE:
            rows = minutes.rows(segment.period)
            workout[rows] = True
            stated[rows] |= segment.origin > Origin.DETECTED
    for mark in dismissed:
        if mark.context == EXERCISE:
            denied[minutes.rows(mark.period)] = True
    doubtful = (heart.beside_irregular | asleep) & ~stated
    counts = (stated | heart.moving | (heart.bouts & ~denied)) & ~doubtful
    at_rest = (heart.at_rest | (asleep & heart.unsettled)) & ~workout
    return Effort(
        heart.zone * counts, doubtful, heart.kcal, np.where(at_rest, heart.breaths_per_min, np.nan)
    )


@dataclass(frozen=True, eq=False)
class _Heart:
    """All that no period changes."""

    zone: Codes
    bouts: Bools
    moving: Bools
    beside_irregular: Bools
    at_rest: Bools
    unsettled: Bools
    kcal: Floats
    breaths_per_min: Floats


@cached_with_source(4)  # a drag leaves all of these as they were
def _from_the_heart(minutes: Minutes, rhythm: Rhythm, states: BodyStates, person: Person) -> _Heart:
    state = states.state
    reserve = load.reserve_share(np.where(minutes.usable, minutes.hr, np.nan), person)
    zone = zones_of(reserve)
    moving = minutes.motion >= load.MOVING_MOTION
    irregular = rhythm.kind == RhythmKind.IRREGULAR
    beside = running_sum(irregular, BESIDE_IRREGULAR_MIN, BESIDE_IRREGULAR_MIN) > 0
    return _Heart(
        zone=zone,
        bouts=bouts(zone, minutes),
        moving=moving,
        beside_irregular=beside & ~moving,
        at_rest=np.isin(state, (BodyState.RECOVERY, BodyState.STRESS)) & (reserve < REST_ENDS),
        unsettled=state == BodyState.OTHER,
        kcal=np.where(minutes.usable, states.kcal, person.resting_kcal_per_min),
        breaths_per_min=confirmed(minutes.breaths_per_min),
    )
