from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from analysis.clock import Clock, Period
from analysis.days.contexts import Origin, Segment, resolve
from analysis.days.cuts import default_cuts, frame_days
from analysis.days.diary import notes_by_day
from analysis.days.nights import main_sleeps
from analysis.errors import InputError
from tests.builders import at, hours


def sleep(start, end, origin=Origin.DETECTED):
    return Segment("sleep", hours(start, end), origin)


def frames(span, *sleeps):
    nights = main_sleeps([sleep(*pair) for pair in sleeps], hours(*span))
    return frame_days(hours(*span), default_cuts(hours(*span), nights, Clock()), nights)


@pytest.mark.parametrize(
    ("span", "sleeps", "days"),
    [
        pytest.param(
            (17, 89), [(23, 31), (47, 55), (71, 79)], [(17, 41), (41, 65), (65, 89)], id="evening"
        ),
        pytest.param((8, 60), [(23, 31), (47, 54)], [(8, 31), (31, 54)], id="morning"),
        pytest.param((23, 70), [(23.5, 31), (46, 55)], [(23, 46), (46, 70)], id="not in a night"),
        pytest.param((9, 57), [(10, 17), (34, 41)], [(9, 33), (33, 57)], id="night worker"),
        pytest.param((17, 89), [(23, 31), (71, 79)], [(17, 41), (41, 65), (65, 89)], id="no sleep"),
        pytest.param((17, 50), [(23, 31), (47, 50)], [(17, 41)], id="ends in a night"),
        pytest.param((17, 43), [(23, 31), (38, 39.5)], [(17, 41)], id="nap"),
        pytest.param((9, 15), [], [], id="no night"),
    ],
)
def test_days_are_cut_around_nights(span, sleeps, days):
    assert [frame.period for frame in frames(span, *sleeps)] == [hours(*day) for day in days]


def test_a_broken_night_is_one_night():
    assert [f.night.period for f in frames((17, 41), (23, 26), (26.5, 31))] == [hours(23, 31)]


def test_cuts_out_of_order_are_refused():
    with pytest.raises(InputError, match="in order"):
        frame_days(hours(0, 72), [at(48), at(24)], [])


def test_the_higher_authority_replaces_only_its_own_night():
    detected = [sleep(22, 30), sleep(47, 55), sleep(71, 79)]
    stated = [
        sleep(23, 31, Origin.DIARY),
        sleep(46, 54, Origin.DIARY),
        sleep(48, 56, Origin.MANUAL),
    ]
    assert resolve(detected + stated, hours(17, 89)) == (stated[0], stated[2], detected[2])


def test_a_stated_night_replaces_a_detected_one_that_misses_it():
    stated = sleep(28, 33, Origin.DIARY)
    assert resolve([sleep(21, 26), stated], hours(17, 41)) == (stated,)


def test_a_sixteenth_context_is_refused():
    segments = [Segment(f"context {n}", hours(1, 2), Origin.DIARY) for n in range(16)]
    assert len(resolve(segments[:15], hours(0, 9))) == 15
    with pytest.raises(InputError, match="limit is 15"):
        resolve(segments, hours(0, 9))


def test_a_drink_counts_for_the_night_after_it():
    drinks = [
        Segment("alcohol", hours(h, h), Origin.DIARY, n) for h, n in ((21, 1), (40, 2), (45, 3))
    ]
    notes = notes_by_day(frames((17, 65), (23, 31), (47, 55)), drinks)
    assert [day.alcohol_units for day in notes] == [1, 5]


@pytest.mark.parametrize(("month", "day", "length"), [(3, 28, 7), (10, 24, 9)])
def test_a_night_across_a_change_of_the_clocks_has_its_true_length(month, day, length):
    clock = Clock(ZoneInfo("Europe/Helsinki"))
    ends = datetime(2026, month, day, 23), datetime(2026, month, day + 1, 7)
    assert Period(*map(clock.instant_s, ends)).hours == length
