"""Columns of ISO 8601 times, and how they go on a clock."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone

import numpy as np

from analysis.arrays import Floats
from analysis.clock import HOUR_S, Clock
from devices.files.source import Source


@dataclass(frozen=True, eq=False)
class Stamps:
    """Times as a file writes them.

    Attributes:
        face_s: The date and time of day, read as if in UTC.
        offsets_s: The offset from UTC that each one states; None if the file states none.
    """

    face_s: Floats
    offsets_s: Floats | None = None

    @property
    def first(self) -> datetime:
        moment = Clock().local(self.face_s[0])
        if self.offsets_s is None:
            return moment
        return moment.replace(tzinfo=timezone(timedelta(seconds=self.offsets_s[0])))

    def instants_s(self, clock: Clock) -> Floats:
        if clock.zone is None:
            return self.face_s
        if self.offsets_s is not None:
            return self.face_s - self.offsets_s
        return self._in_zone(clock)

    def _in_zone(self, clock: Clock) -> Floats:
        """Apply a zone. In the hour that autumn repeats, a step back marks the second time."""
        quarter_s = HOUR_S / 4  # every change of the clocks falls on a quarter of an hour
        quarters, which = np.unique(self.face_s // quarter_s * quarter_s, return_inverse=True)
        first_s, second_s = (
            np.array([s - clock.instant_s(Clock().local(s).replace(fold=fold)) for s in quarters])
            for fold in (0, 1)
        )
        stepped_back = np.diff(self.face_s, prepend=self.face_s[0]) < -quarter_s
        last_step_s = np.maximum.accumulate(np.where(stepped_back, self.face_s, -np.inf))
        repeated = self.face_s - last_step_s < 2 * HOUR_S
        instants_s: Floats = self.face_s - np.where(repeated, second_s[which], first_s[which])
        return instants_s


def to_stamps(source: Source, cells: Sequence[str]) -> Stamps:
    import pandas as pd

    text = pd.Series(cells, dtype="str").str.strip()
    offsets_s = None
    if _moment(source, cells[0], 0).tzinfo is not None:
        parts = text.str.extract(r"^(.*?)(Z|[+-]\d\d:?\d\d)$")
        known = {
            offset: _moment(source, f"2000-01-01T00:00{offset}", 0).utcoffset()
            for offset in parts[1].dropna().unique()
        }
        text, offsets_s = parts[0], pd.to_timedelta(parts[1].map(known)).dt.total_seconds()
    try:
        times = pd.to_datetime(text, format="ISO8601", errors="coerce")
    except ValueError:
        raise source.error("some of its times have an offset from UTC and some have none") from None
    face_s = (times - pd.Timestamp(0)).dt.total_seconds().to_numpy().astype(np.float64)
    wrong = np.flatnonzero(np.isnan(face_s))
    if wrong.size:
        raise _not_a_time(source, cells[wrong[0]], int(wrong[0]))
    return Stamps(face_s, None if offsets_s is None else offsets_s.to_numpy().astype(np.float64))


def _moment(source: Source, cell: str, index: int) -> datetime:
    try:
        return datetime.fromisoformat(cell.strip())
    except ValueError:
        raise _not_a_time(source, cell, index) from None


def _not_a_time(source: Source, cell: str, index: int) -> Exception:
    return source.error(
        f"the time in row {index + 1} is {cell[:40]!r}; write it like 2026-03-02T17:30:00"
    )
