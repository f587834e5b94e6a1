"""A recording as CSV files that grow while it runs."""

import math
from datetime import datetime
from pathlib import Path

from analysis.arrays import Floats
from analysis.messages import message_of, phrase
from devices.ble.alignment import Beat
from devices.ble.appending import GrowingFile, already_exists
from devices.ble.problems import JournalError

# How much the wearer moves shows as well at this rate, in a fifth of the space.
MOTION_RATE_HZ = 5


def motion_path(beats_path: Path) -> Path:
    return beats_path.with_name(f"{beats_path.stem}-motion.csv")


class Tables:
    """`timestamp,rr_ms`, stamped where each interval ends, and `timestamp,x,y,z` in mG.

    The second file is made only if the strap sends acceleration.
    """

    def __init__(self, path: Path) -> None:
        if not path.name or path.is_dir():
            raise JournalError(phrase("{path} is a folder. Name a file in it.", path=path))
        self.motion_path = motion_path(path)
        if self.motion_path.exists() and not path.exists():
            raise already_exists(self.motion_path)
        self._beats = GrowingFile(path, new=True)
        self._beats.add(b"timestamp,rr_ms\n")
        self._motion: GrowingFile | None = None
        self._motion_failure: str | None = None
        self._samples = 0

    @property
    def has_motion(self) -> bool:
        return self._motion is not None

    @property
    def failure(self) -> str | None:
        motion_failure = self._motion.failure if self._motion else self._motion_failure
        return self._beats.failure or motion_failure

    def add_beat(self, beat: Beat) -> None:
        # Twelve digits hold any number of 1/1024 s exactly.
        self._beats.add(f"{_stamp(beat.end_s)},{beat.rr_ms:.12g}\n".encode())

    def add_samples(self, times_s: Floats, xyz_mg: Floats, rate_hz: int) -> None:
        try:
            if self._motion is None:
                self._motion = GrowingFile(self.motion_path, new=True)
                self._motion.add(b"timestamp,x,y,z\n")
        except JournalError as error:
            self._motion_failure = message_of(error)
            return
        step = math.ceil(rate_hz / MOTION_RATE_HZ)
        kept = slice(-self._samples % step, None, step)
        self._samples += len(times_s)
        for time_s, (x, y, z) in zip(times_s[kept], xyz_mg[kept], strict=True):
            self._motion.add(f"{_stamp(time_s)},{x:.0f},{y:.0f},{z:.0f}\n".encode())

    def save(self) -> None:
        for file in self._files():
            file.save()

    def close(self) -> None:
        for file in self._files():
            file.close()

    def remove(self) -> None:
        """Take the closed files away again."""
        for file in self._files():
            file.path.unlink(missing_ok=True)

    def _files(self) -> list[GrowingFile]:
        return [self._beats, self._motion] if self._motion else [self._beats]


def _stamp(instant_s: float) -> str:
    return datetime.fromtimestamp(instant_s).astimezone().isoformat(timespec="milliseconds")
