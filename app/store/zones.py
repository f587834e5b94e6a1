"""A measurement's clock, as the name that is stored for it."""

from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

from analysis.clock import Clock


def zone_name(clock: Clock) -> str:
    """Return a zone's name, a fixed offset in seconds, or nothing for a clock with no zone."""
    if clock.zone is None:
        return ""
    if isinstance(clock.zone, ZoneInfo) and clock.zone.key not in (None, "local"):
        return clock.zone.key
    return f"{(datetime.now(clock.zone).utcoffset() or timedelta()).total_seconds():+.0f}"


def clock_named(name: str) -> Clock:
    if not name:
        return Clock()
    return Clock(timezone(timedelta(seconds=int(name))) if name[0] in "+-" else ZoneInfo(name))
