import os
import subprocess
import sys


def test_ci_without_the_recordings_says_so_loudly(tmp_path):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:pytest-qt", "-p", "no:cacheprovider"]
    command += ["-W", "ignore::pytest.PytestConfigWarning", "tests/validation/test_cleaning.py"]
    absent = {"CI": "true", "RESTWELL_DATA": str(tmp_path / "none"), "PYTEST_ADDOPTS": ""}
    done = subprocess.run(command, env=os.environ | absent, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "VALIDATION WAS SKIPPED" in done.stdout
