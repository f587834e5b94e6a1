import io

import pytest

from launcher.progress import Counter, cause, reached

FETCHING = """\
Ignoring pyobjc-core: markers 'sys_platform == "darwin"' don't match your environment
Requirement already satisfied: attrs==26.1.0 in ./.venv (from -r app.txt (line 9)) (26.1.0)
Collecting numpy==2.4.6 (from -r app.txt (line 12))
  Downloading numpy-2.4.6-cp311-cp311-win_amd64.whl (12.6 MB)
"""
NONE_FOUND = "ERROR: No matching distribution found for pyside6-pdf==6.12.1.140\n"
RETRYING = "WARNING: Retrying (Retry(total=4)) after connection broken by '{}': /simple/numpy/\n"


def test_packages_are_counted_without_those_of_other_systems():
    assert reached("Looking in links", 5, 0) is None
    assert reached(FETCHING, 5, 0) == ("Fetching", 2, 4, "numpy")
    installing = FETCHING + "Installing collected packages: numpy, scipy, wfdb\r\n"
    assert reached(installing, 5, 1) == ("Installing", 2, 3, "scipy")
    assert reached(installing, 5, 3) == ("Installing", 3, 3, "wfdb")


@pytest.mark.parametrize(("terminal", "lines", "rewritten"), [(False, 4, 0), (True, 0, 31)])
def test_a_terminal_has_one_line_and_a_log_a_few(terminal, lines, rewritten):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    counter = Counter(stream)
    for number in sorted([*range(1, 31)] * 2):
        counter.show("Fetching", number, 30, "numpy")
    counter.clear()
    assert "Fetching package 30 of 30: numpy" in stream.getvalue()
    assert (stream.getvalue().count("\n"), stream.getvalue().count("\r")) == (lines, rewritten)


@pytest.mark.parametrize(
    ("output", "told"),
    [
        (NONE_FOUND, "offers no pyside6-pdf==6.12.1.140 for this system"),
        (RETRYING.format("NewConnectionError()") + NONE_FOUND, "cannot be reached"),
        (RETRYING.format("SSLError([CERTIFICATE_VERIFY_FAILED])") + NONE_FOUND, "certificate"),
        (RETRYING.format("ReadTimeoutError") + "OSError: [WinError 112] Voll", "disk is full"),
        ("ERROR: THESE PACKAGES DO NOT MATCH THE HASHES FROM THE", "not the file that was locked"),
        ("OSError: [WinError 5] Zugriff verweigert: 'Qt6Core.dll'", "Close Restwell"),
        ("not created successfully because ensurepip is not\navailable.", "python3-venv"),
        ("WARNING: old\nERROR: Something {new}\nERROR: and so on", "Something {new}"),
        ("", "without saying why"),
    ],
)
def test_the_cause_is_told_in_a_sentence(output, told):
    assert told in cause(output)
