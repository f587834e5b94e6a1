"""The edges of blocks change nothing, and memory grows by little more than the results."""

import tracemalloc
from dataclasses import astuple
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from analysis import blocks
from analysis.beats.cleaning import Flag, clean_beats
from analysis.beats.irregularity import irregularity_features
from analysis.hrv import windows
from analysis.minutes import breathing
from analysis.minutes.table import tabulate
from analysis.person.heart_limits import sustained_rates
from analysis.recording import Recording
from app.store.packing import pack, unpack
from devices.files.measurement import read_measurement
from devices.fingerprint import Beats
from devices.repeats import echoes, fillers, resent
from devices.timing import times_from_stamps

START_S = 1_792_886_400.0  # an hour before Helsinki's clocks go back


def steady_ms(random, count):
    return 850 + 40 * np.sin(np.arange(count) * 1.3) + random.normal(0, 15, count)


def troubled(seed, count=9000):
    """Single faults, and stretches of bigeminy, noise and fillers that are longer than a block."""
    random = np.random.default_rng(seed)
    rr_ms = steady_ms(random, count)
    rr_ms[random.choice(count, count // 25)] *= random.choice([0.2, 0.5, 0.8, 2, 4], count // 25)
    rr_ms[1500:2300] = np.tile([560, 1130], 400) + random.normal(0, 9, 800)
    rr_ms[3000:3500] = random.uniform(200, 1500, 500)
    rr_ms[4000:4450] = 2500
    after_gap = random.random(count) < 0.003
    times_s = START_S + np.cumsum(rr_ms / 1000 + after_gap * random.uniform(0, 150, count))
    return Recording(START_S, times_s, rr_ms, after_gap)


@pytest.fixture
def both_ways(monkeypatch):
    def results(work, rows=211):
        whole = work()
        monkeypatch.setattr(blocks, "BLOCK_ROWS", rows)
        monkeypatch.setattr(breathing, "CHUNK_MIN", 7)
        return whole, work()

    return results


@pytest.mark.parametrize(("seed", "rows"), [(1, 97), (2, 211), (3, 8999)])
def test_flags_and_minutes(both_ways, seed, rows):
    recording = troubled(seed)

    def work():
        beats = clean_beats(recording)
        minutes = tabulate(recording, beats)
        hrv = astuple(windows.hrv_windows(beats, START_S))
        rates = sustained_rates(beats, minutes)
        return beats.flags, beats.paired, beats.rmssd_ms(), astuple(minutes), hrv, rates

    whole, parted = both_ways(work, rows)
    assert set(whole[0]) == set(range(Flag.MARKED))
    assert None not in whole[-1]
    np.testing.assert_equal(parted, whole)


def test_irregularity_differs_by_no_more_than_rounding(both_ways):
    beats = clean_beats(troubled(4))
    count = int(beats.times_s[-1] - START_S) // 60 + 1
    results = both_ways(lambda: astuple(irregularity_features(beats, START_S, count)))
    for whole, parted in zip(*results, strict=True):
        np.testing.assert_allclose(parted, whole, atol=1e-9)


def test_stored_beats_and_fingerprints(both_ways):
    recording = troubled(5)

    def work():
        stored = unpack(pack(recording))
        ours, part = Beats.of(recording), Beats(recording.rr_ms[5000:])
        return stored.times_s, stored.rr_ms, ours.fingerprint, ours.share_with(part)

    whole, parted = both_ways(work)
    assert 0.3 < whole[-1] < 0.7
    np.testing.assert_equal(parted, whole)
    np.testing.assert_equal(parted[:2], (recording.times_s, recording.rr_ms))


def test_rough_stamps_and_repeats(both_ways):
    recording, random = troubled(6), np.random.default_rng(6)
    stamps_s, rr_ms = np.floor(recording.times_s), recording.rr_ms.round()
    rr_ms[200:215] = rr_ms[420:424] = 500
    twice = np.sort(np.append(np.arange(3000), random.choice(3000, 400, replace=False)))
    calm_ms = steady_ms(random, 3000).round()
    calm_s = (START_S + np.cumsum(calm_ms) / 1000)[twice]

    def work():
        return (
            *times_from_stamps(stamps_s, rr_ms),
            fillers(rr_ms),
            resent(calm_s, calm_ms[twice]),
            echoes(calm_s, calm_ms[twice] + np.arange(len(twice)) % 2),
        )

    whole, parted = both_ways(work)
    assert all(found.any() for found in whole)
    np.testing.assert_equal(parted, whole)


@pytest.mark.parametrize("step", ["ms", "s"])
def test_a_table_through_the_hour_that_autumn_repeats(both_ways, tmp_path, step):
    rr_ms = steady_ms(np.random.default_rng(7), 7000).astype(int)
    since_ms = np.cumsum(rr_ms)
    faces = np.datetime64("2026-10-25T03:40") + (
        since_ms - 3_600_000 * (since_ms > 1_200_000)
    ).astype("m8[ms]")
    rows = map("{},{}\n".format, faces.astype(f"M8[{step}]").astype(str), rr_ms)
    (path := tmp_path / "beats.csv").write_text("timestamp,rr_ms\n" + "".join(rows))

    def work():
        read = read_measurement([path], zone=ZoneInfo("Europe/Helsinki"))
        return read.times_s, read.rr_ms, read.after_gap, read.warnings

    whole, parted = both_ways(work)
    assert np.ptp(whole[0]) == pytest.approx(since_ms[-1] / 1000, abs=3)
    np.testing.assert_equal(parted, whole)


def test_chosen_rows_are_found_however_far_away():
    chosen = np.isin(np.arange(5000), [3, 4, 9, 2500, 4000, 4998])
    assert blocks.chosen_around(chosen, slice(2400, 2600), 2).tolist() == [4, 9, 2500, 4000, 4998]
    assert blocks.chosen_around(chosen, slice(4, 4), 2).tolist() == [3, 4, 9]


def test_no_stage_needs_two_more_columns(monkeypatch):
    recording = troubled(8, 60_000)
    monkeypatch.setattr(blocks, "BLOCK_ROWS", 800)
    monkeypatch.setattr(breathing, "CHUNK_MIN", 20)
    beats = clean_beats(recording)
    minutes = tabulate(recording, beats)
    stages = {
        "cleaning": lambda: clean_beats(recording),
        "minutes": lambda: tabulate(recording, beats),
        "irregularity": lambda: irregularity_features(beats, START_S, len(minutes)),
        "rates": lambda: sustained_rates(beats, minutes),
        "fingerprint": lambda: Beats.of(recording).fingerprint,
    }
    for name, stage in stages.items():
        tracemalloc.start()
        try:
            stage()
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
        assert peak < 2 * recording.rr_ms.nbytes, name
