"""The sleep markers. Simulated days show plumbing, never accuracy."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.assessment import Inputs
from analysis.clock import Clock
from analysis.days.contexts import SLEEP
from analysis.pipeline import analyse
from analysis.signals import prepare
from analysis.sleep.markers import DOUBTFUL, detect_sleep
from analysis.sleep.periods.stretches import LONGEST_MIN, edge, stretches
from analysis.sleep.training.fit_markers import excerpt
from devices.files.measurement import read_measurement
from devices.simulator.client import PROFILE, simulate
from devices.simulator.portraits import PORTRAITS
from tests.builders import at, hours, recording_of, sinus

COLUMNS = ("hr", "variance_ms2", "rmssd_ms", "breaths_per_min", "motion")
FIRST_NIGHT = hours(23, 30.8)


@pytest.fixture
def minutes(demo_signals):
    return demo_signals.minutes


def pasted(minutes, target, source=None):
    """Overwrite a period with the minutes from another hour on, or with a gap."""
    rows = minutes.rows(target)
    columns = {name: getattr(minutes, name).copy() for name in COLUMNS}
    for column in columns.values():
        first = minutes.rows(hours(source or 0, 99)).start
        column[rows] = column[first:][: rows.stop - rows.start] if source else np.nan
    return replace(minutes, **columns)


def found_in(minutes, period):
    return [sleep for sleep in detect_sleep(minutes, Clock()) if sleep.period.overlap(period)]


def error_min(found, period):
    return max(abs(found.start_s - period.start_s), abs(found.end_s - period.end_s)) / 60


def test_each_night_of_the_diary_is_found(demo_signals, demo_inputs):
    nights = [segment.period for segment in demo_inputs.segments if segment.context == SLEEP]
    for sleep, night in zip(demo_signals.detected_sleep, nights, strict=True):
        assert error_min(sleep.period, night) <= 10


@pytest.mark.parametrize("shift_hours", [5, 12])
def test_the_hour_does_not_move_a_marker(minutes, shift_hours):
    shifted = replace(minutes, start_s=minutes.start_s + 3600 * shift_hours)
    rows = [[m.rows(s.period) for s in detect_sleep(m, Clock())] for m in (minutes, shifted)]
    assert rows[0] == rows[1] != []


@pytest.mark.parametrize("source", [34, None], ids=["waking", "gap"])
def test_a_night_goes_on_through_a_break(minutes, source):
    (sleep,) = found_in(pasted(minutes, hours(26, 26.7), source), FIRST_NIGHT)
    assert error_min(sleep.period, FIRST_NIGHT) <= 10


def test_a_marker_in_a_gap_is_doubtful(minutes):
    (whole,) = found_in(minutes, FIRST_NIGHT)
    (broken,) = found_in(pasted(minutes, hours(22.5, 23.7)), FIRST_NIGHT)
    assert broken.start_confidence < DOUBTFUL < whole.start_confidence


def test_a_nap_is_found_and_is_no_night(minutes):
    nap = hours(37, 38.25)
    napping = pasted(minutes, nap, source=25)
    (sleep,) = found_in(napping, nap)
    assert error_min(sleep.period, nap) <= 10
    # With no night beside it, the day would be scored on the nap.
    assert not detect_sleep(excerpt(napping, napping.rows(hours(32, 44))), Clock())


def test_a_doze_before_bedtime_does_not_become_a_second_period(minutes):
    sleeps = found_in(pasted(minutes, hours(21.6, 22.1), source=25), hours(21, 31))
    assert len(sleeps) == 1
    assert error_min(sleeps[0].period, FIRST_NIGHT) <= 10


@pytest.mark.parametrize("start_hour", [23, 11])
def test_a_night_alone_is_found_and_a_desk_is_not(minutes, start_hour):
    night, desk = (
        replace(excerpt(minutes, minutes.rows(period)), start_s=at(start_hour))
        for period in (FIRST_NIGHT, hours(32.5, 40.5))
    )
    (sleep,) = detect_sleep(night, Clock())
    assert sleep.period.hours > 7.3
    assert max(sleep.start_confidence, sleep.end_confidence) < DOUBTFUL
    assert not detect_sleep(desk, Clock())


def test_a_calm_working_day_without_motion_is_no_night():
    calm = np.concatenate([sinus(60, hr) for hr in (76, 82, 75, 78, 74, 80, 76, 77)])
    assert prepare(recording_of(calm)).detected_sleep == ()


def test_a_motion_sensor_that_never_reads_zero_hides_no_night(minutes):
    noise = np.random.default_rng(0).uniform(0.04, 0.06, len(minutes))
    (sleep,) = found_in(replace(minutes, motion=minutes.motion + noise), FIRST_NIGHT)
    assert error_min(sleep.period, FIRST_NIGHT) <= 10


def test_a_night_with_the_sensor_off_is_not_replaced(minutes):
    sleeps = found_in(pasted(minutes, hours(46.5, 56)), hours(36, 66))
    assert all(sleep.period.hours < 1 for sleep in sleeps)


def test_a_few_minutes_hold_no_sleep():
    assert prepare(recording_of(sinus(4))).detected_sleep == ()


@pytest.mark.parametrize("with_motion", [True, False])
@pytest.mark.parametrize("state", [4, 5])
def test_a_raised_rate_in_the_first_hours_is_not_cut_off(tmp_path, state, with_motion):
    files = simulate(tmp_path, [PORTRAITS[state]] * 2)
    recording = read_measurement([files.beats], motion=files.motion if with_motion else None)
    days = analyse(recording, Inputs(PROFILE)).days
    assert [day.score.state.number for day in days] == [state, state]


def test_a_hundred_days_give_a_hundred_nights(minutes):
    day = excerpt(minutes, slice(0, 1440))
    tiled = {name: np.tile(getattr(day, name), 100) for name in ("usable", *COLUMNS)}
    assert len(detect_sleep(replace(day, **tiled), Clock())) == 100


def test_an_hour_of_waking_parts_two_sleeps_and_less_does_not():
    def spans(waking_min):
        evidence = np.repeat([-2.5, 2, -2.5, 2], [10, 200, waking_min, 200])
        return [(stretch.first, stretch.stop) for stretch in stretches(evidence)]

    assert spans(55) == [(10, 465)]
    assert spans(65) == [(10, 210), (275, 475)]


def test_no_sleep_is_endless():
    assert [s.length_min for s in stretches(np.ones(3 * 1440))] == [LONGEST_MIN] * 3


def test_a_blurred_edge_is_less_sure():
    rate = np.zeros(400)
    sharp, blurred = (edge(np.repeat([-s, s], 200), rate, 200, 100, 0) for s in (2.0, 0.3))
    assert sharp[0] == 200
    assert blurred[1] < 0.4 < 0.8 < sharp[1]
