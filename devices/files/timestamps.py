"""Times as a file writes them, and how they go on a clock."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta, timezone
from enum import IntEnum

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.clock import DAY_S, HOUR_S, Clock
from devices.files.zones import computer_zone

QUARTER_S = HOUR_S / 4  # every change of the clocks falls on a quarter of an hour


class Since(IntEnum):
    """What times are counted from, in rising order of what they tell."""

    START = 0
    MIDNIGHT = 1
    EPOCH = 2


@dataclass(frozen=True, eq=False)
class Stamps:
    """A series of times.

    Attributes:
        face_s: The date and time of day, read as if in UTC; or seconds, as `since` tells.
        offsets_s: The offset from UTC that each one states; None if the file states none.
    """

    face_s: Floats
    offsets_s: Floats | None = None
    since: Since = Since.EPOCH

    @classmethod
    def at(cls, moment: datetime) -> "Stamps":
        offset = moment.utcoffset()
        offsets_s = None if offset is None else np.array([offset.total_seconds()])
        return cls(np.array([Clock().instant_s(moment)]), offsets_s)

    def __getitem__(self, rows: Bools | Ints | slice) -> "Stamps":
        offsets_s = None if self.offsets_s is None else self.offsets_s[rows]
        return Stamps(self.face_s[rows], offsets_s, self.since)

    @property
    def steady_s(self) -> Floats:
        """Return the times without the jumps that a change of the offset makes."""
        return self.face_s if self.offsets_s is None else self.face_s - self.offsets_s

    @property
    def first(self) -> datetime | time | None:
        if self.since == Since.START or not self.face_s.size:
            return None
        moment = Clock().local(self.face_s[0])
        if self.since == Since.MIDNIGHT:
            return moment.time()
        if self.offsets_s is None:
            return moment
        return moment.replace(tzinfo=timezone(timedelta(seconds=self.offsets_s[0])))

    def instants_s(self, clock: Clock, start_s: float = 0.0) -> Floats:
        """Return the instants. Times with no date of their own take it from the start."""
        if self.since == Since.START:
            return start_s + self.face_s
        if self.since == Since.MIDNIGHT:
            face_s = Clock().instant_s(clock.local(start_s).replace(tzinfo=None))
            days = round((face_s - self.face_s[0]) / DAY_S)
            return Stamps(self.face_s + days * DAY_S).instants_s(clock)
        if self.offsets_s is None:
            return self._in_zone(clock) if clock.zone else self.face_s
        if clock.zone:
            return self.steady_s
        return self.face_s if self.offsets_s.any() else self._on_the_wall()

    def _quarters(self) -> tuple[Floats, Ints]:
        return np.unique(self.face_s // QUARTER_S * QUARTER_S, return_inverse=True)

    def _on_the_wall(self) -> Floats:
        """Turn UTC into the computer's local time, for a recording that is in local time."""
        quarters, which = self._quarters()
        here = Clock(computer_zone())
        ahead_s = np.array([Clock().instant_s(here.local(s)) - s for s in quarters])
        wall_s: Floats = self.face_s + ahead_s[which]
        return wall_s

    def _in_zone(self, clock: Clock) -> Floats:
        """Apply a zone. In the hour that autumn repeats, a step back marks the second time."""
        quarters, which = self._quarters()
        first_s, second_s = (
            np.array([s - clock.instant_s(Clock().local(s).replace(fold=fold)) for s in quarters])
            for fold in (0, 1)
        )
        stepped_back = np.diff(self.face_s, prepend=self.face_s[:1]) < -QUARTER_S
        last_step_s = np.maximum.accumulate(np.where(stepped_back, self.face_s, -np.inf))
        repeated = self.face_s - last_step_s < 2 * HOUR_S
        instants_s: Floats = self.face_s - np.where(repeated, second_s[which], first_s[which])
        return instants_s


def elapsed(seconds: Floats) -> Stamps:
    return Stamps(seconds, since=Since.START)


def concatenated(parts: Sequence[Stamps]) -> Stamps:
    offsets = [part.offsets_s for part in parts if part.offsets_s is not None]
    return replace(
        parts[0],
        face_s=np.concatenate([part.face_s for part in parts]),
        offsets_s=np.concatenate(offsets) if offsets else None,
    )
