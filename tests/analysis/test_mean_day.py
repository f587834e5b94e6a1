import pytest

from analysis.clock import Clock
from analysis.protocol.parsing import default_protocol
from analysis.scoring import mean_day
from analysis.scoring.reliability import Circumstances, rate
from tests.builders import hours


@pytest.mark.parametrize(
    ("days", "covered"),
    [
        ([(5, 22.5), (30, 47)], 18),
        ([(17, 31), (40, 53)], 15),
        ([(17, 43)], 24),
        ([(1, 3), (29, 31)], 4),
    ],
)
def test_length_is_the_clock_time_that_any_day_covers(days, covered):
    assert mean_day.clock_hours_covered([hours(*day) for day in days], Clock()) == covered


def test_variables_are_weighted_by_reliability():
    days = [
        {"sleep_hours": 8, "night_rmssd_ms": None, "resources_restored": True},
        {"sleep_hours": 4, "night_rmssd_ms": 30, "resources_restored": False},
        {"sleep_hours": 2, "night_rmssd_ms": 99, "resources_restored": False},
    ]
    means = mean_day.mean_variables(days, mean_day.day_weights([75, 25, 0]))
    assert means == {"sleep_hours": 7, "night_rmssd_ms": 30, "resources_restored": True}


def test_alcohol_and_illness_act_through_the_weights_only():
    days = [Circumstances(4, 0, 24), Circumstances(12, 8, 24, alcohol_units=9, illness_points=20)]
    assert mean_day.mean_circumstances(days, [75, 25], 24) == Circumstances(6, 2, 24)


def test_unreliable_days_weigh_equally_and_give_poor_reliability():
    mean = mean_day.mean_circumstances(
        [Circumstances(2, 0, 24), Circumstances(4, 0, 24)], [0, 0], 24
    )
    assert mean.artefact_pct == 3
    assert rate(mean, 100, default_protocol().reliability).grade == "poor"
