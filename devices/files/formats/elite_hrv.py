"""Elite HRV: one interval a line, in a file that is named after its start."""

import re
from dataclasses import replace

from devices.files.contents import Contents
from devices.files.formats import general
from devices.files.source import Source
from devices.files.tables.table import table_of

NAME = re.compile(r"\d{4}-\d\d-\d\d[ _]\d\d-\d\d-\d\d")


def matches(source: Source) -> bool:
    one_column = table_of(source).names == ("",)
    return one_column and bool(NAME.match(source.file_name)) and general.matches(source)


def read(source: Source) -> Contents:
    contents = general.read(source)
    return replace(contents, format="elite-hrv") if contents.format == "plain" else contents
