"""What the benchmarks share."""

import os
import statistics
import subprocess
import sys
import time

from tests.validation.datasets import DATA

RESTWELL = [sys.executable, "-m", "app"]


def real_recording():
    """Return the path of a real 71 h recording."""
    path = DATA / "three-day/Ex_F1.sdf"
    if not path.exists():
        sys.exit(f"The benchmarks need {path}; RESTWELL_DATA names the folder of the recordings.")
    return path


def seconds(work, repeats=7):
    """Return the median time of a call, after one to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def process(command, repeats=5):
    """Return the median seconds and the peak megabytes of a command."""
    peaks = []

    def work():
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = status
        if status:
            sys.exit(f"This failed: {command}")
        peaks.append(usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))

    return seconds(work, repeats), max(peaks)


def report(what, value, unit, most=None, *, least=None):
    verdict = ""
    if most is not None or least is not None:
        met = value <= most if least is None else value >= least
        verdict = f"target {least or most:g}: {'met' if met else 'MISSED'}"
    print(f"  {what:<52}{value:>9.{0 if value >= 100 else 2}f} {unit:<4}{verdict}", flush=True)
