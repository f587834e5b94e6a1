"""Beats found in real ECG and PPG, against a reference."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from analysis.clock import Period
from analysis.signals import prepare
from devices.files.measurement import read_measurement
from tests.validation.datasets import DATA, galaxy, needs_data

pytestmark = needs_data

START = datetime(2026, 3, 2, 9)
REST = DATA / "waveforms/rest"
# About how far the watch's clock is from the strap's. It bounds the search in `wrist`.
WATCH_OFF_S = {"P02": -3.3, "P03": 1.0, "P04": -3.3, "P05": -2.5}
MOVING = ("walking", "jogging", "running")
STILL = ("baseline", "meditation-1", "meditation-2", *(f"rest-{n}" for n in range(1, 6)))


def beat_times_s(recording):
    """Return both ends of each interval, from the start."""
    ends_s = recording.times_s - recording.start_s
    first = np.append(True, recording.after_gap[1:])
    return np.sort(np.append(ends_s, (ends_s - recording.rr_ms / 1000)[first]))


def nearest(times_s, among_s):
    after = np.clip(np.searchsorted(among_s, times_s), 1, len(among_s) - 1)
    return after - (times_s - among_s[after - 1] < among_s[after] - times_s)


def reference_s(name):
    return pd.read_csv(REST / f"{name}_rpeaks_derived.csv").r_time_s.to_numpy()


@pytest.mark.parametrize("polarity", [1, -1])
@pytest.mark.parametrize("name", ["bio_resting_5min_100hz", "bio_resting_8min_100hz"])
def test_ecg_beats_match(name, polarity, tmp_path, figure):
    path = tmp_path / "ecg.csv"
    (polarity * pd.read_csv(REST / f"{name}.csv.gz")).to_csv(path, index=False)
    found_s = beat_times_s(read_measurement([path], start=START, choices={"rate": "100"}))
    true_s = reference_s(name)
    off_s = np.abs(found_s[nearest(true_s, found_s)] - true_s)
    matched = (off_s <= 0.05).sum()
    figure(
        f"{matched} of {len(true_s)} beats matched, {len(found_s) - matched} extra; "
        f"median distance {1000 * np.median(off_s):.1f} ms"
    )
    assert matched >= 0.99 * max(len(true_s), len(found_s))


def test_ppg_intervals_match_the_ecg(figure):
    name = "bio_resting_5min_100hz"
    pulses = read_measurement([REST / f"{name}.csv.gz"], start=START, choices={"column": "PPG"})
    true_s = reference_s(name)
    true_ms = np.diff(true_s) * 1000
    before = np.searchsorted(true_s[1:], pulses.times_s - pulses.start_s) - 1
    error_ms = np.median(np.abs(pulses.rr_ms - true_ms[before]))
    apart_ms = abs(np.median(pulses.rr_ms) - np.median(true_ms))
    figure(
        f"{len(pulses.rr_ms)} of {len(true_ms)} intervals; median error {error_ms:.1f} ms; "
        f"medians {apart_ms:.1f} ms apart"
    )
    assert pulses.optical
    assert len(pulses.rr_ms) > 0.9 * len(true_ms)
    assert max(error_ms, apart_ms) <= 10


def wrist(name, with_motion):
    """Return the watch's pulses, and how far each interval is from the strap's."""
    strap, _, tasks = galaxy(name)
    folder = DATA / "stress/galaxyppg" / name
    motion = folder / "E4/ACC.csv.gz" if with_motion else None
    pulses = read_measurement([folder / "GalaxyWatch/PPG.csv.gz"], motion=motion)

    def errors_ms(shift_s):
        return np.abs(pulses.rr_ms - strap.rr_ms[nearest(pulses.times_s + shift_s, strap.times_s)])

    # The two clocks are aligned by one shift for the whole recording.
    reach_s = abs(WATCH_OFF_S[name]) + 1.5
    shift_s = min(np.arange(-reach_s, reach_s, 0.1), key=lambda s: np.median(errors_ms(s)))
    return pulses, errors_ms(shift_s), strap, tasks


def within(recording, periods):
    times_s = recording.times_s
    return np.any([(times_s >= p.start_s) & (times_s < p.end_s) for p in periods], axis=0)


@pytest.mark.parametrize("name", WATCH_OFF_S)
@pytest.mark.parametrize("with_motion", [True, False])
def test_wrist_ppg_against_a_strap(name, with_motion, figure):
    pulses, errors_ms, strap, tasks = wrist(name, with_motion)
    groups = {
        "still": [tasks[task] for task in STILL],
        "tasks": [p for task, p in tasks.items() if task not in STILL + MOVING],
        "moving": [tasks[task] for task in MOVING],
        "all": [Period(strap.start_s, strap.span.end_s)],
    }
    found = {}
    for group, periods in groups.items():
        errors = errors_ms[within(pulses, periods)]
        kept = len(errors) / within(strap, periods).sum()
        found[group] = kept, np.median(errors) if errors.size else np.nan
        wrong = 100 * (errors > 50).sum() / max(len(errors), 1)
        figure(
            f"{name} {group}: {100 * kept:.0f} % kept, median error {found[group][1]:.1f} ms, "
            f"{wrong:.0f} % off by over 50 ms"
        )
    assert found["still"][0] > 0.4
    assert found["all"][1] < 10
    if with_motion:
        assert found["moving"][0] < 0.03
        both = [prepare(recording).minutes for recording in (pulses, strap)]
        rests = [
            [each.mean_rmssd_ms(np.arange(len(each))[each.rows(rest)]) for each in both]
            for rest in groups["still"]
        ]
        ratio = np.median([optical / true for optical, true in rests if optical and true])
        figure(f"{name} at rest: RMSSD {ratio:.2f} of the strap's")
    else:
        assert any("steps may have been taken for beats" in text for text in pulses.warnings)
