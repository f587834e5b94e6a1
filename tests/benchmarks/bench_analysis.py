"""Analysis of a real 71 h recording"""

import itertools
import sys

from analysis.assessment import Inputs
from analysis.person.profile import Profile
from analysis.pipeline import assess
from analysis.protocol.parsing import default_protocol
from analysis.signals import prepare
from devices.files.measurement import read_measurement
from tests.benchmarks.measuring import RESTWELL, process, real_recording, report, seconds


def run():
    path = real_recording()
    took, peak_mb = process([*RESTWELL, "analyse", path, "--json", "-"])
    report("restwell analyse --json, whole process", took, "s")
    reading = f"import scipy.signal, pandas; open({str(path)!r}).read()"
    floor, _ = process([sys.executable, "-c", reading])
    report("importing scipy.signal and pandas, and reading", floor, "s")
    report("the first over the second", took / floor, "", 1.5)
    report("its peak memory", peak_mb, "MB", 500)
    recording = read_measurement([path])
    signals = prepare(recording)
    report("reading", 1000 * seconds(lambda: read_measurement([path])), "ms")
    report("the slow half", 1000 * seconds(lambda: prepare(recording)), "ms")
    ages = itertools.count(20)  # so that nothing of the last assessment can be reused
    quick = seconds(lambda: assess(signals, Inputs(Profile(age=next(ages))), default_protocol()))
    report("the quick half", 1000 * quick, "ms")
