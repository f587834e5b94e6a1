"""bleak's real Linux back end, against the stand-in."""

import os
from pathlib import Path

import numpy as np
import pytest

from devices.ble import clocks, discovery, problems
from devices.ble.journal import About, Journal
from devices.ble.recorder import Recorder
from devices.ble.strap import Strap
from devices.ble.transcript import Transcript
from tests.devices.ble.samples import ADDRESS, NAME, frame, heart, in_ms, ticks_of, until

pytest.importorskip("dbus_fast", reason="bleak uses D-Bus on Linux only")
from tests.devices.ble.bluez import BATTERY, DATA, H10_OFFER, HEART

START = bytes.fromhex("02 02  00 01 1900  01 01 1000  02 01 0800")


@pytest.fixture
def journal(tmp_path):
    made = Journal.create(tmp_path / "a.journal", About(ADDRESS, NAME))
    yield made
    made.release()


@pytest.fixture
def start(journal, start_bluez, monkeypatch):
    monkeypatch.setattr("devices.ble.recorder.BACK_OFF_S", (0.0, 0.05))
    monkeypatch.setattr("devices.ble.link.SILENCE_S", 600)
    return lambda: Recorder(journal, Transcript.of(journal.path))


def deliver(bluez, recorder, *ticks):
    """Send intervals, and wait until they have come. Each call needs a rate of its own."""
    rate = 40 + ticks[-1] % 100
    bluez.send([*map(heart, ticks[:-1]), heart(ticks[-1], rate=rate)])
    until(lambda: recorder.status().heart_rate == rate)


def saved_ms(journal):
    return Transcript.of(journal.path).excerpt().rr_ms.tolist()


def test_a_scan_lists_straps_alone_and_also_one_that_is_still_connected(start_bluez):
    start_bluez(
        {"address": "00:00:00:00:00:01", "name": "Far", "rssi": -90},
        {"address": "00:00:00:00:00:02", "name": "Near", "rssi": -40},
        {"address": "00:00:00:00:00:03", "name": "Linked", "connected": True},
        {"address": "00:00:00:00:00:04", "name": "Lamp", "heart": False},
    )
    assert [strap.name for strap in discovery.scan()] == ["Linked", "Near", "Far"]


@pytest.mark.parametrize(
    ("state", "message"),
    [
        ({"adapter": False}, problems.NO_BLUETOOTH),
        ({"powered": False}, problems.SWITCHED_OFF),
        ({"refusal": "org.freedesktop.DBus.Error.AccessDenied"}, problems.NO_PERMISSION),
        (None, problems.NO_SERVICE),
    ],
)
def test_each_lack_of_bluetooth_has_its_message(start_bluez, state, message):
    if state:
        start_bluez(**state)
    with pytest.raises(problems.StrapError) as raised:
        discovery.scan()
    assert str(raised.value) == message


def test_a_strap_out_of_range_is_named(start_bluez, monkeypatch):
    monkeypatch.setattr(discovery, "SEARCH_S", 0.2)
    start_bluez({"in_range": False})
    with pytest.raises(problems.StrapError, match=f"{ADDRESS} was not found. Wet"):
        discovery.identify(Strap(ADDRESS), lambda: False)


def test_300_reconnects_lose_nothing_and_leak_nothing(start_bluez, start, journal):
    bluez, recorder, ticks = start_bluez(), start(), ticks_of(301 * 10).reshape(301, 10)
    open_files = []
    for some in ticks:
        bluez.send(map(heart, some))
        open_files.append(len(list(Path("/proc/self/fd").iterdir())))
        bluez.drop()
    until(lambda: recorder.status().beats == ticks.size)
    recorder.stop()
    saved = Transcript.of(journal.path)
    assert saved.excerpt().rr_ms.tolist() == in_ms(ticks.ravel())
    assert np.flatnonzero(saved.excerpt().after_gap).tolist() == list(range(10, ticks.size, 10))
    assert {gap.cause for gap in saved.gaps} == {"connection lost"}
    assert min(open_files[-20:]) <= max(open_files[5:25])


def test_a_bare_strap_on_a_bare_system_is_recorded_with_its_equal_packets(
    start_bluez, start, journal
):
    bluez, recorder = start_bluez({"battery": None}, logind=False), start()
    deliver(bluez, recorder, 1000, 1000, 1000, 1001)
    until(lambda: recorder.status().notices == (problems.MAY_SLEEP,))
    assert recorder.status().battery_pct is None
    recorder.stop()
    assert saved_ms(journal) == in_ms([1000, 1000, 1000, 1001])
    assert not bluez.strap.connected


def test_the_system_is_kept_awake_until_the_end(start_bluez, start):
    bluez, recorder = start_bluez(), start()
    until(bluez.is_kept_awake)
    deliver(bluez, recorder, 1000)
    assert (bluez.is_kept_awake(), recorder.status().notices) == (True, ())
    recorder.stop()
    until(lambda: not bluez.is_kept_awake())


