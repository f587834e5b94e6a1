"""A diary among the files of beats. `devices.files.diary` reads its entries."""

from analysis.messages import phrase
from devices.errors import with_advice
from devices.files.contents import Contents
from devices.files.source import Source
from devices.files.tables.names import Role
from devices.files.tables.table import table_of


def matches(source: Source) -> bool:
    table = table_of(source)
    return bool(table.having(Role.START) and table.having(Role.CONTEXT))


def read(source: Source) -> Contents:
    return Contents(
        "diary",
        instead=with_advice(
            phrase("it looks like a diary, and holds no heartbeats"),
            phrase("Add it by itself, as the diary"),
        ),
    )
