"""Made-up waveforms prove the plumbing. Accuracy is measured in tests/validation."""

from datetime import timedelta

import numpy as np
import pytest

from analysis.clock import Clock
from devices.errors import FileError, NoBeatsError, Question
from devices.files.measurement import read_measurement
from devices.files.motion import motion_from_acceleration, read_motion
from devices.waveforms.finder import BeatFinder, Signal
from tests.devices.samples import NINE, RR, UNIX_S, edf, lines, wave, zipped

RR_MS = np.array(RR * 4)
BEATS_S = 1 + np.cumsum([0, *RR_MS]) / 1000
LENGTH_S = 226


def beats_of(samples, kind, rate_hz, block=10**9):
    finder, times_s = BeatFinder(Signal(kind), rate_hz), np.arange(len(samples)) / rate_hz
    for at in range(0, len(samples), block):
        finder.add(times_s[at : at + block], samples[at : at + block])
    return finder.finish()


@pytest.mark.parametrize("polarity", [1, -1])
@pytest.mark.parametrize(
    ("kind", "rate_hz", "error_ms"), [("ecg", 130, 2), ("ecg", 1000, 2), ("ppg", 25, 8)]
)
def test_each_beat_is_found_once_across_pieces_and_blocks(kind, rate_hz, error_ms, polarity):
    found = beats_of(polarity * wave(kind, rate_hz, BEATS_S, LENGTH_S), kind, rate_hz, block=1777)
    assert found.rr_ms == pytest.approx(RR_MS, abs=error_ms)
    assert not found.after_gap.any()


@pytest.mark.parametrize("kind", ["ecg", "ppg"])
@pytest.mark.parametrize("fault", ["noise", "flat", "missing"])
def test_a_poor_stretch_becomes_a_gap(kind, fault):
    samples, poor = wave(kind, 200, BEATS_S, LENGTH_S), slice(80 * 200, 130 * 200)
    noise = np.random.default_rng(4).normal(0, 0.5, 50 * 200)
    samples[poor] = {"noise": noise, "flat": 0, "missing": np.nan}[fault]
    found = beats_of(samples, kind, 200)
    assert not ((found.times_s > 83) & (found.times_s < 128)).any()
    assert found.after_gap[np.searchsorted(found.times_s, 100)]
    assert len(found.rr_ms) > 170


def test_a_fast_heart_and_a_premature_beat_are_kept():
    rr_ms = np.full(300, 320.0)
    assert len(beats_of(wave("ecg", 250, np.cumsum(rr_ms) / 1000, 97), "ecg", 250).rr_ms) > 295
    rr_ms = np.array([*RR, 550, 1300, *RR])
    found = beats_of(wave("ecg", 250, 1 + np.cumsum([0, *rr_ms]) / 1000, 116), "ecg", 250)
    assert found.rr_ms == pytest.approx(rr_ms, abs=2)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("time,ECG (mV)", "{e:.5f},{x:.3f}"),
        ("Timestamp,Count", "{ms:.0f},{uv:.0f}"),
        ("timestamp,sample", "{packet_ms:.0f},{uv:.0f}"),
        ("timestamp,ecg", "{t:%Y-%m-%d %H:%M:%S},{x:.3f}"),
        ("Sample rate: 130 Hz\nEKG", "{x:.3f}"),
        (
            "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]",
            "{packet:%Y-%m-%dT%H:%M:%S.%f};{ns:.0f};{ms:.3f};{uv:.0f}",
        ),
    ],
)
def test_an_ecg_in_a_table_takes_its_rate_from_the_file(file, header, row):
    def line(n, x):
        e, packet_s = n / 130, n // 16 * 16 / 130
        t, packet = (NINE + timedelta(seconds=s) for s in (e, packet_s))
        ms, packet_ms, ns = 4000 + 1000 * e, 4000 + 1000 * packet_s, 6e17 + 1e9 * e
        return row.format(
            e=e, t=t, x=x, uv=1000 * x, ms=ms, ns=ns, packet=packet, packet_ms=packet_ms
        )

    samples = wave("ecg", 130, BEATS_S[:61], 58)
    recording = read_measurement(
        [file(lines(header, *map(line, range(7540), samples)))], start=NINE
    )
    assert recording.rr_ms == pytest.approx(RR, abs=2)
    assert recording.times_s - UNIX_S == pytest.approx(BEATS_S[1:61], abs=0.6)
    assert not recording.optical


