import os
import threading

import pytest
from hypothesis import settings

from analysis.assessment import Inputs
from analysis.pipeline import assess
from analysis.protocol.parsing import default_protocol
from analysis.signals import prepare
from app.cli import main
from app.text.language import forget_languages
from devices.files.diary import read_diary
from devices.files.measurement import read_measurement
from devices.simulator.client import ANSWERS, PROFILE, simulate
from tests.validation.datasets import ABSENT, DATA

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["LANGUAGE"] = "en"  # whatever the machine has
os.environ["RESTWELL_LOCALE"] = "C"  # whatever the machine has
os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = "unix:path=/nonexistent"  # never the real one
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def demo_files(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("demo"))


@pytest.fixture(scope="session")
def demo_signals(demo_files):
    return prepare(read_measurement([demo_files.beats], motion=demo_files.motion))


@pytest.fixture(scope="session")
def demo_inputs(demo_files, demo_signals):
    return Inputs(PROFILE, read_diary(demo_files.diary, demo_signals.recording.clock), ANSWERS)


@pytest.fixture(scope="session")
def demo(demo_signals, demo_inputs):
    return assess(demo_signals, demo_inputs, default_protocol())


@pytest.fixture(scope="session", autouse=True)
def own_home(tmp_path_factory):
    """The same for the programs that tests start, and for fixtures that outlive a test."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("home")))
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", os.environ["XDG_DATA_HOME"])
        patch.delenv("RESTWELL_LANGUAGE", raising=False)
        patch.setenv("PYTHON_KEYRING_BACKEND", "keyring.backends.fail.Keyring")
        yield


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test touches the practice or the preferences of whoever runs it."""
    monkeypatch.setattr("app.system.preferences.user_data_path", lambda *_, **__: tmp_path / "user")
    monkeypatch.delenv("RESTWELL_DATABASE", raising=False)
    monkeypatch.delenv("RESTWELL_PASSPHRASE", raising=False)
    monkeypatch.delenv("RESTWELL_LANGUAGE", raising=False)
    forget_languages()


@pytest.fixture(autouse=True)
def saved_passwords(monkeypatch):
    """Stands in for the keyring of whoever runs the tests."""
    saved = {}
    monkeypatch.setattr("keyring.set_password", lambda _, name, word: saved.update({name: word}))
    monkeypatch.setattr("keyring.get_password", lambda _, name: saved.get(name))
    monkeypatch.setattr("keyring.delete_password", lambda _, name: saved.pop(name))
    monkeypatch.setattr("devices.cipher.known", {})
    return saved


@pytest.fixture
def restwell(capsys):
    """Run the command line; return its status, standard output and standard error."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def pytest_sessionfinish():
    """A window's task that is still inside compiled code would abort the exit."""
    for thread in threading.enumerate():
        if thread.name == "task":
            thread.join(30)


def pytest_terminal_summary(terminalreporter):
    """A green run must not pass for a validated one."""
    skipped = [r for r in terminalreporter.stats.get("skipped", []) if ABSENT in str(r.longrepr)]
    if skipped and os.environ.get("CI") == "true":
        terminalreporter.section("VALIDATION WAS SKIPPED", "!", red=True, bold=True)
        terminalreporter.line(
            f"{len(skipped)} tests on real recordings did not run, so nothing here shows that the "
            f"results are right. {DATA} is missing; RESTWELL_DATA names that folder.",
            red=True,
        )
