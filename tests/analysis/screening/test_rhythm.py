from dataclasses import replace

import numpy as np
import pytest

from analysis.body_states.classify import BodyState
from analysis.days.contexts import BAD_SIGNAL
from analysis.errors import RecordingError
from analysis.pipeline import analyse, assess
from analysis.protocol.parsing import default_protocol, default_text, parse_protocol
from analysis.screening.screen import screen
from devices.files.measurement import read_measurement
from devices.simulator.client import simulate
from devices.simulator.portraits import GOOD_DAY
from tests.analysis.screening.hearts import assessed, diary, ectopy, fibrillation, steady
from tests.builders import at, recording_of, sinus


@pytest.mark.parametrize(("hr", "spread"), [(55, 0.15), (90, 0.25), (140, 0.1)])
def test_an_episode_is_found_and_gives_no_recovery_or_hrv(hr, spread):
    result = assessed(steady(60, 60), fibrillation(40, hr, spread), steady(60, 60))
    found = screen(result)
    [episode] = found.rhythm.episodes
    assert episode.period.start_s == pytest.approx(at(10), abs=180)
    assert episode.mean_hr == pytest.approx(hr, rel=0.05)
    assert found.rhythm.irregular_pct == pytest.approx(25, abs=3)
    assert "ECG" in found.reasons_to_refer[0]
    assert (result.timeline.states.state[63:97] == BodyState.MISSING).all()
    assert np.isnan(result.timeline.minutes.rmssd_ms[63:97]).all()
    assert result.signals.beats.rmssd_ms() < 1.2 * assessed(steady(60, 60)).signals.beats.rmssd_ms()
    assert any("irregular for" in warning for warning in result.warnings)


@pytest.mark.parametrize("every", [2, 3, 7])
def test_frequent_ectopy_is_not_taken_for_fibrillation(every):
    found = screen(assessed(steady(60, 70), ectopy(60, every)))
    assert found.rhythm.ectopic_pct == pytest.approx(50, abs=4)
    assert found.rhythm.irregular_pct == 0
    assert found.rhythm.premature_pct == pytest.approx(50 / every, abs=1)
    assert found.refer


def lost_beats():
    times_ms = np.cumsum(steady(60, 70))
    return np.diff(times_ms[np.random.default_rng(2).random(len(times_ms)) > 0.2])


@pytest.mark.parametrize(
    "rr_ms",
    [
        sinus(60, 48, swing_ms=150, breaths_per_min=14),
        ectopy(60, 40),
        lost_beats(),
        np.random.default_rng(3).uniform(200, 2000, 3000),
        np.random.default_rng(4).exponential(600, 5000),
    ],
    ids=["deep breathing", "rare ectopy", "lost beats", "even noise", "false beats"],
)
def test_what_is_no_finding(rr_ms):
    found = screen(assessed(steady(30, 65), rr_ms, steady(30, 65)))
    assert not found.rhythm.episodes
    assert not found.refer


def test_nothing_but_fibrillation_gives_a_result_and_nothing_but_noise_an_error():
    result = assessed(fibrillation(600))
    assert screen(result).rhythm.irregular_pct == 100
    assert result.summary.score.light == "grey"
    assert not result.losses
    with pytest.raises(RecordingError, match="usable heartbeats"):
        assessed(np.random.default_rng(3).uniform(200, 2000, 30_000))


def test_what_the_coach_marks_as_bad_signal_is_dropped_but_mentioned():
    found = screen(assessed(steady(60, 60), fibrillation(40), entries=[(BAD_SIGNAL, 9.9, 11)]))
    assert not found.refer
    assert any("marked as bad signal" in line for line in found.rhythm.limits)


@pytest.fixture(scope="module")
def good_days(tmp_path_factory):
    files = simulate(tmp_path_factory.mktemp("good"), [GOOD_DAY] * 3)
    return read_measurement([files.beats]).rr_ms


@pytest.mark.parametrize(
    ("bout", "word"), [(fibrillation(15), "irregular"), (ectopy(40, 4), "Early")]
)
def test_one_bout_takes_the_green_light_from_its_day_and_from_the_summary(good_days, bout, word):
    assert analyse(recording_of(good_days, 17)).summary.score.light == "green"
    result = analyse(recording_of(np.insert(good_days, 15_000, bout), 17))
    assert [day.score.light for day in result.days] == ["yellow", "green", "green"]
    assert result.summary.score.light == "yellow"
    assert word in result.summary.score.reliability.reasons[0]

    # A protocol from before these guards has them all the same.
    text = default_text()
    older = text[: text.index("# These three")] + text[text.index("# The coach sets the points") :]
    again = assess(result.signals, result.inputs, parse_protocol(older, "older"))
    assert again.summary.score.light == "yellow"


def test_a_heart_that_races_for_days_is_neither_exercising_nor_green(good_days):
    result = analyse(recording_of(np.repeat(good_days[good_days < 3000] / 2, 2), 17))
    assert result.summary.variables["exercise_hours"] == 0
    assert result.summary.score.light != "green"
    asleep = replace(result.inputs, segments=diary(("sleep", 23, 31)))
    found = screen(assess(result.signals, asleep, default_protocol()))
    assert "Occurs in sleep" in found.resting.tachycardia.judgement.pathological
