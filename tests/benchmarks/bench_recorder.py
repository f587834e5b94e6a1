"""`restwell record` against the stand-in for BlueZ: 72 h of packets, 300 reconnects, kill -9"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

import numpy as np

from analysis.clock import HOUR_S, Clock
from devices.ble.journal import RecordKind
from devices.ble.transcript import Transcript
from devices.files.measurement import read_measurement
from tests.benchmarks.measuring import RESTWELL, report
from tests.devices.ble import samples
from tests.devices.ble.bus import VARIABLE, private_bus

HOURS, RECONNECTS, KILLS = 72, 300, 5
FRAME_SAMPLES, RATE_HZ = 36, 25


def run():
    if sys.platform != "linux":
        print("  needs Linux")
        return
    ticks = samples.ticks_of(round(HOURS * HOUR_S * 1.024))
    _days(ticks)
    losses = [_killed(6 + n / 10) for n in range(KILLS)]
    report(f"lost from the CSV by kill -9, worst of {KILLS}", max(c for c, _ in losses), "s", 5)
    report("lost from the journal", max(j for _, j in losses), "s", 5)
    _finishing(ticks)


@contextmanager
def _recording():
    from tests.devices.ble.bluez import H10_OFFER, BlueZ, Device

    with (
        tempfile.TemporaryDirectory() as folder,
        private_bus() as address,
        BlueZ(address, Device(offer=H10_OFFER)) as bluez,
    ):
        out = Path(folder, "beats.csv")
        place = {**os.environ, VARIABLE: address, "XDG_DATA_HOME": folder}
        command = [*RESTWELL, "record", "--out", out, "--device", samples.ADDRESS]
        with subprocess.Popen(command, env=place, stderr=subprocess.DEVNULL) as child:
            try:
                yield bluez, child, out
            finally:
                child.kill()


def _frames(seconds):
    still = [[0, 0, 1000]] * FRAME_SAMPLES
    return [
        (s, samples.frame(6e8 + s, still)) for s in np.arange(0, seconds, FRAME_SAMPLES / RATE_HZ)
    ]


def _days(ticks):
    from tests.devices.ble.bluez import DATA

    streams = [samples.sent_each_second(ticks), _frames(HOURS * HOUR_S)]
    open_files, start = [], time.perf_counter()
    with _recording() as (bluez, child, out):
        for shares in pairwise(np.linspace(0, 1, RECONNECTS + 2)):
            beats, frames = (s[slice(*(round(x * len(s)) for x in shares))] for s in streams)
            samples.until(lambda: bluez.strap.streaming)
            open_files.append(len(list(Path(f"/proc/{child.pid}/fd").iterdir())))
            bluez.send([packet for _, packet in beats])
            bluez.send([packet for _, packet in frames], DATA)
            bluez.drop()
        samples.until(lambda: bluez.strap.streaming)
        peak_kb = Path(f"/proc/{child.pid}/status").read_text().split("VmHWM:")[1].split()[0]
        child.terminate()
        child.wait()
        report(f"{sum(map(len, streams)):,} packets", time.perf_counter() - start, "s")
        saved = np.loadtxt(out, delimiter=",", skiprows=1, usecols=1)
        gaps = read_measurement([out]).after_gap.sum()
    sent = np.array(samples.in_ms(ticks))
    wrong = (saved != sent).sum() if len(saved) == len(sent) else abs(len(saved) - len(sent))
    report(f"of {len(sent):,} intervals, missing or changed", wrong, "", 0)
    report(
        f"gaps that analyse reads, more or less than {RECONNECTS}", abs(gaps - RECONNECTS), "", 0
    )
    growth = np.median(open_files[-20:]) - np.median(open_files[5:25])
    report(f"growth of its {open_files[-1]} open files", growth, "", 0)
    report("peak memory", int(peak_kb) / 1024, "MB", 300)


def _killed(after_s):
    """Return the seconds lost from the CSV and the journal, at 200 beats a minute in real time."""
    beat_s = 307 / 1024
    with _recording() as (bluez, child, out):
        for sent in range(1, round(after_s / beat_s)):
            time.sleep(beat_s)
            bluez.send([samples.heart(306 + sent % 3)])
        child.kill()
        child.wait()
        journal = Transcript.of(next(out.parent.rglob("*.journal")))
        return (sent + 1 - len(out.read_text().splitlines())) * beat_s, (
            sent - journal.beats
        ) * beat_s


def _finishing(ticks):
    records = samples.hearts(samples.sent_each_second(ticks))
    records += [samples.record(RecordKind.MOTION, s, frame) for s, frame in _frames(HOURS * HOUR_S)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.journal")
        samples.write_journal(path, sorted(records, key=lambda record: record.steady_s))
        report("the journal of 72 h with acceleration", path.stat().st_size / 2**20, "MB")
        start = time.perf_counter()
        Transcript.of(path).recording(Clock())
        report("reading it after a crash", time.perf_counter() - start, "s")
