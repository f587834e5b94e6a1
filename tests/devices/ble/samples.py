"""Packets and journals for tests."""

import struct
import time

import numpy as np

from devices.ble.journal import Record, RecordKind, encode

ADDRESS, NAME = "A0:9E:1A:00:00:01", "Polar H10 0001"
# Only a failing test waits this long.
PATIENCE_S = 60
WALL_S = 1_772_474_400.0  # 2 March 2026, 18:00 UTC


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
    return result


def heart(*ticks, rate=60, flags=0x16):
    return bytes([flags if ticks else flags & ~0x10, rate]) + struct.pack(f"<{len(ticks)}H", *ticks)


def frame(sensor_s, xyz_mg):
    return struct.pack("<BQB", 2, round(sensor_s * 1e9), 1) + np.asarray(xyz_mg, "<i2").tobytes()


def ticks_of(count, seed=0):
    """Return the intervals of a resting heart, in 1/1024 s."""
    beats = np.arange(count)
    noise = np.random.default_rng(seed).normal(0, 8, count)
    return np.rint(1000 + 60 * np.sin(beats / 50) + 30 * np.sin(1.5 * beats) + noise).astype(int)


def in_ms(ticks):
    return [tick * 1000 / 1024 for tick in ticks]


def sent_each_second(ticks, start_s=0.0):
    """Return (arrival, packet) as a strap sends them: once a second, with the beats since."""
    second = np.ceil(np.cumsum(ticks) / 1024).astype(int)
    packets = np.split(np.asarray(ticks), np.searchsorted(second, np.arange(2, second[-1] + 1)))
    return [(start_s + n, heart(*some)) for n, some in enumerate(packets, start=1)]


def record(kind, at_s, payload=b"", set_by_s=0.0):
    return Record(kind, WALL_S + float(at_s) + set_by_s, 500 + float(at_s), payload)


def hearts(arrivals, set_by_s=0.0):
    return [record(RecordKind.HEART, at_s, packet, set_by_s) for at_s, packet in arrivals]


def write_journal(path, records, about=b'{"address": "A0:9E:1A:00:00:01"}'):
    """Write format 1, as a run that was cut off leaves it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    records = [record(RecordKind.BEGUN, 0, about), record(RecordKind.LINKED, 0), *records]
    path.write_bytes(b"Restwell journal\x01\x00" + b"".join(map(encode, records)))
    return path
