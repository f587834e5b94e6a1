"""Intervals side by side on one line, or as a JSON list of numbers."""

import re

from analysis.messages import phrase
from devices.files import limits, units
from devices.files.contents import Contents, heart_rate_alone
from devices.files.lists import to_intervals
from devices.files.source import Source
from devices.files.tables.times import moment_in_name
from devices.waveforms.signal_type import looks_like_waveform

FEWEST = 4


def matches(source: Source) -> bool:
    text = source.head_text.strip()
    listed = text.startswith("[") or ("\n" not in text and len(_cells(text)) >= FEWEST)
    return listed and bool(re.fullmatch(r"\[?\s*\d[\s\d.,;]*\]?", text[:2000]))


def read(source: Source) -> Contents:
    limits.check_beats(source.name, max(map(source.text.count, ",;\t")))
    values = to_intervals(source, " ".join(_cells(source.text)))
    if units.like_heart_rates(values) and not source.choice("unit"):
        return heart_rate_alone("heart-rate")
    if looks_like_waveform(values):
        raise source.error(phrase("its values look like a waveform. Save them as one column"))
    return Contents("plain", units.as_milliseconds(source, values), moment_in_name(source))


def _cells(text: str) -> list[str]:
    text = text.strip().strip("[]")
    decimal_commas = re.search(r"\d[;\t ]+\d", text[:200])
    return re.findall(r"[^\s;]+" if decimal_commas else r"[^\s;,]+", text)
