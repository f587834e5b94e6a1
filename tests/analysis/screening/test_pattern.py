import json
from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.screening.held_out import held_out_score
from analysis.screening.knowledge_file import read_base, write_base
from analysis.screening.level_models import Cases, fit_metric_template
from analysis.screening.levels import estimate_levels
from analysis.screening.pattern import BEFORE_POINTS, SLEEP_POINTS, find_pattern
from tests.analysis.screening.cohorts import rated_cohort
from tests.analysis.screening.hearts import assessed
from tests.builders import sinus


def day(sleep_hours):
    """Awake at 80 bpm; asleep, the rate falls from 64 to 56, and rises to 60."""
    half = 30 * sleep_hours
    asleep = [*np.linspace(64, 56, half), *np.linspace(56, 60, half)]
    rr_ms = np.concatenate([sinus(13 * 60, 80), *(sinus(1, hr) for hr in asleep), sinus(240, 80)])
    return rr_ms, [("sleep", 22, 22 + sleep_hours)]


def test_the_four_metrics_and_a_curve_that_lines_up_whatever_the_nights_length():
    long, short = (find_pattern(assessed(rr, entries=diary)) for rr, diary in (day(8), day(4)))
    assert long.metrics.as_array() == pytest.approx([80, 80 / 59, -2, 1], abs=0.15)
    assert short.metrics.as_array()[2:] == pytest.approx([-4, 2], abs=0.3)
    assert long.curve == pytest.approx(short.curve, abs=0.02)
    assert (long.curve[BEFORE_POINTS : BEFORE_POINTS + SLEEP_POINTS] < 0.95).all()


def test_a_night_with_no_time_after_it_gives_no_pattern():
    rr_ms, diary = day(8)
    assert find_pattern(assessed(rr_ms[: -230 * 80], entries=diary)) is None


@pytest.fixture(scope="module")
def base():
    return rated_cohort(45)


def test_every_model_recovers_the_planted_levels(base):
    strangers = rated_cohort(12, seed=2)
    found = [estimate_levels(base, one.pattern, one.person).estimates for one in strangers]
    for number, estimate in enumerate(found[0]):
        assert estimate.score.accuracy_pct > 65
        assert (estimate.score.people, round(estimate.score.chance_pct)) == (len(base), 33)
        right = [
            each[number].level == one.level for each, one in zip(found, strangers, strict=True)
        ]
        assert np.mean(right) >= 2 / 3


def shuffled(base, seed):
    levels = np.random.default_rng(seed).permutation([one.level for one in base]).tolist()
    return [replace(one, level=level) for one, level in zip(base, levels, strict=True)]


def test_shuffled_ratings_are_no_better_than_chance(base):
    found = [
        estimate
        for seed in range(40)
        for estimate in estimate_levels(shuffled(base, seed), base[0].pattern, "new").estimates
    ]
    silent = [e.level is None and e.detail == "no better than chance" for e in found]
    assert np.mean(silent) >= 0.95  # a 95 % interval lets 2.5 % through


def test_a_person_who_is_rated_many_times_is_never_their_own_neighbour(base):
    repeated = [one for one in shuffled(base, 1) for _ in range(6)]
    for estimate in estimate_levels(repeated, base[0].pattern, "new").estimates:
        assert (estimate.level, estimate.score.people) == (None, len(base))


def test_a_clients_own_ratings_do_not_decide_their_level(base):
    normal = base[0]
    with_own = [*base[1:], *[replace(normal, level=2)] * 15]
    assert estimate_levels(with_own, normal.pattern, normal.person).estimates[2].level == 0
    assert estimate_levels(with_own, normal.pattern, "another").estimates[2].level == 2


def test_too_few_ratings_give_no_level(base):
    found = estimate_levels(base[:14], base[0].pattern, "new")
    assert (found.people_by_level, found.estimates) == ((5, 5, 4), ())


def test_the_centroid_and_the_cut_points():
    rows = np.array([[9.0], [11], [13], [7], [17], [20]])
    model = fit_metric_template(Cases(rows, np.array([0, 0, 1, 1, 2, 2]), np.arange(6)))
    assert (*model.template, *model.centroid, *model.cuts) == pytest.approx((10, 1, 2, 5))


def test_always_naming_the_common_class_scores_chance():
    labels = np.repeat([0, 1], [90, 10])
    score = held_out_score(labels, np.zeros(100, int), np.arange(100))
    assert (score.accuracy_pct, score.beats_chance) == (pytest.approx(50), False)


def test_the_interval_is_wilsons_for_fewer_people_than_there_are():
    people = np.arange(170)  # who count as 100 independent ones
    labels = people % 2
    score = held_out_score(labels, np.where(people < 136, labels, 1 - labels), people)
    assert (score.low_pct, score.high_pct) == pytest.approx((71.1, 86.7), abs=0.05)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"person": "Client A"}, "never a name"),
        ({"level": 3}, "0, 1 or 2"),
        ({"curve": [1.0]}, "60 points"),
        ({"waking_hr": float("nan")}, "waking_hr must be a number"),
        ({"simulated": "no"}, "true or false"),
    ],
)
def test_a_faulty_rating_is_refused_with_its_place(base, change, cause):
    content = json.loads(write_base(base))
    content["ratings"][1] |= change
    with pytest.raises(InputError, match=f"Rating 2 of theirs.*{cause}"):
        read_base(json.dumps(content), "theirs")


def test_another_file_or_a_newer_format_is_refused(base):
    with pytest.raises(InputError, match="not a Restwell knowledge base"):
        read_base("rr_ms\n800", "theirs")
    with pytest.raises(InputError, match="not in format 1"):
        read_base(write_base(base).replace('"format": 1', '"format": 2'), "theirs")
