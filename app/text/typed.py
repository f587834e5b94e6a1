"""Values as people type them."""

import math
import re
from datetime import time

from analysis.errors import InputError
from analysis.messages import phrase

TIME = re.compile(r"(\d{1,2})(?:[:.h]?(\d\d))?")


def time_of_day(text: str) -> time:
    """Read 23:15, 23.15, 2315 or 23."""
    match = TIME.fullmatch(text.strip())
    hour, minute = (int(match[1]), int(match[2] or 0)) if match else (99, 0)
    if minute > 59 or (hour, minute) > (24, 0):
        raise InputError(
            phrase("“{text}” is no time of day. Write it like 23:15.", text=text.strip()[:40])
        )
    return time(hour % 24, minute)


def time_ranges(text: str) -> list[tuple[time, time]]:
    """Read `8:00-12:00, 13-16:30`."""
    ranges = []
    for part in filter(str.strip, re.split("[,;]", text)):
        ends = re.split("[-–]", part)
        if len(ends) != 2:
            raise InputError(
                phrase("“{text}” is no period. Write it like 08:30-16:30.", text=part.strip()[:40])
            )
        ranges.append((time_of_day(ends[0]), time_of_day(ends[1])))
    return ranges


def number(text: str, name: str) -> float | None:
    """Read a number with either decimal mark. Nothing typed is None."""
    if not text.strip():
        return None
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            phrase("{name} must be a number, not “{text}”.", name=name, text=text.strip()[:40])
        )
    return value


def names(text: str) -> tuple[str, ...]:
    """Read a list that is separated by semicolons, or by commas that are not decimal marks."""
    parts = re.split(r";|\n|,(?!\d)", text)
    return tuple(dict.fromkeys(part.strip() for part in parts if part.strip()))
