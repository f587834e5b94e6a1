from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.beats.cleaning import Flag, clean_beats
from tests.builders import recording_of, sinus


def with_fault(*fault):
    rr_ms = sinus(4)
    return clean_beats(recording_of([*rr_ms[:100], *fault, *rr_ms[102:]]))


@pytest.mark.parametrize(
    ("fault", "flag"),
    [
        ((2000,), Flag.MISSED),
        ((400, 600), Flag.EXTRA),
        ((650, 1350), Flag.ECTOPIC),
        ((880, 1120), Flag.ECTOPIC),
        ((10004, 10004), Flag.IMPOSSIBLE),
        ((0, 1878949389), Flag.IMPOSSIBLE),
    ],
)
def test_a_fault_is_named_and_leaves_rmssd_alone(fault, flag):
    beats = with_fault(*fault)
    assert beats.flags[100 : 100 + len(fault)].tolist() == [flag] * len(fault)
    assert (~beats.clean).sum() <= len(fault) + 1
    assert beats.rmssd_ms() == pytest.approx(clean_beats(recording_of(sinus(4))).rmssd_ms(), 0.02)


def test_no_difference_is_taken_across_a_filler_or_a_gap():
    assert clean_beats(recording_of([800, 800, 10004, 1000, 1000])).rmssd_ms() == 0
    gapped = replace(recording_of([800, 800, 1000, 1000]), after_gap=np.arange(4) == 2)
    assert clean_beats(gapped).rmssd_ms() == 0


def test_large_sinus_arrhythmia_survives():
    beats = clean_beats(recording_of(sinus(10, hr=52, swing_ms=190, breaths_per_min=12)))
    assert beats.clean.all()
    assert beats.rmssd_ms() > 150


def test_the_slowing_after_a_sigh_survives():
    assert with_fault(1500, 1330, 1200, 1100).clean.all()


def test_bigeminy_is_not_taken_for_variability():
    beats = clean_beats(recording_of([*sinus(2), *[620, 1380] * 60, *sinus(2)]))
    assert not beats.clean[120:240].any()
    assert beats.rmssd_ms() < 30


def test_noise_is_flagged_whole():
    noise = np.random.default_rng(0).uniform(240, 800, 2000)
    assert clean_beats(recording_of(noise)).clean.mean() < 0.02


@given(st.lists(st.floats(-10, 2e9) | st.floats(300, 1500), max_size=300))
def test_any_values_keep_their_time_and_pair_only_when_clean(values):
    recording = recording_of(values)
    beats = clean_beats(recording)
    assert np.array_equal(beats.times_s, recording.times_s)
    paired = np.flatnonzero(beats.paired)
    assert beats.clean[paired].all()
    assert beats.clean[paired - 1].all()
