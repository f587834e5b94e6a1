"""Firstbeat `.sdf`: a header with the start, then one interval a line."""

import re

from analysis.messages import phrase
from devices.files import units
from devices.files.contents import Contents
from devices.files.lists import section, setting, to_intervals
from devices.files.source import Source
from devices.files.tables.times import stated_moment

SIMULATED_NOTE = "Simulated by Restwell. These are no real heartbeats."  # untranslated


def matches(source: Source) -> bool:
    return bool(re.search(r'^[ \t"]*\[HEADER\]', source.head_text[:2000], re.I | re.MULTILINE))


def read(source: Source) -> Contents:
    header = source.head_text
    rr_ms = to_intervals(source, section(source.text, "CUSTOM1"))
    source.forget()
    if not rr_ms.size:
        raise source.no_beats(phrase("it holds no intervals under [CUSTOM1]"))
    if 0 < units.usual(rr_ms) < units.USUAL_MS[0]:
        rr_ms = units.as_milliseconds(source, rr_ms)
    start = stated_moment(source, setting(header, "STARTTIME"), "STARTTIME")
    return Contents("firstbeat-sdf", rr_ms, start, simulated=SIMULATED_NOTE in header)
