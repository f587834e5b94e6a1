"""Times as a file writes them, and how they go on a clock."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta, timezone
from enum import IntEnum

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.blocks import Growing, blocks, by_rows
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
        if self.offsets_s is None or not self.offsets_s.any():
            return self.face_s
        return self.face_s - self.offsets_s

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
        if self.offsets_s.any():
            return self.face_s
        return by_rows(lambda rows: self[rows]._on_the_wall(), len(self.face_s))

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
        instants_s, last_step_s = np.empty(len(self.face_s)), -np.inf
        for rows in blocks(len(instants_s)):
            face_s, (quarters, which) = self.face_s[rows], self[rows]._quarters()
            first_s, second_s = (
                np.array([s - clock.instant_s(Clock().local(s).replace(fold=n)) for s in quarters])
                for n in (0, 1)
            )
            back = np.diff(face_s, prepend=self.face_s[max(rows.start - 1, 0) :][:1]) < -QUARTER_S
            steps_s = np.maximum.accumulate(np.append(last_step_s, np.where(back, face_s, -np.inf)))
            repeated, last_step_s = face_s - steps_s[1:] < 2 * HOUR_S, steps_s[-1]
            instants_s[rows] = face_s - np.where(repeated, second_s[which], first_s[which])
        return instants_s


def elapsed(seconds: Floats) -> Stamps:
    return Stamps(seconds, since=Since.START)


class GrowingStamps:
    """Stamps that are read a block at a time."""

    def __init__(self) -> None:
        self._face_s = Growing()
        self._offsets_s = Growing()
        self._since: Since | None = None

    def add(self, part: Stamps) -> None:
        self._since = part.since
        self._face_s.add(part.face_s)
        if part.offsets_s is not None:
            self._offsets_s.add(part.offsets_s)

    def whole(self) -> Stamps | None:
        if self._since is None:
            return None
        offsets_s = self._offsets_s.whole()
        return Stamps(
            self._face_s.whole(), _small(offsets_s) if offsets_s.size else None, self._since
        )


def concatenated(parts: Sequence[Stamps]) -> Stamps:
    offsets = [part.offsets_s for part in parts if part.offsets_s is not None]
    return replace(
        parts[0],
        face_s=np.concatenate([part.face_s for part in parts]),
        offsets_s=np.concatenate(offsets) if offsets else None,
    )


def _small(offsets_s: Floats) -> Floats:
    """Most files have one offset throughout, which need not be held for each row."""
    same = (offsets_s == offsets_s[0]).all()
    return np.broadcast_to(offsets_s[0], offsets_s.shape) if same else offsets_s
