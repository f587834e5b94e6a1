"""One interval a line, in milliseconds or seconds, perhaps under a title."""

import re

from devices.files.contents import Contents
from devices.files.numbers import as_milliseconds, to_numbers
from devices.files.source import Source

NUMBER_LINE = re.compile(r"^[ \t]*-?\d+(\.\d*)?([eE][+-]?\d+)?[ \t]*$", re.MULTILINE)
LONGEST_TITLE = 2000


def matches(source: Source) -> bool:
    return bool(NUMBER_LINE.search(source.text[:LONGEST_TITLE]))


def read(source: Source) -> Contents:
    first = NUMBER_LINE.search(source.text)
    lines = source.text[first.start() if first else 0 :].split("\n")
    cells = [line for line in lines if line.strip()]
    return Contents("plain", as_milliseconds(source, to_numbers(source, cells, "interval")))
