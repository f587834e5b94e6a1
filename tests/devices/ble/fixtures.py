"""Fixtures for any test that records. A module that imports `no_system_bus` is safe."""

import os
import shutil
import sys
from contextlib import ExitStack

import pytest

from devices.ble.recorder import Recorder
from tests.devices.ble.bus import VARIABLE, private_bus


@pytest.fixture(autouse=True)
def no_system_bus(monkeypatch, tmp_path):
    """Point away from the system's bus, and let no recorder outlive that, even in a failure."""
    monkeypatch.setenv(VARIABLE, f"unix:path={tmp_path}/none")
    started, start = [], Recorder.__init__

    def noted(recorder, *arguments):
        start(recorder, *arguments)
        started.append(recorder)

    monkeypatch.setattr(Recorder, "__init__", noted)
    yield
    for recorder in started:
        recorder.stop()


@pytest.fixture
def bus(no_system_bus, monkeypatch):
    if sys.platform != "linux" or not shutil.which("dbus-daemon"):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(
            "needs Linux and dbus-daemon (apt-get install dbus-daemon)"
        )
    monkeypatch.setattr("devices.ble.discovery.SCAN_S", 1.0)
    with private_bus() as address:
        monkeypatch.setenv(VARIABLE, address)
        yield address


@pytest.fixture
def start_bluez(bus):
    """Start a stand-in with one ordinary strap, or with one for each dict of attributes."""
    from tests.devices.ble.bluez import BlueZ, Device

    with ExitStack() as running:

        def start(*straps, **state):
            devices = [Device(**attributes) for attributes in straps or [{}]]
            return running.enter_context(BlueZ(bus, *devices, **state))

        yield start