def test_an_ecg_with_no_clock_asks_for_its_rate(file):
    path = file(
        lines("n,ecg", *(f"{n},{x:.3f}" for n, x in enumerate(wave("ecg", 130, BEATS_S[:61], 58))))
    )
    with pytest.raises(Question, match="--rate"):
        read_measurement([path], start=NINE)
    with pytest.raises(FileError, match="needs 80"):
        read_measurement([path], start=NINE, choices={"rate": "25"})
    assert len(read_measurement([path], start=NINE, choices={"rate": "130"}).rr_ms) == 60


def test_an_edf_gives_its_best_lead_and_its_motion(file):
    noise = np.random.default_rng(5).normal(0, 1, LENGTH_S * 250)
    shaken = np.sin(np.arange(LENGTH_S * 25)) * (np.arange(LENGTH_S * 25) >= 2500)
    axes = {
        f"Accelerometer_{a}": (1000 * (a == "Z") + 300 * shaken * (a == "X"), 25) for a in "XYZ"
    }
    content = edf(ECG1=(noise, 250), ECG2=(wave("ecg", 250, BEATS_S, LENGTH_S), 250), **axes)
    recording = read_measurement([file(content)])
    assert recording.rr_ms == pytest.approx(RR_MS, abs=2)
    assert recording.motion.amount[[0, 19, 20, 40]] == pytest.approx([0, 0, 0.2, 0.2], abs=0.01)
    assert read_motion(file(content), Clock()).times_s[0] == UNIX_S + 2.5
    with pytest.raises(NoBeatsError, match="226 seconds of ECG with no clear heartbeats"):
        read_measurement([file(edf(ECG=(noise, 250)))])


def test_an_interrupted_edf_keeps_its_pause(file):
    import edfio

    signal = edfio.EdfSignal(wave("ecg", 250, BEATS_S, LENGTH_S), 250, label="ECG")
    content = edfio.Edf([signal], annotations=[]).to_bytes().replace(b"EDF+C", b"EDF+D")
    for second in range(100, LENGTH_S):
        content = content.replace(b"+%d\x14\x14" % second, b"+%d\x14\x14" % (second + 500))
    recording = read_measurement([file(content)], start=NINE)
    assert recording.after_gap.sum() == 1
    assert recording.span.end_s - UNIX_S == pytest.approx(BEATS_S[-1] + 500, abs=0.01)


def test_pulses_are_optical_and_left_out_while_the_wearer_walks(file):
    swing = np.round(40 * np.sin(np.arange(LENGTH_S * 32) / 3)) * (np.arange(LENGTH_S * 32) > 4800)
    files = {
        "BVP.csv": lines(UNIX_S, 64, *wave("ppg", 64, BEATS_S, LENGTH_S).round(3)),
        "ACC.csv": lines(
            f"{UNIX_S}, {UNIX_S}, {UNIX_S}", "32, 32, 32", *(f"{x},0,64" for x in swing)
        ),
        "IBI.csv": "",
    }
    recording = read_measurement([file(zipped(files))])
    assert recording.optical
    assert (recording.times_s[recording.rr_ms > 0] - UNIX_S).max() == pytest.approx(147, abs=1)


@pytest.mark.parametrize("rate_hz", [10, 25, 200])
def test_motion_does_not_depend_on_the_rate(rate_hz):
    times_s = np.arange(60 * rate_hz) / rate_hz
    xyz = np.column_stack([0.3 * np.sin(11 * times_s), 0 * times_s, 1 + 0 * times_s])
    assert motion_from_acceleration(times_s, xyz).amount == pytest.approx(0.2, abs=0.008)
    assert not motion_from_acceleration(times_s, xyz - [0, 0, 1]).in_g
