"""Time the real start of the window, in a process of its own."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from tests.benchmarks.measuring import report

# It tells when the worklist's lines are painted, which follow the menus and the clients, and when
# it first takes a click. It imports nothing of Restwell's sooner than the program does.
START = """
import os, sys, time
from PySide6.QtWidgets import QApplication, QMainWindow, QTableView, QWidget
from app.__main__ import main
def tell():
    print(time.time(), time.process_time(), flush=True)
def paint(table, event, seen=[]):
    QTableView.paintEvent(table, event)
    if table.tasks.shown and not seen:
        seen.append(tell())
def show(window):
    type(window.home.table).paintEvent = paint
    QWidget.show(window)
QMainWindow.show = show
QApplication.exec = lambda *_: (tell(), os._exit(0))
main()
"""


def report_start(database, folder):
    painted, ready = zip(*[_start(database, folder) for _ in range(6)][1:], strict=True)
    report_both("from the start until the window is painted", painted, "s", 1)
    report_both("until all else is loaded, and clicks are taken", ready, "s", None)


def report_both(what, pairs, unit, most):
    """Each pair is the time on the clock, and the processor's."""
    wall, cpu = (statistics.median(times) for times in zip(*pairs, strict=True))
    report(what, wall, unit, most)
    report("  the processor's time for that", cpu, unit)


def _start(database, folder):
    """An installed program has its byte code, so the first run leaves that for the others."""
    environment = os.environ | {
        "PYTHONPYCACHEPREFIX": str(Path(folder) / "byte code"),
        "RESTWELL_DATABASE": str(database.path),
    }
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    began = time.time()
    command = [sys.executable, "-c", START]
    lines = subprocess.run(command, env=environment, capture_output=True, check=True).stdout
    return [(float(at) - began, float(cpu)) for at, cpu in map(bytes.split, lines.splitlines())]
