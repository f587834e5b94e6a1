from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from analysis.assessment import Inputs
from analysis.clock import Period
from analysis.days.contexts import BAD_SIGNAL, Origin
from analysis.editing import cuts, diary, periods
from analysis.errors import InputError
from analysis.pipeline import assess
from tests.builders import at, hours


@pytest.fixture(scope="module")
def bare(demo):
    return assess(demo.signals, Inputs(demo.inputs.profile), demo.protocol)


def after(assessment, inputs):
    return assess(assessment.signals, inputs, assessment.protocol)


def nights(assessment):
    return [day.night and day.night.period for day in assessment.days]


def test_a_moved_night_leaves_no_detected_one_behind_and_can_go_back(bare):
    moved = after(bare, periods.change(bare, bare.days[0].night, hours(18, 20)))
    assert nights(moved) == [hours(18, 20), *nights(bare)[1:]]
    assert moved.days[0].night.origin is Origin.MANUAL
    assert periods.restore(moved, moved.days[0].night) == periods.restore_all(moved) == bare.inputs


def test_a_new_detection_does_not_undo_a_hand_edit(bare):
    edited = after(bare, periods.change(bare, bare.days[0].night, hours(24, 30)))
    inputs = periods.delete(edited, edited.days[1].night)
    shifted = tuple(
        replace(found, period=Period(found.period.start_s + 1500, found.period.end_s - 900))
        for found in bare.signals.detected_sleep
    )
    again = assess(replace(bare.signals, detected_sleep=shifted), inputs, bare.protocol)
    assert nights(again)[:2] == [hours(24, 30), None]
    assert nights(again)[2].start_s == nights(bare)[2].start_s + 1500


def test_split_then_delete_one_half(demo):
    split = after(demo, periods.split(demo, demo.days[0].night, at(25)))
    assert nights(split) == nights(demo)
    first = next(s for s in split.timeline.segments if s.period == hours(23, 25))
    assert nights(after(split, periods.delete(split, first)))[0] == hours(25, 30.8)


@pytest.mark.parametrize(
    ("period", "cause"),
    [(hours(30, 24), "after the start"), (hours(40, 49), "overlap"), (hours(2, 9), "outside")],
)
def test_an_impossible_night_is_refused(demo, period, cause):
    with pytest.raises(InputError, match=cause):
        periods.change(demo, demo.days[0].night, period)


def test_a_cut_moves_between_its_nights_and_then_bounds_them(demo):
    assert cuts.room(demo, 0) == hours(30.8, 47.4)
    moved = after(demo, cuts.move(demo, 0, at(36)))
    assert [day.period for day in moved.days[:2]] == [hours(17, 36), hours(36, 65)]
    with pytest.raises(InputError, match="between the nights"):
        cuts.move(demo, 0, at(50))
    with pytest.raises(InputError, match="cross a cut"):
        periods.change(moved, moved.days[0].night, hours(23, 37))


def test_bad_signal_is_missing_and_leaves_the_resting_rate_and_the_raw_beats(demo):
    marked = demo
    for day in demo.days:
        marked = after(demo, periods.draw(marked, BAD_SIGNAL, day.night.period))
    assert not marked.timeline.states.state[marked.timeline.minutes.rows(hours(23, 30))].any()
    assert marked.person.resting_hr > demo.person.resting_hr + 2
    assert [day.score.light for day in marked.days] == ["grey"] * 3
    assert np.array_equal(marked.signals.beats.rr_ms, demo.signals.beats.rr_ms)
    with pytest.raises(InputError, match="no usable signal"):
        after(demo, periods.draw(demo, BAD_SIGNAL, hours(17, 89)))


def test_a_context_of_ones_own_is_measured(demo):
    defined = after(demo, periods.define_context(demo, "  Child Care "))
    assert "child care" in periods.context_names(defined)
    drawn = after(defined, periods.draw(defined, "child care", hours(19, 20)))
    assert drawn.days[0].measures["child care"].hours == 1
    for name in ("", "Work", "night", "alcohol"):
        with pytest.raises(InputError, match="name"):
            periods.define_context(demo, name)


def test_the_diary_form_places_times_of_day_in_their_day(demo):
    day = demo.days[1]
    assert diary.within_day(day.period, time(23), time(7), demo.clock) == hours(47, 55)
    assert diary.within_day(day.period, time(0, 30), time(7), demo.clock) == hours(48.5, 55)
    assert diary.within_day(day.period, time(9), time(18), demo.clock) == hours(57, 66)
    assert nights(after(demo, diary.set_night(demo, day, hours(48, 54))))[1] == hours(48, 54)


@pytest.mark.parametrize("units", [None, 7])
def test_the_coach_s_count_of_drinks_replaces_the_diary_s(demo, units):
    result = after(demo, diary.set_event(demo, demo.days[1], "alcohol", units))
    assert [day.notes.alcohol_units for day in result.days] == [0, units or 0, 0]


def test_illness_costs_reliability(demo):
    result = after(demo, diary.set_event(demo, demo.days[0], "illness", 80))
    assert (result.days[0].score.reliability.score, result.days[0].score.light) == (20, "yellow")
