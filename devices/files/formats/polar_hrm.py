"""Polar `.hrm`, which holds intervals only if its recording interval is the code 238."""

import re

from analysis.messages import phrase
from devices.files.contents import Contents, heart_rate_alone
from devices.files.lists import section, setting, to_intervals
from devices.files.source import Source
from devices.files.tables.times import stated_moment

BEAT_TO_BEAT = "238"
ADVICE = phrase("Set the watch to record R-R data, and measure again")


def matches(source: Source) -> bool:
    return bool(setting(section(source.head_text, "Params"), "Interval"))  # untranslated


def read(source: Source) -> Contents:
    params = section(source.head_text, "Params")  # untranslated
    date, time = setting(params, "Date"), setting(params, "StartTime")  # untranslated
    start = stated_moment(
        source, f"{date} {time}" if date and time else "", phrase("Date and StartTime")
    )
    if setting(params, "Interval") != BEAT_TO_BEAT:  # untranslated
        return heart_rate_alone("polar-hrm", start, ADVICE)
    rows = section(source.text, "HRData")
    if "\t" in rows or " " in rows:
        rows = re.sub(r"(?m)(?<=\S)[ \t].*$", "", rows)  # speed and altitude may follow
    if not (rr_ms := to_intervals(source, rows)).size:
        raise source.no_beats(phrase("it holds no intervals under [HRData]"))
    return Contents("polar-hrm", rr_ms, start)
