"""Instants, periods and the wall clock.

An instant is a float of seconds since 1970, so a length is a subtraction, also across a change
of the clocks.
"""

from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo

MINUTE_S = 60
HOUR_S = 3600
DAY_S = 86400


@dataclass(frozen=True)
class Clock:
    """The wall clock where a recording was made. With no zone it never changes."""

    zone: tzinfo | None = None

    def local(self, instant_s: float) -> datetime:
        moment = datetime.fromtimestamp(instant_s, self.zone or UTC)
        return moment if self.zone else moment.replace(tzinfo=None)

    def instant_s(self, moment: datetime) -> float:
        """Return the instant of a moment. A clock with no zone takes it at its face value."""
        if self.zone is None:
            return moment.replace(tzinfo=UTC).timestamp()
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).timestamp()

    def iso(self, instant_s: float) -> str:
        return self.local(instant_s).isoformat(timespec="seconds")

    def hour_of_day(self, instant_s: float) -> float:
        moment = self.local(instant_s)
        return moment.hour + moment.minute / 60 + moment.second / HOUR_S


@dataclass(frozen=True, order=True)
class Period:
    start_s: float
    end_s: float

    @property
    def hours(self) -> float:
        return (self.end_s - self.start_s) / HOUR_S

    @property
    def middle_s(self) -> float:
        return (self.start_s + self.end_s) / 2

    def holds(self, instant_s: float) -> bool:
        return self.start_s <= instant_s < self.end_s

    def overlap(self, other: "Period") -> "Period | None":
        start_s, end_s = max(self.start_s, other.start_s), min(self.end_s, other.end_s)
        return Period(start_s, end_s) if end_s > start_s else None
