from dataclasses import replace

import pytest

from analysis.protocol.parsing import default_protocol
from analysis.scoring.reliability import Circumstances, rate
from analysis.scoring.score import score_day
from tests.builders import WORKED_EXAMPLE

PROTOCOL = default_protocol()
RULES = PROTOCOL.reliability
IDEAL = Circumstances(artefact_pct=0, night_artefact_pct=0, length_hours=24)


def test_worked_examples():
    assert rate(Circumstances(15, 15, 27), 50, RULES).score == 30
    drunk = rate(Circumstances(5, 5, 24, alcohol_units=10, sex="male"), 100 * 14 / 18, RULES)
    assert drunk.score == 35
    assert drunk.reasons == ("Alcohol (10 units) makes the night unlike an ordinary one.",)


@pytest.mark.parametrize(
    ("row", "field", "sex", "expected"),
    [
        (0, "artefact_pct", None, {9.9: 10, 10: 5, 20: 5, 20.1: -80}),
        (1, "night_artefact_pct", None, {9.9: 15, 10: 10, 20: 10, 20.1: -100, None: -100}),
        (2, "alcohol_units", "male", {0: 5, 0.1: 0, 2: 0, 2.1: -10, 6: -10, 6.1: -20}),
        (2, "alcohol_units", "male", {8: -20, 8.1: -40}),
        (2, "alcohol_units", "female", {0: 5, 0.1: 0, 2: 0, 2.1: -10, 4: -10, 4.1: -20}),
        (2, "alcohol_units", None, {4.1: -20, 6: -20, 6.1: -40}),
        (4, "length_hours", None, {14.9: -100, 15: -40, 19.9: -40, 20: 5, 21.9: 5, 22: 20}),
        (4, "length_hours", None, {26: 20, 26.1: 5, 28: 5, 28.1: -40}),
    ],
)
def test_band_edges(row, field, sex, expected):
    for value, points in expected.items():
        entry = rate(replace(IDEAL, sex=sex, **{field: value}), 90, RULES).entries[row]
        assert (entry.points, entry.reason is not None) == (points, points < 0), value


def test_band_edges_of_the_match():
    expected = {-0.1: -100, 0: -40, 39.9: -40, 40: 5, 59.9: 5, 60: 30, 79.9: 30, 80: 50}
    assert {pct: rate(IDEAL, pct, RULES).entries[3].points for pct in expected} == expected


@pytest.mark.parametrize(
    ("illness", "score", "grade", "light"),
    [
        (20, 60, "good", "green"),
        (21, 59, "moderate", "green"),
        (50, 30, "moderate", "green"),
        (51, 29, "poor", "yellow"),
        (100, 0, "poor", "yellow"),
    ],
)
def test_grades_and_poor_reliability_turning_green_to_yellow(illness, score, grade, light):
    day = score_day(WORKED_EXAMPLE, replace(IDEAL, illness_points=illness), (), PROTOCOL)
    assert (day.reliability.score, day.reliability.grade, day.light) == (score, grade, light)
    assert day.state.number == 1


def test_a_flat_rhythm_is_never_green_but_stays_a_reliable_red():
    flat = replace(IDEAL, sdnn_ms=49)
    assert score_day(WORKED_EXAMPLE, flat, (), PROTOCOL).light == "yellow"
    assert score_day(WORKED_EXAMPLE, replace(IDEAL, sdnn_ms=50), (), PROTOCOL).light == "green"
    red = score_day({**WORKED_EXAMPLE, "night_rmssd_ms": 8}, flat, (), PROTOCOL)
    assert (red.state.number, red.reliability.grade) == (8, "good")


def test_a_day_without_a_usable_night_is_unidentified():
    waking = {"sleep_hours": 8, "awake_recovery_min": 90, "day_recovery_pct": 35}
    day = score_day(waking, IDEAL, (), PROTOCOL)
    assert (day.state.number, day.light) == (9, "grey")
