"""A simulated client, written as the files that a real one would bring."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from analysis.messages import phrase
from analysis.person.profile import Profile
from devices.files.formats.firstbeat_sdf import SIMULATED_NOTE
from devices.simulator.heart import beat
from devices.simulator.portraits import DEMO, Portrait
from devices.simulator.schedule import START_HOUR, plan

START = datetime(2026, 3, 2, START_HOUR)
PROFILE = Profile(
    name=phrase("Example client"),
    age=43,
    sex="female",
    height_cm=168,
    weight_kg=66,
    activity_class=4,
)
ANSWERS = (4, 3, 4, 4, 4, 3, 2, 4, 4, 4)


@dataclass(frozen=True)
class SimulatedFiles:
    beats: Path
    motion: Path
    diary: Path


def simulate(folder: Path, portraits: Sequence[Portrait] = DEMO, seed: int = 1) -> SimulatedFiles:
    """Write one day for each portrait. The same seed gives the same files."""
    random = np.random.default_rng(seed)
    schedule = plan(portraits, random)
    files = SimulatedFiles(
        folder / "simulated-beats.sdf",
        folder / "simulated-motion.csv",
        folder / "simulated-diary.csv",
    )
    folder.mkdir(parents=True, exist_ok=True)
    header = ["[HEADER]", f"NOTES={SIMULATED_NOTE}", f"STARTTIME={START:%d.%m.%Y %H:%M.%S}"]
    intervals = beat(schedule, random).astype(int).astype(str).tolist()
    _write(files.beats, [*header, "[POINTS]", "[CUSTOM1]", *intervals])
    counts = [f"{_time(minute)},{count:.0f}" for minute, count in enumerate(schedule.motion)]
    _write(files.motion, ["timestamp,counts", *counts])
    entries = [
        f"{_time(entry.first)},{_time(entry.stop)},{entry.context},{entry.amount or ''}"
        for entry in sorted(schedule.diary, key=lambda entry: entry.first)
    ]
    _write(files.diary, ["start,end,context,amount", *entries])
    return files


def _time(minute: int) -> str:
    return (START + timedelta(minutes=minute)).isoformat()


def _write(path: Path, lines: Sequence[str]) -> None:
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