def test_a_battery_that_runs_low_is_told(start_bluez, start):
    bluez, recorder = start_bluez(), start()
    until(lambda: recorder.status().battery_pct == 80)
    bluez.send([b"\x09"], BATTERY)
    until(lambda: problems.battery_low(9) in recorder.status().notices)


@pytest.mark.parametrize(("slept_s", "cause"), [(0, "strap silent"), (7200, "computer asleep")])
def test_a_link_that_only_looks_alive_is_replaced(start_bluez, start, monkeypatch, slept_s, cause):
    bluez, recorder, steady_s, wall_s = start_bluez(), start(), clocks.steady_s, clocks.time.time
    deliver(bluez, recorder, 1000, 1001)
    until(lambda: recorder.status().beats == 2)
    monkeypatch.setattr(clocks, "steady_s", lambda: steady_s() + slept_s)
    monkeypatch.setattr(clocks, "both_s", lambda: (wall_s() + slept_s, steady_s() + slept_s))
    with monkeypatch.context() as impatient:
        impatient.setattr("devices.ble.link.SILENCE_S", 1)
        until(lambda: bluez.strap.connections > 1)
    deliver(bluez, recorder, 1002)
    (gap,) = recorder.stop().gaps
    assert gap.cause == cause
    assert slept_s < 3600 * gap.period.hours < slept_s + 60


def test_the_recording_outlives_bluez(start_bluez, start, journal, monkeypatch):
    bluez, recorder = start_bluez(), start()
    deliver(bluez, recorder, 1000, 1001)
    bluez.close()
    with monkeypatch.context() as impatient:
        impatient.setattr("devices.ble.link.SILENCE_S", 0.2)
        until(lambda: recorder.status().outage == problems.NO_SERVICE)
    assert recorder.status().heart_rate is None
    deliver(start_bluez(), recorder, 1002)
    assert len(recorder.stop().gaps) == 1
    assert saved_ms(journal) == in_ms([1000, 1001, 1002])


def test_attempts_back_off_and_never_end(start_bluez, start, monkeypatch):
    attempts_s, locate = [], discovery.locate

    def counted(strap):
        attempts_s.append(clocks.steady_s())
        return locate(strap)

    monkeypatch.setattr("devices.ble.link.locate", counted)
    monkeypatch.setattr("devices.ble.recorder.BACK_OFF_S", (0.0, 0.1, 0.3))
    off, recorder = start_bluez(powered=False), start()
    until(lambda: len(attempts_s) > 4 and recorder.status().outage == problems.SWITCHED_OFF)
    assert (np.diff(attempts_s[:5]) >= [0.1, 0.3, 0.3, 0.3]).all()
    off.close()
    deliver(start_bluez(), recorder, 1000)


def test_a_device_that_is_no_strap_is_told(start_bluez, start):
    start_bluez({"heart": False})
    recorder = start()
    until(lambda: recorder.status().outage == problems.NOT_A_STRAP)


def test_an_h10s_stream_is_started_after_each_drop_and_stopped_at_the_end(start_bluez, start):
    bluez, recorder = start_bluez({"offer": H10_OFFER}), start()
    until(lambda: bluez.strap.streaming)
    bluez.drop()
    until(lambda: bluez.strap.streaming)
    bluez.send([frame(6e8, [[0, 0, 1000]] * 36)], DATA)
    until(lambda: recorder.status().with_motion)
    recorder.stop()
    assert bluez.strap.requests == [b"\x01\x02", START] * 2 + [b"\x03\x02"]


def test_a_link_and_a_stream_left_by_a_killed_program_are_taken_over(start_bluez, start):
    bluez = start_bluez({"offer": H10_OFFER, "connected": True, "streaming": True})
    deliver(bluez, start(), 1000)
    until(lambda: bluez.strap.requests == [b"\x01\x02", START, b"\x03\x02", START])
    assert bluez.strap.connections == 1


def test_another_polar_sensor_is_not_made_to_stream(start_bluez, start):
    bluez, recorder = start_bluez({"offer": bytes.fromhex("00 01 3400"), "location": 2}), start()
    until(lambda: {HEART, BATTERY} <= bluez.strap.notifying)
    assert bluez.strap.requests == [b"\x01\x02"]
    assert problems.OPTICAL in recorder.status().notices


def test_a_full_disk_is_told_and_costs_nothing_once_there_is_room(
    start_bluez, start, journal, monkeypatch
):
    def full(*_):
        raise OSError(28, "No space left on device")

    bluez, recorder = start_bluez(), start()
    with monkeypatch.context() as patch:
        patch.setattr(os, "write", full)
        deliver(bluez, recorder, 1000, 1001)
        until(lambda: any("no space left" in notice for notice in recorder.status().notices))
    recorder.stop()
    assert (saved_ms(journal), recorder.unsaved) == (in_ms([1000, 1001]), None)
