"""Firstbeat `.sdf`: a header with the start, then one interval a line."""

import re
from datetime import datetime

from devices.files.contents import Contents
from devices.files.numbers import to_numbers
from devices.files.source import Source

START = re.compile(r"^STARTTIME=(.*)$", re.MULTILINE)
SIMULATED_NOTE = "Simulated by Restwell. These are no real heartbeats."


def matches(source: Source) -> bool:
    return source.first_line.strip() == "[HEADER]"


def read(source: Source) -> Contents:
    header, _, rest = source.text.partition("[CUSTOM1]")
    cells = rest.partition("[")[0].split()
    if not cells:
        raise source.error("it holds no intervals under [CUSTOM1]")
    return Contents(
        "firstbeat-sdf",
        to_numbers(source, cells, "interval"),
        start=_start(source, header),
        simulated=SIMULATED_NOTE in header,
    )


def _start(source: Source, header: str) -> datetime | None:
    found = START.search(header)
    if not found or not found[1].strip():
        return None
    try:
        return datetime.strptime(found[1].strip().replace(":", "."), "%d.%m.%Y %H.%M.%S")
    except ValueError:
        raise source.error(f"its STARTTIME, {found[1][:40]!r}, is no date and time") from None
