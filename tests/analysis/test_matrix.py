import pytest

from analysis.protocol.parsing import default_protocol
from analysis.scoring.matrix import Matches, best_state, match_states
from tests.builders import WORKED_EXAMPLE

PROTOCOL = default_protocol()
BELOW, ABOVE = "below", "above"
# A variable, an edge, the points on each side of it, and the side that the edge belongs to.
EDGES = [
    ("night_stress_balance", 0, "-10 -10 -10 2 3 4 4 -2", "1 1 1 1 1 -2 -2 0", ABOVE),
    ("night_stress_balance", 50, "1 1 1 1 1 -2 -2 0", "3 3 2 0 -2 -4 -4 2", BELOW),
    ("night_rmssd_ms", 13, "-20 -20 -10 -10 -10 2 2 6", "-10 -10 -2 0 -2 2 2 -10", ABOVE),
    ("night_rmssd_ms", 20, "-10 -10 -2 0 -2 2 2 -10", "3 3 1 1 3 0 0 -10", ABOVE),
    ("night_rmssd_ms", 40, "3 3 1 1 3 0 0 -10", "4 4 2 -1 4 -2 -2 -10", BELOW),
    ("sleep_hours", 5.5, "-2 -2 2 0 0 0 0 0", "2 2 2 0 0 0 0 0", ABOVE),
    ("sleep_hours", 7, "2 2 2 0 0 0 0 0", "4 4 -20 0 0 0 0 0", BELOW),
    ("awake_recovery_min", 15, "-2 2 0 1 1 2 2 -2", "0 -4 0 2 1 0 0 0", BELOW),
    ("awake_recovery_min", 60, "0 -4 0 2 1 0 0 0", "2 -6 0 -2 -1 -2 -2 2", BELOW),
    ("exercise_hours", 2, "0 0 0 0 0 0 -10 0", "0 0 0 0 0 -2 4 0", BELOW),
    ("exercise_hours", 4, "0 0 0 0 0 -2 4 0", "-4 -4 -4 -4 -4 -4 6 0", BELOW),
    ("sleep_recovery_pct", 25, "-20 -20 -10 -10 2 4 2 0", "-10 -10 -2 -2 2 2 2 0", ABOVE),
    ("sleep_recovery_pct", 50, "-10 -10 -2 -2 2 2 2 0", "-2 -2 2 4 -4 -10 -2 2", ABOVE),
    ("sleep_recovery_pct", 75, "-2 -2 2 4 -4 -10 -2 2", "2 2 2 0 -10 -10 -10 2", ABOVE),
    ("first_hour_recovery_min", 5, "-5 -5 -5 4 1 2 2 -4", "0 0 1 -4 1 -2 -2 1", BELOW),
    ("first_hour_recovery_min", 30, "0 0 1 -4 1 -2 -2 1", "2 2 1 -10 -1 -4 -4 1", BELOW),
    ("day_recovery_pct", 20, "-10 -10 3 0 3 4 4 -2", "2 2 1 1 1 -2 -2 2", ABOVE),
    ("day_recovery_pct", 25, "2 2 1 1 1 -2 -2 2", "4 4 -2 1 -2 -4 -4 4", BELOW),
    ("day_recovery_pct", 30, "4 4 -2 1 -2 -4 -4 4", "5 5 -4 0 -4 -6 -6 5", BELOW),
    ("day_stress_pct", 50, "2 2 0 0 -2 -2 2 2", "1 1 0 0 1 2 2 1", ABOVE),
    ("day_stress_pct", 65, "1 1 0 0 1 2 2 1", "-10 -4 0 0 0 4 -2 -2", BELOW),
    ("unidentified_hours", 2, "0 0 0 0 0 0 -4 0", "0 0 0 0 0 0 2 0", BELOW),
    ("unidentified_hours", 6, "0 0 0 0 0 0 2 0", "0 0 0 0 0 0 4 0", BELOW),
]


def points(**variables):
    return " ".join(str(value) for value in match_states(variables, PROTOCOL).points)


@pytest.mark.parametrize(("name", "edge", "below", "above", "side"), EDGES)
def test_band_edge(name, edge, below, above, side):
    assert points(**{name: edge - 0.001}) == below
    assert points(**{name: edge + 0.001}) == above
    assert points(**{name: edge}) == (below if side == BELOW else above)


def test_yes_and_no():
    assert points(night_rmssd_above_day=True) == "2 2 2 2 0 0 0 0"
    assert points(resources_restored=True) == "2 2 0 4 -1 -2 2 0"
    assert points(night_rmssd_above_day=False, resources_restored=False) == "0 0 0 0 0 0 0 0"


def test_worked_example():
    matches = match_states(WORKED_EXAMPLE, PROTOCOL)
    assert matches.points == (22, 18, -15, 1, -11, -24, -30, -1)
    assert matches.max_points == (28, 28, 14, 20, 15, 22, 30, 20)
    assert best_state(matches, PROTOCOL).number == 1
    assert round(matches.pct[0]) == 79
    assert matches.against(PROTOCOL.states[2]) == ("sleep_hours", "day_recovery_pct")


def test_seven_hours_give_two_points_and_a_little_more_four():
    assert points(sleep_hours=7.0).startswith("2 ")
    assert points(sleep_hours=7.1).startswith("4 ")
    assert points(sleep_hours=7.000000000000001).startswith("2 ")


def test_an_unknown_variable_adds_to_neither_points_nor_maximum():
    matches = match_states({**WORKED_EXAMPLE, "sleep_hours": None}, PROTOCOL)
    assert (matches.points[0], matches.max_points[0]) == (18, 24)


@pytest.mark.parametrize(
    ("first_three", "maxima", "state"),
    [
        ((10, 9, 0), (20, 10, 10), 2),
        ((5, 10, 0), (10, 20, 10), 2),
        ((1, 5, 5), (10, 10, 10), 2),
        ((-1, 0, -1), (10, 10, 10), 2),
        ((-1, -2, -1), (10, 10, 10), 9),
    ],
)
def test_best_match_then_more_points_then_lower_number(first_three, maxima, state):
    matches = Matches({}, (*first_three, *[-9] * 5), (*maxima, *[10] * 5))
    assert best_state(matches, PROTOCOL).number == state
