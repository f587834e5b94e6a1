import pytest

import run

LIBRARY = {"libnowhere.so.1": ("libnowhere1", "nowhere")}


@pytest.fixture
def commands(monkeypatch):
    called = []
    monkeypatch.setattr(run, "succeeds", lambda *command: called.append(command) or True)
    monkeypatch.setattr(run.shutil, "which", lambda name: name == "apt-get")
    return called


def test_a_missing_library_is_installed_where_that_is_allowed(commands, monkeypatch):
    monkeypatch.setattr(run, "as_administrator", list)
    assert run.provide(LIBRARY)
    assert commands[-1] == ("apt-get", "install", "-y", "libnowhere1")


def test_otherwise_the_exact_line_is_printed(commands, monkeypatch, capsys):
    monkeypatch.setattr(run, "as_administrator", lambda: None)
    assert not run.provide(LIBRARY)
    assert commands == []
    assert "sudo apt-get update && sudo apt-get install -y libnowhere1" in capsys.readouterr().err


def test_only_a_window_needs_the_x11_libraries(monkeypatch):
    monkeypatch.setattr(run.sys, "platform", "linux")
    monkeypatch.setenv("DISPLAY", ":9")
    assert "libxcb-cursor.so.0" in run.needed_libraries(["demo"])
    assert run.needed_libraries(["demo", "--no-window"]) == run.needed_libraries(["analyse"]) == {}
