"""Run pytest, and note each outcome at once. A second call goes on after a crash or a hang.

usage: run_tests.py OUTCOMES.jsonl [pytest's arguments]
"""

import json
import sys
from pathlib import Path

import pytest

LIMIT_S = 300  # for one test


class Outcomes:
    def __init__(self, path: Path) -> None:
        self._path = path

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        begun = {json.loads(line)["test"] for line in self._path.read_text().splitlines()}
        items[:] = [item for item in items if item.nodeid not in begun]

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if not report.passed:
            self._note(report.nodeid, report.outcome, report.longreprtext)

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._note(nodeid, "begun")

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when == "call" or not report.passed:
            self._note(report.nodeid, report.outcome, report.longreprtext)

    def _note(self, test: str, outcome: str, why: str = "") -> None:
        with self._path.open("a") as file:
            print(json.dumps({"test": test, "outcome": outcome, "why": why}), file=file)


if __name__ == "__main__":
    outcomes = Path(sys.argv[1]).resolve()  # tests change the working folder
    outcomes.touch()
    limit = [f"-ofaulthandler_timeout={LIMIT_S}", "-ofaulthandler_exit_on_timeout=true"]
    options = ["-q", "--tb=short", "-pno:cacheprovider", "--continue-on-collection-errors"]
    sys.exit(pytest.main([*options, *limit, *sys.argv[2:]], [Outcomes(outcomes)]))
