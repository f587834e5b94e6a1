import numpy as np
import pytest

from devices.timing import times_from_stamps
from tests.builders import sinus

RR_MS = sinus(10, hr=70)
TIMES_S = np.cumsum(RR_MS) / 1000


def test_exact_stamps_reveal_one_lost_beat():
    kept = np.arange(len(RR_MS)) != 400
    times_s, after_gap = times_from_stamps(TIMES_S[kept], RR_MS[kept])
    assert np.flatnonzero(after_gap).tolist() == [400]
    assert times_s == pytest.approx(TIMES_S[kept])


def test_whole_second_stamps_give_the_true_gaps_and_no_others():
    kept = TIMES_S % 33 < 25
    times_s, after_gap = times_from_stamps(np.floor(TIMES_S[kept]), RR_MS[kept])
    assert after_gap[1:].tolist() == (np.diff(TIMES_S[kept]) > 5).tolist()
    assert times_s == pytest.approx(TIMES_S[kept], abs=1.01)


def test_a_late_packet_is_no_gap():
    arrivals_s = np.maximum(TIMES_S, np.where(np.arange(len(RR_MS)) >= 100, TIMES_S[106], 0))
    times_s, after_gap = times_from_stamps(arrivals_s, RR_MS)
    assert not after_gap.any()
    assert times_s == pytest.approx(TIMES_S)
