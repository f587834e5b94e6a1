"""The causal method. Simulated beats show plumbing, never accuracy."""

import pickle
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.errors import RecordingError
from analysis.recording import Motion
from analysis.sleep.causal.artefacts import BeatJudge
from analysis.sleep.causal.averages import RunningAverage
from analysis.sleep.causal.correction import Corrector, corrected, voted
from analysis.sleep.causal.decisions import Decider
from analysis.sleep.causal.inputs import STEP, InputTracker, NightAverage, completed
from analysis.sleep.causal.stager import LiveStager, samples_of, stage_causally
from analysis.sleep.hypnogram import Stage
from analysis.sleep.weights import CAUSAL_FILE, shipped
from tests.builders import at, hours, recording_of, sinus

UNKNOWN, WAKE, LIGHT, DEEP, REM = Stage


def codes(*runs):
    return np.array([stage for stage, length in runs for _ in range(length)], dtype=np.uint8)


def streamed(recording, cuts):
    """Feed a recording in pieces, each with the motion up to its last beat."""
    stager = LiveStager(recording.start_s)
    motion, sent, parts = recording.motion, 0, []
    for first, stop in pairwise([0, *cuts, len(recording.rr_ms)]):
        due = np.searchsorted(motion.times_s, recording.times_s[stop - 1], "right")
        piece = Motion(motion.times_s[sent:due], motion.amount[sent:due])
        parts.append(stager.feed(recording.times_s[first:stop], recording.rr_ms[first:stop], piece))
        sent = due
    parts.append(stager.unsettled())
    assert all(a.period.end_s == b.start_s for a, b in pairwise(parts))
    return np.concatenate([part.stages for part in parts]), stager


@pytest.fixture(scope="module")
def night(demo_signals):
    """An evening, a night, and a morning with a gap."""
    whole, period = demo_signals.recording, hours(22, 32)
    rows = slice(*np.searchsorted(whole.times_s, [period.start_s, period.end_s]))
    columns = {name: getattr(whole, name)[rows] for name in ("times_s", "rr_ms", "after_gap")}
    return replace(whole, start_s=period.start_s, **columns)


@pytest.mark.parametrize("pieces", [1, 7, 500])
def test_the_stream_gives_the_batch_answer(night, pieces):
    cuts = np.sort(np.random.default_rng(pieces).integers(1, len(night.rr_ms), pieces - 1))
    stages, stager = streamed(night, cuts)
    np.testing.assert_array_equal(stages, stage_causally(night).stages)
    assert len(set(stages)) >= 4
    assert stager.night_average is not None


def test_the_stream_gives_the_batch_answer_beat_by_beat(night):
    stages, _ = streamed(night, range(1, 1500))
    np.testing.assert_array_equal(stages, stage_causally(night).stages)


def test_later_beats_change_no_settled_stage(night):
    early = stage_causally(night, hours(22, 25)).stages[:-10]
    np.testing.assert_array_equal(early, stage_causally(night).stages[: len(early)])


def test_memory_does_not_grow(demo_signals):
    recording = demo_signals.recording
    stager, sizes = LiveStager(recording.start_s), []
    for rows in np.array_split(np.arange(len(recording.rr_ms)), 60):
        times_s = recording.times_s[rows]
        stager.feed(times_s, recording.rr_ms[rows], Motion(times_s, times_s % 7))
        sizes.append(len(pickle.dumps(stager)))
    assert max(sizes) < sizes[0] + 5000


def test_a_silent_sensor_is_a_gap():
    recording = recording_of(sinus(20))
    stager = LiveStager(recording.start_s)
    assert stager.current is UNKNOWN
    before = stager.feed(recording.times_s, recording.rr_ms)
    assert stager.current is not UNKNOWN
    after = stager.wait_until(at(10))
    assert stager.current is UNKNOWN
    stages = np.concatenate([before.stages, after.stages, stager.unsettled().stages])
    assert stages[:40].all()
    assert len(stages) == 120
    assert not stages[40:].any()


def test_noise_and_fillers_are_no_stage():
    noise = np.random.default_rng(2).uniform(260, 2400, 900)
    recording = recording_of([*sinus(10), *noise, *[10_000] * 30, np.nan, 0, -5])
    stages = stage_causally(recording).stages
    assert stages[:20].all()
    assert not stages[21:].any()


