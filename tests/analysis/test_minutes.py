from dataclasses import replace

import numpy as np
import pytest

from analysis.errors import RecordingError
from analysis.signals import prepare
from tests.builders import recording_of, sinus


def test_a_minute_has_rate_variability_and_breathing():
    rr_ms = sinus(10, hr=75, swing_ms=30, breaths_per_min=13)
    minutes = prepare(recording_of(rr_ms)).minutes
    assert minutes.hr[3] == pytest.approx(75, abs=0.3)
    assert minutes.rmssd_ms[3] == pytest.approx(np.sqrt(np.mean(np.diff(rr_ms) ** 2)), rel=0.03)
    assert minutes.breaths_per_min[3] == pytest.approx(13, abs=0.5)
    assert minutes.sdnn_ms(np.arange(10)) == pytest.approx(rr_ms.std(), rel=0.01)


def test_fillers_keep_their_time_and_count_as_artefacts():
    minutes = prepare(recording_of([*sinus(5), *[10004] * 30, *sinus(4.9)])).minutes
    assert minutes.usable.tolist() == [True] * 5 + [False] * 5 + [True] * 5
    assert np.isnan(minutes.hr[5:10]).all()
    assert minutes.artefact_pct.mean() == pytest.approx(100 / 3, abs=0.5)


def test_a_recorder_that_loses_8_s_in_33_is_usable():
    whole = recording_of(sinus(20))
    kept = whole.times_s % 33 < 25
    after_gap = (kept & ~np.roll(kept, 1))[kept]
    lossy = replace(
        whole, times_s=whole.times_s[kept], rr_ms=whole.rr_ms[kept], after_gap=after_gap
    )
    assert prepare(lossy).minutes.artefact_pct[:19].max() == 0


def test_rmssd_of_a_period_is_the_mean_of_its_five_minute_values():
    minutes = prepare(recording_of([*sinus(5, swing_ms=20), *sinus(5, swing_ms=60)])).minutes
    assert minutes.mean_rmssd_ms(np.arange(10)) == pytest.approx(40, rel=0.02)


def test_resting_rate_passes_over_a_steady_burst_in_noise():
    off_skin = [*[10004] * 60, *sinus(2, hr=47), *[10004] * 60]
    signals = prepare(recording_of([*sinus(40, hr=55), *sinus(60, hr=70), *off_skin]))
    assert signals.lowest_hr == pytest.approx(55, abs=0.5)


def test_highest_rate_needs_a_run_up():
    ramp = np.concatenate([sinus(1, hr, swing_ms=3) for hr in range(70, 200, 10)])
    assert prepare(recording_of([*sinus(20), *ramp, *sinus(3, 195, 2)])).highest_hr > 194
    assert prepare(recording_of([*sinus(20), *sinus(2, 200, 2), *sinus(20)])).highest_hr < 100


@pytest.mark.parametrize(
    ("rr_ms", "cause"),
    [
        ([], "too short: 0 intervals"),
        ([800] * 5, "too short: 5 intervals"),
        ([10004] * 100, "100 % of its intervals"),
        ([500] * 20_000, "never change"),
        ([4e7] * 220, "the limit is 100"),
        ([4e7] * 216 + [1000], "spans 100.1 days"),
    ],
)
def test_an_unusable_recording_is_refused_with_its_cause(rr_ms, cause):
    with pytest.raises(RecordingError, match=cause):
        prepare(recording_of(rr_ms))
