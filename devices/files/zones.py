"""Which time zone a recording is shown in."""

import warnings
from collections.abc import Sequence
from datetime import UTC, datetime, tzinfo
from zoneinfo import ZoneInfo, available_timezones


def computer_zone() -> tzinfo:
    from tzlocal import get_localzone

    try:
        with warnings.catch_warnings(action="ignore"):
            return get_localzone()
    except (LookupError, ValueError, OSError):  # the system's settings contradict each other
        return datetime.now().astimezone().tzinfo or UTC


def zone_for(moments: Sequence[datetime]) -> tzinfo | None:
    """Return a zone in which moments read as they are written. UTC tells of no place."""
    stated = [moment for moment in moments if moment.tzinfo]
    if not stated:
        return None
    if not any(moment.utcoffset() for moment in stated):
        return computer_zone()

    def fits(zone: tzinfo) -> bool:
        return all(m.astimezone(zone).utcoffset() == m.utcoffset() for m in stated)

    if fits(here := computer_zone()):
        return here
    first = next(moment.tzinfo for moment in stated if moment.utcoffset())
    if first and fits(first):
        return first
    # The clocks changed. Any zone that changed with them shows the same times.
    return next(filter(fits, map(ZoneInfo, sorted(available_timezones()))), first)
