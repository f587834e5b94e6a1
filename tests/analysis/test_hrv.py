import numpy as np
import pytest

from analysis.beats.cleaning import clean_beats
from analysis.hrv.contexts import hrv_by_context
from analysis.hrv.windows import hrv_windows
from tests.builders import at, recording_of, sinus


def windows_of(rr_ms):
    return hrv_windows(clean_beats(recording_of(rr_ms)), at(9))


@pytest.mark.parametrize(("breaths_per_min", "lf", "hf"), [(15, 0, 800), (6, 800, 0)])
def test_a_wave_s_power_is_half_its_amplitude_squared(breaths_per_min, lf, hf):
    found = windows_of(sinus(15, swing_ms=40, breaths_per_min=breaths_per_min))
    assert (found.lf_ms2[1], found.hf_ms2[1]) == pytest.approx((lf, hf), abs=35)


def test_time_measures_follow_their_definitions():
    rr_ms = sinus(4.9, swing_ms=45, breaths_per_min=13)
    found, steps_ms = windows_of(rr_ms), np.diff(rr_ms)
    assert found.mean_nn_ms[0] == pytest.approx(rr_ms.mean())
    assert found.sdnn_ms[0] == pytest.approx(rr_ms.std(ddof=1))
    assert found.rmssd_ms[0] == pytest.approx(np.sqrt(np.mean(steps_ms**2)))
    assert found.pnn50_pct[0] == pytest.approx(100 * np.mean(np.abs(steps_ms) > 50))


def test_a_window_with_a_long_gap_has_no_spectrum():
    found = windows_of([*sinus(2), *[10004] * 6, *sinus(7), *[10004] * 30])
    assert np.isnan(found.hf_ms2).tolist() == [True, False, True, True]
    assert np.isnan(found.rmssd_ms).tolist() == [False, False, True, True]


def test_contexts_share_the_windows(demo):
    found = hrv_by_context(demo)
    assert found["sleep"].windows + found["awake"].windows == found["whole measurement"].windows
    assert found["sleep"].rmssd_ms == pytest.approx(
        demo.summary.variables["night_rmssd_ms"], rel=0.05
    )
