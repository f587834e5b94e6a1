from dataclasses import replace
from datetime import timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.clock import Clock
from app.store.errors import StoreError
from app.store.packing import pack, unpack
from tests.builders import recording_of


def test_three_days_take_under_two_bytes_a_beat_and_come_back_exactly(demo_signals):
    recording = demo_signals.recording
    packed = pack(recording)
    back = unpack(packed)
    assert len(packed) < 2 * len(recording.rr_ms)
    for name in ("times_s", "rr_ms", "after_gap"):
        assert np.array_equal(getattr(back, name), getattr(recording, name))
    assert np.array_equal(back.motion.times_s, recording.motion.times_s)
    assert np.array_equal(back.motion.amount, recording.motion.amount)
    assert back.simulated


@given(st.lists(st.floats(-1e3, 2e9), min_size=1, max_size=50), st.floats(0, 1e5))
def test_any_values_come_back_exactly(values, drift_s):
    recording = recording_of(values)
    recording = replace(recording, times_s=recording.times_s + np.linspace(0, drift_s, len(values)))
    back = unpack(pack(recording))
    assert back.rr_ms.tolist() == values
    assert np.array_equal(back.times_s, recording.times_s)


@pytest.mark.parametrize(
    "zone", [None, ZoneInfo("Europe/Helsinki"), timezone(-timedelta(hours=3.5))]
)
def test_the_clock_comes_back(zone):
    assert unpack(pack(recording_of([800], clock=Clock(zone)))).clock == Clock(zone)


def test_damage_is_reported():
    with pytest.raises(StoreError, match="damaged"):
        unpack(pack(recording_of([800] * 99))[:200])
