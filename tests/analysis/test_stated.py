"""What the coach or the client states stands, and an edit of one day changes that day alone."""

from dataclasses import replace

import pytest

from analysis.days.contexts import BEDTIME, Origin, Segment, Severity, resolve
from analysis.days.nights import main_sleeps
from analysis.editing import diary, periods
from analysis.pipeline import assess
from tests.builders import hours

DETECTED, DIARY, MANUAL = Origin
SPAN = hours(17, 41)


def again(assessment, inputs):
    return assess(assessment.signals, inputs, assessment.protocol)


def with_diary(demo, *entries):
    return again(demo, replace(demo.inputs, segments=entries))


@pytest.mark.parametrize(
    ("sleeps", "night"),
    [
        pytest.param([(20.6, 21.3, DETECTED), (22.2, 31, DIARY)], 1, id="doze before"),
        pytest.param([(23, 29, MANUAL), (29.5, 31, DETECTED)], 0, id="doze after"),
        pytest.param([(20.6, 21.6, DIARY), (22.2, 31, DIARY)], 1, id="stated doze"),
        pytest.param([(21, 22.5, DIARY), (23, 29, MANUAL)], 1, id="the coach's night"),
        pytest.param([(21, 22, DIARY), (22.5, 31, DETECTED)], 1, id="a nap states no night"),
        pytest.param([(17.5, 20.5, DIARY), (23, 31, DETECTED)], 1, id="nor does a long one"),
        pytest.param([(26, 28.5, DIARY), (37, 40, DETECTED)], 0, id="short stated night"),
        pytest.param([(18, 23.5, DIARY), (27, 38, DETECTED)], 0, id="longer detected one"),
    ],
)
def test_the_night_is_one_period_as_it_was_given(sleeps, night):
    segments = [Segment("sleep", hours(start, end), origin) for start, end, origin in sleeps]
    assert main_sleeps(resolve(segments, SPAN), SPAN) == [segments[night]]


def test_two_stated_halves_are_still_one_night():
    halves = [Segment("sleep", hours(*pair), DIARY) for pair in ((23, 29), (29.5, 31))]
    assert [night.period for night in main_sleeps(halves, SPAN)] == [hours(23, 31)]


def test_a_bedtime_without_its_waking_stands(demo):
    detected = with_diary(demo).days[1].night.period
    night = with_diary(demo, Segment(BEDTIME, hours(46.2, 46.2), DIARY)).days[1].night
    assert (night.period.start_s, night.period.end_s) == (hours(46.2, 0).start_s, detected.end_s)


def test_a_deleted_detection_does_not_hide_a_diary_that_comes_later(demo):
    bare = with_diary(demo)
    deleted = again(bare, periods.delete(bare, bare.days[1].night))
    stated = Segment("sleep", hours(47, 55), DIARY)
    told = again(bare, diary.with_entries(deleted.inputs, [stated]))
    assert told.days[1].night == stated
    struck = diary.with_entries(periods.delete(told, stated), [stated])
    assert stated not in again(bare, struck).timeline.segments


@pytest.mark.parametrize(
    ("amount", "severity", "cost"),
    [(None, None, 40), (None, Severity.MILD, 20), (None, Severity.SEVERE, 80), (15, None, 15)],
)
def test_an_illness_costs_by_its_severity(demo, amount, severity, cost):
    ill = Segment("illness", hours(20, 20), DIARY, amount, severity)
    days = with_diary(demo, *demo.inputs.segments, ill).days
    assert [day.score.reliability.score for day in days[::2]] == [100 - cost, 100]


@pytest.mark.parametrize("origin", [DIARY, MANUAL])
@pytest.mark.parametrize(
    ("index", "given", "costs"),
    [(1, None, [40, 0, 40]), (0, None, [0, 40, 40]), (1, Severity.MILD, [40, 20, 40])],
)
def test_editing_one_day_of_an_illness_changes_that_day_only(demo, origin, index, given, costs):
    ill = with_diary(demo, Segment("illness", hours(18, 88), origin))
    edited = again(ill, diary.set_event(ill, ill.days[index], "illness", given))
    assert [day.notes.illness_points for day in edited.days] == costs


def test_a_cleared_day_stays_clear_when_its_cuts_move(demo):
    taken = with_diary(demo, Segment("medication", hours(18, 88), DIARY))
    inputs = diary.set_event(taken, taken.days[1], "medication", None)
    moved = again(taken, replace(inputs, cuts_s=(hours(40, 0).start_s, hours(66, 0).start_s)))
    assert [day.notes.medication for day in moved.days] == [True, False, True]


def test_a_diary_s_sleep_rating_can_be_cleared_and_given_again(demo):
    before = [day.variables["sleep_quality"] for day in demo.days]
    cleared = again(demo, diary.set_event(demo, demo.days[1], "sleep quality", None))
    assert before[1] == 3
    assert [day.variables["sleep_quality"] for day in cleared.days] == [before[0], None, before[2]]
    assert cleared.days[1].night.period == demo.days[1].night.period
    rated = again(demo, diary.set_event(cleared, cleared.days[1], "sleep quality", 5))
    assert rated.days[1].variables["sleep_quality"] == 5
