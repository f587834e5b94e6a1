"""`restwell record`, against the stand-in for BlueZ."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from datetime import datetime

import pytest

from app.practice.recording import journals as unfiled
from devices.ble import problems
from devices.ble.alignment import HOLD_S
from devices.ble.journal import Journal
from devices.ble.recorder import SAVE_EVERY_S
from devices.ble.strap import Strap
from devices.ble.transcript import Transcript
from devices.files.measurement import read_measurement
from tests.devices.ble.fixtures import bus, no_system_bus, start_bluez
from tests.devices.ble.samples import ADDRESS, NAME, heart, in_ms, ticks_of, until

__all__ = ["bus", "no_system_bus", "start_bluez"]
OTHER = {"address": "00:00:00:00:00:02", "name": "Another strap"}
WITHOUT_QT = "import sys; sys.modules['PySide6'] = None; from app.cli import main; sys.exit(main())"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "night.csv"


@pytest.fixture
def spawn(tmp_path, out):
    children = []

    def start():
        command = [sys.executable, "-c", WITHOUT_QT, "record", "--out", out, "--device", ADDRESS]
        place = {**os.environ, "XDG_DATA_HOME": str(tmp_path), "TZ": "Asia/Kolkata"}
        children.append(subprocess.Popen(command, env=place, stderr=subprocess.PIPE, text=True))
        return children[-1]

    yield start
    for child in children:
        with child:
            child.kill()


@contextmanager
def beating(bluez, packet):
    """Have the strap send a packet again and again, for as long as it is listened to."""
    done = threading.Event()

    def beat():
        while not done.wait(0.1):
            if bluez.strap.notifying:
                bluez.send([packet])

    (thread := threading.Thread(target=beat)).start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def rows(path):
    return [line.split(",") for line in path.read_text().splitlines()[1:]]


def journals(tmp_path):
    return list(tmp_path.rglob("*.journal"))


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_ends_it_in_order_and_analyse_reads_the_gap(
    start_bluez, spawn, out, tmp_path, restwell, name
):
    bluez, child, ticks = start_bluez(), spawn(), ticks_of(400)
    bluez.send(map(heart, ticks[:250]))
    bluez.drop()
    bluez.send(map(heart, ticks[250:]))
    child.send_signal(getattr(signal, name))
    told = child.communicate()[1]
    assert child.returncode == 0, told
    assert f"Recording from {NAME}" in told
    assert "Saved 400 intervals" in told
    assert out.read_text().startswith("timestamp,rr_ms\n")
    assert [float(rr_ms) for _, rr_ms in rows(out)] == in_ms(ticks)
    first = datetime.fromisoformat(rows(out)[0][0])
    assert (first.utcoffset().seconds, abs(first.timestamp() - time.time()) < 600) == (19_800, True)
    assert read_measurement([out]).after_gap.nonzero()[0].tolist() == [250]
    assert restwell("analyse", out, "--json", "-")[0] == 0
    assert (bluez.strap.connected, journals(tmp_path), out.stat().st_mode & 0o77) == (False, [], 0)


def test_kill_9_leaves_a_readable_file_and_a_journal_to_finish(start_bluez, spawn, out, tmp_path):
    assert HOLD_S + 2 * SAVE_EVERY_S < 5  # the benchmark measures it
    bluez, child, ticks = start_bluez(), spawn(), ticks_of(50)
    bluez.send(map(heart, ticks))
    (path,) = journals(tmp_path)
    with pytest.raises(problems.JournalError, match="Another Restwell"):
        Journal(path)
    until(lambda: len(rows(out)) == 50)
    child.kill()
    child.wait()
    assert read_measurement([out]).rr_ms == pytest.approx(in_ms(ticks))
    Journal(path).release()
    assert Transcript.of(path).excerpt().rr_ms.tolist() == in_ms(ticks)


def test_the_only_strap_is_taken_and_remembered(start_bluez, restwell, out):
    with beating(start_bluez({"battery": 7}), heart(1000)):
        status, printed, told = restwell("record", "--out", out, "--seconds", 3)
    assert (status, printed) == (0, "")
    assert told.count(problems.battery_low(7)) == 1
    assert {rr_ms for _, rr_ms in rows(out)} == {"976.5625"}
    assert unfiled.remembered_strap() == Strap(ADDRESS, NAME)


def test_a_strap_with_no_intervals_is_an_error_and_leaves_no_file(
    start_bluez, restwell, out, tmp_path
):
    with beating(start_bluez(), heart()):
        status, _, told = restwell("record", "--out", out, "--seconds", 3, "--device", ADDRESS)
    assert (status, out.exists(), journals(tmp_path)) == (1, False, [])
    assert told.endswith(f"restwell: Nothing was recorded. {problems.NO_INTERVALS}\n")


def test_it_does_not_guess_among_straps(start_bluez, restwell, out):
    start_bluez({}, OTHER)
    status, _, told = restwell("record", "--out", out)
    assert (status, out.exists()) == (1, False)
    assert all(part in told for part in ("--device", ADDRESS, OTHER["address"]))


def test_a_strangers_strap_is_not_taken_for_the_remembered_one(
    start_bluez, restwell, out, monkeypatch
):
    monkeypatch.setattr("devices.ble.discovery.SEARCH_S", 0.2)
    unfiled.begin(Strap(ADDRESS)).remove()
    bluez = start_bluez(OTHER)
    status, _, told = restwell("record", "--out", out)
    assert (status, bluez.strap.connections) == (1, 0)
    assert f"{ADDRESS} was not found" in told
    assert OTHER["address"] in told


def test_without_a_bus_there_is_one_message_and_no_file(restwell, out):
    if sys.platform != "linux":
        pytest.skip("elsewhere this would reach the computer's own Bluetooth")
    assert restwell("record", "--out", out) == (1, "", f"restwell: {problems.NO_SERVICE}\n")
    assert not out.exists()


def test_wait_outlasts_bluetooth_that_is_off(start_bluez, restwell, out):
    start_bluez(powered=False)
    status, _, told = restwell(
        "record", "--out", out, "--device", ADDRESS, "--wait", "--seconds", 2
    )
    assert status == 1
    assert f"Warning: {problems.SWITCHED_OFF} Trying again." in told


@pytest.mark.parametrize("name", ["night.csv", "night-motion.csv"])
def test_an_earlier_recording_is_never_overwritten(restwell, out, name):
    (earlier := out.with_name(name)).write_text("earlier")
    status, _, told = restwell("record", "--out", out)
    assert (status, earlier.read_text()) == (1, "earlier")
    assert f"{name} already exists" in told


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--out", "-"], 2, "needs a file"),
        (["--out", "a.csv", "--seconds", "0"], 2, "above 0"),
        (["--out", "a.csv", "--seconds", "nan"], 2, "above 0"),
        (["--out", "missing/a.csv"], 1, "Cannot write missing"),
        (["--out", "."], 1, "is a folder"),
    ],
)
def test_bad_arguments_are_named(restwell, tmp_path, monkeypatch, arguments, status, message):
    monkeypatch.chdir(tmp_path)
    result = restwell("record", *arguments)
    assert (result[0], message in result[2]) == (status, True)
