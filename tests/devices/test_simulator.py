import numpy as np
import pytest

from analysis.assessment import Inputs
from analysis.beats.cleaning import Flag
from analysis.pipeline import analyse
from devices.files.diary import read_diary
from devices.files.measurement import read_measurement
from devices.simulator.client import PROFILE, simulate
from devices.simulator.portraits import GOOD_DAY, PORTRAITS


@pytest.mark.parametrize("state", range(1, 9))
def test_each_state_can_be_portrayed(tmp_path, state):
    files = simulate(tmp_path, [PORTRAITS[state]] * 2, seed=state)
    recording = read_measurement([files.beats], motion=files.motion)
    result = analyse(recording, Inputs(PROFILE, read_diary(files.diary, recording.clock)))
    assert [day.score.state.number for day in (*result.days, result.summary)] == [state] * 3


def test_the_seed_decides(tmp_path):
    first, again, other = (
        simulate(tmp_path, [GOOD_DAY], seed).beats.read_bytes() for seed in (5, 5, 6)
    )
    assert first == again != other


def test_the_demo_is_marked_and_has_the_faults_of_a_real_recording(demo):
    flags = demo.signals.beats.flags
    assert demo.simulated
    assert 500 < (flags == Flag.ECTOPIC).sum() < 2000
    assert (~demo.timeline.minutes.usable).sum() == pytest.approx(3 * 12, abs=3)
    assert np.nanmedian(demo.timeline.minutes.breaths_per_min) == pytest.approx(15, abs=2)
