"""Beat cleaning and HRV of each 5 minutes of a real 71 h recording, against other libraries"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from analysis.beats.cleaning import clean_beats
from analysis.hrv.windows import hrv_windows
from devices.files.measurement import read_measurement
from tests.benchmarks.measuring import real_recording, report, seconds

# They get an environment of their own, and are never dependencies.
PEERS = Path(__file__).parents[2] / ".venv-peers"
VERSIONS = ("neurokit2==0.3.0", "hrv-analysis==1.0.5", "nolds==0.6.2", "numpy<2.4", "setuptools<81")
TIMES_AS_FAST = {"NeuroKit2": 50, "hrv-analysis": 2}
# The time measures have one definition. Spectra differ in their segments and resampling.
AGREE_WITHIN_PCT = {"RMSSD": 1, "SDNN": 1, "LF": 15, "HF": 15}


def peers_python():
    python = PEERS / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", PEERS], check=True)
    subprocess.run(
        [python, "-m", "pip", "install", "-q", "--disable-pip-version-check", *VERSIONS], check=True
    )
    return python


def run():
    recording, python = read_measurement([real_recording()]), peers_python()

    def ours():
        return hrv_windows(clean_beats(recording), recording.start_s)

    took, windows = seconds(ours, 15), ours()
    report("Restwell", took, "s")
    values = np.column_stack([windows.rmssd_ms, windows.sdnn_ms, windows.lf_ms2, windows.hf_ms2])
    window = ((recording.times_s - recording.start_s) // 300).astype(int)
    clean = np.setdiff1d(
        np.flatnonzero(~np.isnan(windows.hf_ms2)), window[~clean_beats(recording).clean]
    )
    with tempfile.TemporaryDirectory() as folder:
        np.save(source := Path(folder) / "rr.npy", recording.rr_ms)
        for name, target in TIMES_AS_FAST.items():
            subprocess.run(
                [
                    python,
                    Path(__file__).with_name("peer.py"),
                    name,
                    source,
                    result := Path(folder) / "peer.json",
                ],
                check=True,
            )
            peer = json.loads(result.read_text())
            report(name, peer["seconds"], "s")
            report(
                "  Restwell is this many times as fast", peer["seconds"] / took, "", least=target
            )
            theirs = np.array([peer["windows"][str(index)] for index in clean])
            apart = 100 * np.nanmedian(np.abs(theirs / values[clean] - 1), axis=0)
            for (measure, most), pct in zip(AGREE_WITHIN_PCT.items(), apart, strict=True):
                report(
                    f"  {measure}: median difference, {len(clean)} clean windows", pct, "%", most
                )
