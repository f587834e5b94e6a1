"""From a journal's records to beats on the clock."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.clock import Clock
from devices.ble import problems
from devices.ble.csv_files import Tables
from devices.ble.journal import RecordKind
from devices.ble.transcript import Transcript
from devices.files.measurement import read_measurement
from tests.devices.ble.samples import (
    WALL_S,
    frame,
    heart,
    hearts,
    in_ms,
    record,
    sent_each_second,
    ticks_of,
)

TICKS = ticks_of(600)
TRUE_S = WALL_S + np.cumsum(TICKS) / 1024
ARRIVALS = sent_each_second(TICKS)


def transcribe(records, copy=None):
    transcript = Transcript(copy)
    for each in [record(RecordKind.BEGUN, 0), record(RecordKind.LINKED, 0), *records]:
        transcript.take(each)
    transcript.interrupt()
    return transcript


def recorded(records):
    return transcribe(records).recording(Clock())


def test_beats_get_their_own_times_and_not_their_packets():
    recording = recorded(hearts(ARRIVALS))
    assert recording.rr_ms.tolist() == in_ms(TICKS)
    assert np.diff(recording.times_s) == pytest.approx(recording.rr_ms[1:] / 1000, abs=0.0015)
    assert recording.times_s == pytest.approx(TRUE_S, abs=0.5)
    assert (recording.after_gap.any(), recording.warnings) == (False, ())


@pytest.mark.parametrize("drift", [-2e-4, 2e-4])
def test_a_strap_with_a_drifting_clock_makes_no_gap_and_stays_on_time(drift):
    ticks, jitter = ticks_of(30_000), np.random.default_rng(1)
    arrivals = [(s * (1 + drift) + jitter.uniform(0, 0.3), p) for s, p in sent_each_second(ticks)]
    recording = recorded(hearts(arrivals))
    assert not recording.after_gap.any()
    assert recording.times_s[-1] == pytest.approx(WALL_S + ticks.sum() / 1024 * (1 + drift), abs=1)


def test_packets_that_were_held_up_are_no_gap():
    recording = recorded(hearts((max(s, 130) if s > 100 else s, p) for s, p in ARRIVALS))
    assert not recording.after_gap.any()
    assert recording.times_s == pytest.approx(TRUE_S, abs=0.5)


@pytest.mark.parametrize("lost_s", [3, 40])
def test_beats_that_the_strap_left_out_are_a_gap_in_the_right_place(lost_s):
    kept = np.abs(np.ceil(TRUE_S - WALL_S) - 100 - (lost_s - 1) / 2) > lost_s / 2
    recording = recorded(
        hearts((s, heart() if 100 <= s < 100 + lost_s else p) for s, p in ARRIVALS)
    )
    assert recording.times_s == pytest.approx(TRUE_S[kept], abs=1)
    assert np.flatnonzero(recording.after_gap).tolist() == [np.argmin(kept)]


def test_every_gap_survives_the_csv_however_short(tmp_path):
    records = [*hearts(ARRIVALS[:100]), record(RecordKind.LOST, 100.1, b"connection lost")]
    records += [*hearts(ARRIVALS[100:200]), record(RecordKind.LOST, 200.1, b"strap silent")]
    records += [*hearts(ARRIVALS[201:300]), record(RecordKind.HEART, 301, b"\x10")]
    transcript = transcribe(
        [*records, *hearts(ARRIVALS[400:])], tables := Tables(tmp_path / "a.csv")
    )
    tables.close()
    causes = [gap.cause for gap in transcript.gaps]
    assert causes == ["connection lost", "strap silent", "unreadable packet"]
    direct, read = transcript.recording(Clock()), read_measurement([tmp_path / "a.csv"])
    assert read.rr_ms == pytest.approx(direct.rr_ms, abs=1e-6)
    assert read.after_gap.tolist() == direct.after_gap.tolist()
    assert read.times_s == pytest.approx(direct.times_s, abs=0.35)


@pytest.mark.parametrize(("set_by_s", "word"), [(3600, "60 min forward"), (-7200, "120 min back")])
def test_setting_the_clock_moves_no_beat_even_across_a_restart(set_by_s, word):
    records = [*hearts(ARRIVALS[:100]), *hearts(ARRIVALS[100:200], set_by_s)]
    later = [record(RecordKind.RESUMED, 300, b"", set_by_s), *hearts(ARRIVALS[300:], set_by_s)]
    recording = recorded([*records, *(r._replace(steady_s=r.steady_s - 790) for r in later)])
    kept = np.abs(TRUE_S - WALL_S - 250) > 50
    assert recording.times_s == pytest.approx(TRUE_S[kept], abs=1)
    assert recording.after_gap.sum() == 1
    assert word in recording.warnings[0]


def test_a_restart_with_the_clock_in_the_past_keeps_the_order():
    later = [record(RecordKind.RESUMED, 300, b"", -1e6), *hearts(ARRIVALS[300:], -1e6)]
    recording = recorded([*hearts(ARRIVALS[:200]), *later])
    assert (np.diff(recording.times_s) > 0).all()
    assert "min back" in recording.warnings[0]


def test_the_computers_sleep_is_a_gap_of_its_true_length():
    records = [*hearts(ARRIVALS), *hearts(sent_each_second(TICKS, start_s=30_000))]
    (gap,) = transcribe(records).gaps
    assert (gap.period.start_s, gap.period.end_s) == pytest.approx(
        (TRUE_S[-1], WALL_S + 30_000), abs=1
    )


def test_a_corrupt_interval_does_not_move_the_clock():
    records = hearts([*ARRIVALS[:100], (100.5, heart(65535, 0)), *ARRIVALS[100:]])
    recording = recorded(records)
    assert len(recording.rr_ms) == len(TICKS) + 2
    assert recording.times_s[-1] == pytest.approx(TRUE_S[-1], abs=0.5)


def test_a_strap_that_sends_its_beats_twice_is_not_believed():
    recording = recorded(hearts(sorted(ARRIVALS * 2)))
    assert problems.TOO_MANY in recording.warnings


def test_fillers_become_a_gap():
    records = hearts((s, heart(512, 512) if 100 <= s < 130 else p) for s, p in ARRIVALS)
    recording = recorded(records)
    assert (500 not in recording.rr_ms, recording.after_gap.any()) == (True, True)
    assert "fillers count as gaps: 60" in recording.warnings[0]


@given(st.lists(st.tuples(st.floats(0, 20), st.sampled_from([5, 6, 7, 9]), st.binary(max_size=22))))
def test_whatever_a_strap_sends_the_times_never_fall(packets):
    at_s = np.cumsum([step_s for step_s, _, _ in packets])
    records = [record(k, s, p) for s, (_, k, p) in zip(at_s, packets, strict=True)]
    times_s = transcribe(records).excerpt().times_s
    assert np.isfinite(times_s).all()
    assert (np.diff(times_s) >= 0).all()


def smoothed():
    return sent_each_second(1000 + np.arange(70) // 2)


def made_from_the_rate():
    return sent_each_second([round(61_440 / (58 + n % 5)) for n in range(70)])


@pytest.mark.parametrize(
    ("arrivals", "fault"),
    [
        (ARRIVALS, None),
        (sent_each_second(350 + np.arange(200) % 3), None),
        ([(s, p.replace(b"\x16", b"\x10", 1)) for s, p in ARRIVALS if len(p) > 2], None),
        ([(s, heart()) for s in range(70)], problems.NO_INTERVALS),
        ([(s, heart(flags=0x04)) for s in range(70)], problems.NO_CONTACT),
        ([(s, heart(512, 512)) for s in range(70)], problems.FILLER),
        (smoothed(), problems.SMOOTHED),
        (made_from_the_rate(), problems.SMOOTHED),
    ],
)
def test_a_sensor_that_cannot_measure_hrv_is_found_out_within_a_minute(arrivals, fault):
    transcript = transcribe(hearts((s, p) for s, p in arrivals if s <= 45))
    assert transcript.sensor.fault(WALL_S + 45) == fault


def test_the_measurement_remembers_a_smoothing_or_optical_sensor():
    recording = recorded([record(RecordKind.LOCATION, 0, b"\x02"), *hearts(smoothed())])
    assert (recording.optical, recording.warnings) == (True, (problems.SMOOTHED,))


def test_an_old_heart_rate_is_not_shown():
    sensor = transcribe(hearts([(1, heart(1000, rate=61))])).sensor
    assert [sensor.heart_rate(WALL_S + s) for s in (2, 10)] == [61, None]


def test_motion_lies_where_it_happened_and_is_the_same_in_the_csv(tmp_path):
    times_s = np.arange(25 * 900) / 25
    xyz_mg = np.tile([0.0, 0.0, 1000.0], (len(times_s), 1))
    xyz_mg[:, 0] = 300 * np.sin(11 * times_s) * (np.abs(times_s - 330) < 30)
    frames = [  # held up for a while, by a sensor whose clock says 2019
        record(
            RecordKind.MOTION, 340 if 320 < s < 340 else s, frame(6e8 + s, xyz_mg[n - 35 : n + 1])
        )
        for n, s in list(enumerate(times_s))[35::36]
    ]
    records = sorted([*frames, *hearts(ARRIVALS)], key=lambda each: each.steady_s)
    direct = transcribe(records, tables := Tables(tmp_path / "a.csv")).recording(Clock()).motion
    tables.close()
    read = read_measurement([tmp_path / "a.csv"], motion=tables.motion_path).motion
    for motion in (direct, read):
        moving = motion.amount > 0.1
        assert motion.in_g
        assert motion.times_s[moving] - WALL_S == pytest.approx(np.arange(302.5, 360, 5), abs=0.2)
        assert motion.amount[moving] == pytest.approx(0.3 / 2**0.5 - 0.01, abs=0.015)
        assert np.median(motion.amount) == 0
