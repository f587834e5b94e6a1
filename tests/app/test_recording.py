"""Journals, marks and live figures, without a window."""

from types import SimpleNamespace

import numpy as np
import pytest

from analysis.clock import Clock
from analysis.sleep.causal.stager import LiveStager
from app.practice.recording import journals
from app.practice.recording.live import LiveReadings, Readings
from app.practice.recording.result import segments_of
from devices.ble.journal import RecordKind
from devices.ble.strap import Strap
from devices.ble.transcript import Mark, Transcript
from tests.builders import at, hours
from tests.devices.ble.samples import hearts, in_ms, record, sent_each_second, ticks_of


def test_only_this_practices_idle_journals_are_offered(tmp_path):
    (other := tmp_path / "other.sqlite").touch()
    journals.begin(Strap("A"), str(other)).release()
    running = journals.begin(Strap("B"), "this")
    assert journals.take_unfiled("this") is None
    running.release()
    first = journals.take_unfiled("this")
    other.unlink()
    orphan = journals.take_unfiled("this")
    assert (first.about.address, orphan.about.address) == ("B", "A")
    for unfiled in (first, orphan):
        unfiled.journal.remove()
    assert not list(journals.journals_folder().iterdir())


def test_marks_become_periods_but_a_night_needs_its_waking():
    marks = [
        Mark("work", at(9), at(17)),
        Mark("exercise", at(18), at(18.01)),
        Mark("sleep", at(23), at(31)),
        Mark("sleep", at(47), at(71)),
        Mark("leisure", at(72)),
        Mark("sleep", at(73)),
    ]
    segments, notes = segments_of(marks, at(80), Clock())
    assert [(s.context, s.period) for s in segments] == [
        ("work", hours(9, 17)),
        ("sleep", hours(23, 31)),
        ("leisure", hours(72, 80)),
    ]
    assert ["23:00" in note for note in notes] == [True, False]


class Running:
    """A transcript that grows, and the readings that follow it."""

    def __init__(self):
        self.transcript = Transcript()
        self.transcript.take(record(RecordKind.BEGUN, 0))
        self.live = LiveReadings(self.transcript.excerpt)

    def read(self, records, later_s=0, fault=None):
        for each in records:
            self.transcript.take(each)
        so_far = self.transcript
        status = SimpleNamespace(
            connected=True, fault=fault, beats=so_far.beats, marks=so_far.marks
        )
        status.now_s = so_far.time.now_s + later_s
        return self.live.read(status)


def test_live_rmssd_leaves_artefacts_out_and_is_never_stale():
    ticks = ticks_of(280)
    true_ms = np.sqrt(np.mean(np.diff(in_ms(ticks)) ** 2))
    missed = np.concatenate([ticks[:250], [ticks[250] + ticks[251]], ticks[252:]])
    running, records = Running(), hearts(sent_each_second(missed))
    assert running.read([]) == Readings()
    assert running.read(records[:20]) == Readings(None, pytest.approx(100, abs=0.2))
    readings = running.read(records[20:])
    assert readings.rmssd_ms == pytest.approx(true_ms, rel=0.03)
    assert 94 < readings.clean_pct < 100
    assert running.read([], later_s=30) == running.read([], fault="filler") == Readings()


def test_beats_that_never_came_lower_the_quality():
    arrivals = [(s, p) for s, p in sent_each_second(ticks_of(200)) if not 150 < s <= 165]
    assert Running().read(hearts(arrivals)).clean_pct == pytest.approx(75, abs=3)


def test_noise_has_a_quality_and_no_rmssd():
    noise = np.random.default_rng(0).integers(300, 2000, 200)
    readings = Running().read(hearts(sent_each_second(noise)))
    assert (readings.rmssd_ms, readings.clean_pct < 50) == (None, True)


def test_the_sleep_state_is_the_causal_stagers_from_bedtime_to_waking():
    running, records = Running(), hearts(sent_each_second(ticks_of(1500)))
    assert running.read(records[:300]).stage is None
    running.read([record(RecordKind.MARK_ON, 300, b"sleep")])
    for first in range(300, len(records), 100):
        stage = running.read(records[first : first + 100]).stage
    beats, stager = running.transcript.excerpt(), LiveStager(running.transcript.marks[0].start_s)
    stager.feed(beats.times_s, beats.rr_ms)
    assert stage == stager.current
    assert running.read([record(RecordKind.MARK_OFF, 1466, b"sleep")]).stage is None
