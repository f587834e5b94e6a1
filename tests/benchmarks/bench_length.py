"""Long measurements, made by repeating a real 71 h recording"""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from analysis.assessment import Inputs
from analysis.clock import DAY_S
from analysis.signals import prepare
from app.practice.filing import file_measurement
from app.store.clients import list_clients, load_client
from app.store.opening import open_database
from devices.files.measurement import read_measurement
from tests.benchmarks.bench_window import open_window, slowest_frame
from tests.benchmarks.measuring import RESTWELL, once, process, real_recording, report

MOST_MB = 800
START = "2026-03-02T17:00"
ROWS_AT_A_TIME = 500_000
HEADS = {
    ".sdf": "[HEADER]\nSTARTTIME=02.03.2026 17:00.00\n[CUSTOM1]\n",
    ".txt": f"Start: {START}\n",
    ".csv": "timestamp,rr_ms\n",
}
OUTPUTS = {
    "--json": "result.json",
    "--minutes": "minutes.csv",
    "--epochs": "epochs.csv",
    "--pdf": "client.pdf",
    "--specialist-pdf": "specialist.pdf",
}


def repeated(folder, days, ending=".sdf"):
    rr_ms = np.tile(read_measurement([real_recording()]).rr_ms, days // 2)
    rr_ms = rr_ms[np.cumsum(rr_ms) < days * 86_400_000].astype(int)
    stamps = np.datetime64(START, "ms") + np.cumsum(rr_ms)
    path = Path(folder) / f"{days}{ending}"
    with path.open("w") as file:
        file.write(HEADS[ending])
        for first in range(0, len(rr_ms), ROWS_AT_A_TIME):
            rows = slice(first, first + ROWS_AT_A_TIME)
            lines = map("{}\n".format, rr_ms[rows].tolist())
            if ending == ".csv":
                lines = map("{},{}".format, stamps[rows].astype(str).tolist(), lines)
            file.writelines(lines)
    return path


def measure(what, command):
    took, peak_mb = once(command)
    report(what, took, "s")
    report("its peak memory", peak_mb, "MB", MOST_MB)


def whole_jobs(folder, ending):
    path = repeated(folder, 100, ending)
    outputs = [word for flag, name in OUTPUTS.items() for word in (flag, Path(folder) / name)]
    measure(
        f"100 days of {ending}: JSON, tables and both PDFs", [*RESTWELL, "analyse", path, *outputs]
    )
    coach = [sys.executable, "-m", "tests.benchmarks.coach", path.with_suffix(f"{ending}.sqlite")]
    measure("imported, stored and shown in the window", [*coach, path])
    return coach


def add_another(practice, path):
    database = open_database(practice)
    recording = read_measurement([path])
    back_s = 200 * DAY_S
    earlier = replace(
        recording, start_s=recording.start_s - back_s, times_s=recording.times_s - back_s
    )
    client = load_client(database, list_clients(database)[0].id)
    file_measurement(database, client, prepare(earlier), Inputs())
    database.close()


def run():
    with tempfile.TemporaryDirectory() as folder:
        short, _ = process([*RESTWELL, "analyse", real_recording(), "--json", "-"])
        month, _ = process([*RESTWELL, "analyse", repeated(folder, 30), "--json", "-"], 3)
        report("restwell analyse --json, 30 days", month, "s")
        report("that over 3 days", month / short, "", 10)
        path = repeated(folder, 100)
        measure("100 days", [*RESTWELL, "analyse", path, "--json", "-"])
        for ending in HEADS:
            coach = whole_jobs(folder, ending)
        measure("100 days opened in a new window", coach)
        add_another(coach[-1], path)
        measure("the same, and from there to another 100 days", coach)
        window, milliseconds = open_window(folder, prepare(read_measurement([path])))
        report("a pan or zoom frame in 100 days", slowest_frame(window, milliseconds), "ms", 33)
        window.close()
