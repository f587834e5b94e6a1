from dataclasses import replace

import numpy as np
import pytest

from analysis.body_states.classify import BodyState, classify
from analysis.body_states.resources import resources_curve
from analysis.person.profile import Profile, complete
from analysis.signals import prepare
from tests.builders import recording_of, sinus

PERSON = complete(Profile(resting_hr=50, max_hr=180, age=40, sex="male"), 50, None)


def states_of(*blocks, motion=np.nan):
    """Classify blocks of (minutes, heart rate, swing)."""
    minutes = prepare(recording_of(np.concatenate([sinus(*block) for block in blocks]))).minutes
    return classify(replace(minutes, motion=np.full(len(minutes), motion)), PERSON)


@pytest.mark.parametrize(
    ("hr", "motion", "state"),
    [
        (54, np.nan, BodyState.RECOVERY),
        (78, np.nan, BodyState.STRESS),
        (100, np.nan, BodyState.LIGHT_ACTIVITY),
        (110, np.nan, BodyState.EXERCISE),
        (110, 0.05, BodyState.STRESS),
        (150, 0.05, BodyState.EXERCISE),
        (90, 1.0, BodyState.LIGHT_ACTIVITY),
        (75, 1.0, BodyState.OTHER),
    ],
)
def test_state_follows_rate_and_motion(hr, motion, state):
    assert states_of((10, hr, 10), motion=motion).state[5] == state


def test_at_the_same_rate_hrv_decides():
    state = states_of((20, 61, 40), (40, 61, 20), (20, 61, 10)).state
    assert (state[10], state[70]) == (BodyState.RECOVERY, BodyState.STRESS)


def test_the_time_after_exercise_is_no_stress():
    state = states_of((40, 140, 4), (60, 80, 10)).state
    assert (state[50], state[80]) == (BodyState.OTHER, BodyState.STRESS)


def test_a_brief_rise_is_no_stress_but_a_held_one_is():
    state = states_of((10, 54, 20), (1, 72, 10), (10, 54, 20), (5, 72, 10), (5, 54, 20)).state
    assert (state[10], state[23]) == (BodyState.OTHER, BodyState.STRESS)


def test_resources_rise_in_recovery_and_fall_in_stress_and_exercise():
    states = states_of((30, 52, 20), (30, 80, 10), (30, 150, 3))
    curve = resources_curve(states)
    assert 0 < curve[29] > curve[59] > curve[89]
    assert 1 < states.kcal[15] < 1.4
    assert 8 < states.kcal[75] < 13
