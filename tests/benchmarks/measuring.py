"""What the benchmarks share."""

import statistics
import subprocess
import sys
import time

from tests.validation.datasets import DATA

RESTWELL = [sys.executable, "-m", "app"]
# A child's peak memory starts at that of its parent, so a tiny process stands between the two.
LAUNCHER = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
start = time.perf_counter()
child = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(status, time.perf_counter() - start, usage.ru_maxrss)
"""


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


def once(command):
    """Return the seconds and the peak megabytes of one run of a command."""
    told = subprocess.check_output([sys.executable, "-S", "-c", LAUNCHER, *command])
    status, took, peak = map(float, told.split())
    if status:
        sys.exit(f"This failed: {command}")
    return took, peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def process(command, repeats=5):
    """Return the median seconds and the peak megabytes of a command, after a run to warm up."""
    times, peaks = zip(*(once(command) for _ in range(repeats + 1)), strict=True)
    return statistics.median(times[1:]), max(peaks)


def report(what, value, unit, most=None, *, least=None):
    verdict = ""
    if most is not None or least is not None:
        met = value <= most if least is None else value >= least
        verdict = f"target {least or most:g}: {'met' if met else 'MISSED'}"
    print(f"  {what:<52}{value:>9.{0 if value >= 100 else 2}f} {unit:<4}{verdict}", flush=True)
