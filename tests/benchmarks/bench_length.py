"""Long measurements, made by repeating a real 71 h recording"""

import tempfile
from pathlib import Path

import numpy as np

from analysis.signals import prepare
from devices.files.measurement import read_measurement
from tests.benchmarks.bench_window import open_window, slowest_frame
from tests.benchmarks.measuring import RESTWELL, process, real_recording, report


def repeated(folder, days):
    rr_ms = np.tile(read_measurement([real_recording()]).rr_ms, days // 2)
    rr_ms = rr_ms[np.cumsum(rr_ms) < days * 86_400_000].astype(int)
    path = Path(folder) / f"{days}.sdf"
    header = "[HEADER]\nSTARTTIME=02.03.2026 17:00.00\n[CUSTOM1]\n"
    path.write_text(header + "\n".join(map(str, rr_ms.tolist())) + "\n")
    return path


def run():
    with tempfile.TemporaryDirectory() as folder:
        short, _ = process([*RESTWELL, "analyse", real_recording(), "--json", "-"])
        month, _ = process([*RESTWELL, "analyse", repeated(folder, 30), "--json", "-"], 3)
        report("restwell analyse --json, 30 days", month, "s")
        report("that over 3 days", month / short, "", 10)
        path = repeated(folder, 100)
        took, peak_mb = process([*RESTWELL, "analyse", path, "--json", "-"], 1)
        report("100 days", took, "s")
        report("its peak memory", peak_mb, "MB", 2000)
        window, milliseconds = open_window(folder, prepare(read_measurement([path])))
        report("a pan or zoom frame in 100 days", slowest_frame(window, milliseconds), "ms", 33)
        window.close()
