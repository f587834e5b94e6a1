"""The parts of packaging/windows/wine that decide whether a step passes."""

import importlib
import json
from pathlib import Path

import pytest

from devices.files.gathering import gather
from devices.files.reading import READERS, TABLE_READERS, reader_of
from devices.files.workbook import as_text
from tests.devices import every_format

ROOT = Path(__file__).parents[1]
RESULT = {"light": "red", "days": [{"rmssd_ms": 41.5, "beats": 3}], "refer": False, "vo2": None}


@pytest.fixture
def module(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging/windows/wine")
    return importlib.import_module


@pytest.fixture
def compared(module):
    def compare(windows):
        (comparison := module("differences").Comparison()).add(RESULT, windows, "result")
        return comparison

    return compare


def test_rounding_is_no_difference_but_is_measured(compared):
    found = compared(RESULT | {"days": [{"rmssd_ms": 41.5 * (1 + 1e-12), "beats": 3}]})
    assert (found.differences, found.values) == ([], 6)
    assert found.largest == pytest.approx(1e-12, rel=0.01, abs=0)


@pytest.mark.parametrize(
    ("change", "where"),
    [
        ({"days": [{"rmssd_ms": 41.5001, "beats": 3}]}, "result.days[0].rmssd_ms"),
        ({"days": [{"rmssd_ms": float("nan"), "beats": 3}]}, "result.days[0].rmssd_ms"),
        ({"days": [{"rmssd_ms": float("inf"), "beats": 3}]}, "result.days[0].rmssd_ms"),
        ({"days": [{"rmssd_ms": 41.5}]}, "result.days[0].beats is only on Linux"),
        ({"days": []}, "the length of result.days"),
        ({"days": None}, "result.days"),
        ({"light": "green"}, "result.light"),
        ({"refer": 0}, "result.refer"),
        ({"vo2": 0.0}, "result.vo2"),
        ({"more": 1}, "result.more is only on Windows"),
    ],
)
def test_any_other_difference_is_named(compared, change, where):
    [difference] = compared(RESULT | change).differences
    assert difference.startswith(where)


def test_every_reader_has_a_sample(tmp_path):
    every_format.write(tmp_path)
    used = {reader_of(as_text(each, bool)) for each in gather([tmp_path], {"sheet": "beats"})}
    assert {*READERS, *TABLE_READERS} - used == set()


def test_the_tests_bring_none_of_the_programs_own_libraries(module):
    lock = (ROOT / "locks/test.txt").read_text()
    pins = module("python_steps").pins_for({"pytest-Qt", "trustme"}, lock)
    names = {line.partition("==")[0] for line in pins.splitlines() if "==" in line}
    assert {"pytest-qt", "pytest", "pluggy", "pycparser"} <= names
    assert not {"numpy", "bioread", "pyside6-essentials"} & names
    assert ";" not in pins


def test_a_crash_or_a_failed_teardown_is_no_pass(module):
    notes = [("a", "begun"), ("a", "passed"), ("a", "failed"), ("b", "begun")]
    lines = "\n".join(json.dumps({"test": test, "outcome": outcome}) for test, outcome in notes)
    assert module("python_steps").outcomes_in(lines) == {"a": "failed", "b": "begun"}


def test_an_export_of_the_registry_is_read(module):
    export = r"""Windows Registry Editor Version 5.00

[HKEY_CURRENT_USER\Software\Kind]
@="\"C:\\a b\\c.exe\" open \"%1\""
"Path"=hex(2):25,00,c4,00,\
  25,00,00,00
"""
    values = {"": r'"C:\a b\c.exe" open "%1"', "Path": "%Ä%"}
    assert module("wine_prefix").parse_registry(export) == {r"software\kind": values}
