"""The offline stager and the sleep figures. Simulated beats show plumbing, never accuracy."""

import io
import subprocess
import sys
from dataclasses import replace
from importlib.resources import files

import numpy as np
import pytest

from analysis.clock import Period
from analysis.errors import RestwellError
from analysis.recording import Motion
from analysis.signals import prepare
from analysis.sleep import weights
from analysis.sleep.offline.features import BEAT_COLUMNS, MOTION_COLUMNS, describe
from analysis.sleep.offline.night import epoch_motion, night_of
from analysis.sleep.staging import Hypnogram, SleepFigures, Stage, sleep_figures, stage_sleep
from tests.builders import at, hours, recording_of, sinus

NIGHT = hours(23, 30.8)


def hypnogram(letters):
    """Each letter is a minute: ? unknown, W, L, D or R."""
    codes = np.array(["?WLDR".index(letter) for letter in letters], dtype=np.uint8)
    return Hypnogram(0.0, np.repeat(codes, 2))


def with_motion(signals, motion):
    return replace(signals, recording=replace(signals.recording, motion=motion))


def test_figures_add_up():
    assert sleep_figures(hypnogram("WWLLLDD??WRRRRLW")) == SleepFigures(
        in_bed_min=16,
        unknown_min=2,
        total_sleep_min=10,
        latency_min=2,
        efficiency_pct=100 * 10 / 14,
        wake_after_onset_min=2,
        light_min=4,
        deep_min=2,
        rem_min=4,
    )


def test_figures_that_cannot_be_known_are_none():
    assert sleep_figures(hypnogram("")) == SleepFigures(0, 0)
    assert sleep_figures(hypnogram("LL???")) == SleepFigures(5, 3)
    awake = sleep_figures(hypnogram("WWW"))
    assert (awake.total_sleep_min, awake.latency_min, awake.wake_after_onset_min) == (0, None, None)
    blind_onset = sleep_figures(hypnogram("W??????LLLLLLL"))
    assert (blind_onset.total_sleep_min, blind_onset.latency_min) == (7, None)


@pytest.mark.parametrize("length_s", [-60, 0, 29, 30, 61, 600, 8 * 3600 + 17])
def test_any_period_bounds_its_stages(demo_signals, length_s):
    start_s = at(23.1) + 0.3
    found = stage_sleep(demo_signals, Period(start_s, start_s + length_s))
    assert found.start_s == start_s
    assert len(found.stages) == max(length_s // 30, 0)
    assert found.stages.dtype == np.uint8
    assert found.stages.all()


def test_time_outside_the_recording_is_unknown(demo_signals):
    assert not stage_sleep(demo_signals, hours(1, 9)).stages.any()
    straddling = stage_sleep(demo_signals, hours(16, 18)).stages
    assert not straddling[:120].any()
    assert straddling[120:].all()


@pytest.mark.parametrize("fault", ["fillers", "one long interval", "noise"])
def test_a_gap_is_unknown_even_with_motion(fault):
    noise = np.random.default_rng(1).uniform(260, 2400, 2000)
    gap = {
        "fillers": [10_000] * 120,
        "one long interval": [1_200_000],
        "noise": noise[np.cumsum(noise) < 1_200_000],
    }[fault]
    still = Motion(at(23) + np.arange(0, 9000, 10.0), np.zeros(900))
    signals = prepare(recording_of([*sinus(60), *gap, *sinus(61)], 23, motion=still))
    stages = stage_sleep(signals, hours(23, 23 + 140 / 60)).stages
    assert not stages[121:159].any()
    assert stages[:119].all()
    assert stages[161:].all()


def test_motion_counts_in_any_unit(demo_signals):
    motion = demo_signals.recording.motion
    stages = stage_sleep(demo_signals, NIGHT).stages
    rescaled = with_motion(demo_signals, replace(motion, amount=motion.amount / 64 + 2))
    assert (stage_sleep(rescaled, NIGHT).stages == stages).all()
    assert (stage_sleep(with_motion(demo_signals, None), NIGHT).stages != stages).any()


def test_a_count_by_the_minute_covers_both_of_its_epochs():
    motion = Motion(np.array([0.0, 60.0, 180.0]), np.array([1.0, 2.0, 3.0]))
    found = epoch_motion(motion, Period(0, 240))
    np.testing.assert_array_equal(found, [1, 1, 2, 2, np.nan, np.nan, 3, 3])


def test_a_missing_sensor_blanks_just_the_columns_that_training_hides(demo_signals):
    night = night_of(demo_signals.beats, demo_signals.recording.motion, NIGHT)
    whole = describe(night)
    for lacking, columns in (
        (replace(night, beats=None), BEAT_COLUMNS),
        (replace(night, motion=night.motion * np.nan), MOTION_COLUMNS),
    ):
        hidden = whole.copy()
        hidden[:, columns] = 0
        assert whole[:, columns].any(0).all()
        np.testing.assert_array_equal(describe(lacking), hidden)


def test_a_paced_heart_breaks_nothing():
    signals = prepare(recording_of([*sinus(5), *[1000] * 3600]))
    night = night_of(signals.beats, None, hours(9.25, 10))
    assert np.isfinite(describe(night)).all()


def test_the_models_are_small_and_run_without_torch():
    names = (weights.MARKERS_FILE, weights.CAUSAL_FILE, weights.OFFLINE_FILE)
    assert sum(len((files("resources") / "models" / n).read_bytes()) for n in names) < 2_000_000
    code = (
        "import sys, analysis.sleep.staging, analysis.sleep.causal.stager;"
        "sys.exit(bool({'torch', 'sklearn'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("arrays", "cause"),
    [
        ({"format_version": 99}, "has format 99"),
        ({"layer": [1.0]}, "is damaged"),
        ({"format_version": 1, "pickled": np.array([{}])}, "is damaged"),
    ],
)
def test_wrong_weights_are_refused(arrays, cause):
    file = io.BytesIO()
    np.savez(file, **arrays)
    file.seek(0)
    with pytest.raises(RestwellError, match=cause):
        weights.read_weights(file, "model.npz")


def test_missing_weights_are_named():
    with pytest.raises(RestwellError, match=r"absent\.npz cannot be opened"):
        weights.shipped("absent.npz")


def test_stages_have_keys():
    assert [stage.key for stage in Stage] == ["unknown", "wake", "light", "deep", "rem"]
