import ast
import sys

import pytest

import run
from launcher.systems import System, refusal, this_system

PYTHON = (3, 12)


@pytest.mark.parametrize(
    "system",
    [
        System("win32", "win-amd64", (10, 0, 17763), (3, 11)),
        System("darwin", "x86_64", (14, 4), (3, 14)),
        System("darwin", "arm64", (26,), PYTHON),
        System("darwin", "arm64", (), PYTHON),
        System("linux", "x86_64", (2, 34), PYTHON),
        System("linux", "aarch64", (2, 39), PYTHON),
    ],
)
def test_the_oldest_systems_pass(system):
    assert refusal(system) == ""


@pytest.mark.parametrize(
    ("system", "told"),
    [
        (System("win32", "win-amd64", (6, 3, 9600), PYTHON), "Windows 10 from version 1809"),
        (System("win32", "win-amd64", (10, 0, 17134), PYTHON), "this is build 17134"),
        (System("win32", "win32", (10, 0, 22631), PYTHON), "64-bit"),
        (System("win32", "win-arm64", (10, 0, 22631), PYTHON), "64-bit"),
        (System("win32", "win-amd64", (10, 0, 22631), (3, 15)), "py -3.14 run.py"),
        (System("darwin", "arm64", (14, 3), PYTHON), "macOS 14.4 or newer; this is 14.3"),
        (System("linux", "x86_64", (2, 31), (3, 8)), "Debian 12 or RHEL 9; this has 2.31"),
        (System("linux", "aarch64", (2, 36), PYTHON), "glibc 2.39"),
        (System("linux", "x86_64", (), PYTHON), "another C library"),
        (System("linux", "32-bit", (2, 36), PYTHON), "a 64-bit Linux"),
        (System("linux", "x86_64", (2, 36), PYTHON, sse42=False), "SSE 4.2"),
        (System("linux", "x86_64", (2, 36), (3, 10)), "3.11 to 3.14; this is 3.10"),
        (System("linux", "x86_64", (2, 36), PYTHON, usual_python=False), "free-threaded"),
        (System("freebsd14", "amd64", (), PYTHON), "this is freebsd14"),
    ],
)
def test_any_other_is_told_what_it_lacks(system, told):
    assert told in refusal(system)


def test_the_system_that_runs_the_tests_passes():
    assert this_system().python == sys.version_info[:2]
    assert refusal(this_system()) == ""


@pytest.mark.parametrize("name", ["run.py", "launcher/systems.py"])
def test_an_old_python_can_read_as_far_as_the_refusal(name):
    source = (run.ROOT / name).read_text(encoding="utf-8")
    ast.parse(source, feature_version=(3, 6))
    assert "__future__" not in source
