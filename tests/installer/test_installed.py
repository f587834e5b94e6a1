import os
import runpy
import sys

import launched
import pytest
import user_path

BIN = r"C:\Users\Jörg\Restwell\program\bin"
LONG = ";".join(rf"%USERPROFILE%\tool {n}" for n in range(300))


@pytest.mark.parametrize(
    "path", ["", r"C:\a", r"C:\a;", r'C:\a;;"C:\b"', rf"{BIN}2", LONG], ids=len
)
def test_path_gets_the_command_once_and_is_then_as_it_was(path):
    longer = user_path.added(path, BIN)
    assert longer.startswith(path)
    assert longer.split(";").count(BIN) == 1
    assert user_path.added(longer, BIN) == longer
    assert user_path.removed(longer, BIN) == path


@pytest.mark.parametrize("entry", [BIN.upper(), f'"{BIN}\\"', r"%WHERE%\Restwell\program\bin"])
def test_the_folder_is_known_however_it_is_spelt(entry, monkeypatch):
    monkeypatch.setenv("WHERE", r"C:\Users\Jörg")
    assert user_path.added(entry, BIN) == entry
    assert user_path.removed(rf"C:\a;{entry};C:\b", BIN) == r"C:\a;C:\b"


@pytest.mark.parametrize(
    ("given", "passed"), [([], []), (["demo"], ["demo"]), ([__file__], ["open", __file__])]
)
def test_a_launcher_opens_a_dropped_file_and_shuts_out_another_qt(monkeypatch, given, passed):
    seen = []
    monkeypatch.setattr(runpy, "run_module", lambda name, **_: seen.append((name, sys.argv[1:])))
    monkeypatch.setattr(sys, "argv", ["launched.py", *given])
    monkeypatch.setattr(sys, "frozen", False, raising=False)
    monkeypatch.setenv("QT_PLUGIN_PATH", "anaconda")
    launched.main()
    assert seen == [("app", passed)]
    assert sys.frozen
    assert "QT_PLUGIN_PATH" not in os.environ