@pytest.mark.parametrize(
    ("times_s", "rr_ms", "cause"),
    [
        ([11, 12], [1000], "needs one time"),
        ([9], [1000], "backwards"),
        ([np.nan], [1000], "not a number"),
        ([1e12], [1000], "jumps"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(times_s, rr_ms, cause):
    stager = LiveStager(0)
    stager.feed(10, 1000)
    state = pickle.dumps(stager)
    with pytest.raises(RecordingError, match=cause):
        stager.feed(times_s, rr_ms)
    assert pickle.dumps(stager) == state


def test_faulty_beats_are_left_out_and_deep_breathing_is_not():
    rr_ms = sinus(5, hr=55, swing_ms=130)
    # The limit needs some beats to adapt.
    assert BeatJudge().judge(np.cumsum(rr_ms) / 1000, rr_ms)[0][40:].all()
    rr_ms = sinus(5)
    rr_ms[[100, 101, 200]] *= [0.7, 1.3, 2]
    clean, steps_ms = BeatJudge().judge(np.cumsum(rr_ms) / 1000, rr_ms)
    assert not clean[[100, 101, 200]].any()
    assert clean.sum() >= len(rr_ms) - 6
    assert np.nanmax(np.abs(steps_ms)) < 50


@pytest.mark.parametrize("breaths_per_min", [12, 18])
def test_samples_measure_the_heart_and_the_breath(breaths_per_min):
    rr_ms = sinus(10, hr=66, breaths_per_min=breaths_per_min)
    recording = recording_of(rr_ms)
    samples = samples_of(recording, recording.span)
    assert samples.hr.mean() == pytest.approx(66, abs=0.2)
    assert samples.step_ms.mean() == pytest.approx(np.abs(np.diff(rr_ms)).mean(), rel=0.03)
    assert samples.breaths_per_min[6:] == pytest.approx(breaths_per_min, abs=0.5)
    assert np.isnan(samples.motion).all()


@pytest.mark.parametrize("c", [20, 80])
def test_the_running_average_follows_its_recursion(c):
    values = np.random.default_rng(c).normal(3, 1, 6000)
    found = RunningAverage(c, 1).advance(values[:, None])[:, 0]
    assert found[0] == pytest.approx(values[0])
    assert found[2000:] == pytest.approx((c * found[1999:-1] + values[2000:]) / (c + 1))


def marked_sets():
    """Return weights with which the first set always says light sleep, and the second REM."""
    weights = {name: np.zeros_like(array) for name, array in shipped(CAUSAL_FILE).items()}
    weights["first.sleep.out_bias"][1] = weights["second.sleep.out_bias"][1] = 1
    weights["first.stage.out_bias"][0] = weights["second.stage.out_bias"][2] = 1
    return weights


def test_the_second_set_takes_over_after_four_hours_of_sleep():
    recording = recording_of(sinus(301))
    inputs = InputTracker().advance(samples_of(recording, hours(9, 14)))
    heard = np.arange(len(inputs)) >= 360
    decider = Decider(marked_sets())
    expected = codes((UNKNOWN, 360), (LIGHT, 2880), (REM, 360))
    np.testing.assert_array_equal(decider.advance(inputs, heard), expected)
    assert np.abs(completed(inputs, 0, decider.average)[-100:, STEP][:, -1]).max() < 0.02

    # The next night counts its sleep anew, and has the average from its start.
    decider.advance(inputs[:1500], np.zeros(1500, bool))
    assert decider.slept_s == 0
    assert (decider.advance(inputs[:60], heard[-60:]) == REM).all()
    assert (Decider(marked_sets(), NightAverage(0, 0)).advance(inputs, heard)[360:] == REM).all()


def test_a_stage_that_fills_four_fifths_of_five_minutes_takes_them():
    np.testing.assert_array_equal(corrected(codes((DEEP, 24), (REM, 12), (DEEP, 24))), [DEEP] * 60)
    for kept in (
        codes((DEEP, 24), (REM, 13), (DEEP, 23)),
        codes((DEEP, 30), (WAKE, 3), (UNKNOWN, 3), (DEEP, 30)),
    ):
        np.testing.assert_array_equal(corrected(kept), kept)


@given(st.lists(st.tuples(st.sampled_from(Stage), st.integers(1, 70))), st.integers(1, 100))
def test_the_delayed_correction_is_the_batch_correction(runs, piece):
    stages, corrector = codes(*runs), Corrector()
    parts = [corrector.advance(stages[n : n + piece]) for n in range(0, len(stages), piece)]
    found = np.concatenate([*parts, corrector.unsettled()])
    np.testing.assert_array_equal(found, voted(corrected(stages)))
