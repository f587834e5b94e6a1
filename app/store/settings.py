"""What a whole practice shares."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sqlalchemy import delete, insert, select, update

from analysis.messages import Joined, phrase
from app.store import tables
from app.store.database import Database
from app.store.errors import ConflictError

if TYPE_CHECKING:  # these load the analysis, which the window's first paint does without
    from analysis.protocol.model import Protocol

PROTOCOL, PRACTICE = "protocol", "name"
# What the log calls each setting.
SETTING_NAMES = {
    "protocol": phrase("protocol"),
    "name": phrase("name"),
    "logo": phrase("logo"),
    "paper": phrase("paper"),
    "texts": phrase("texts"),
    "group reports": phrase("list of issued group reports"),  # untranslated
    "web address": phrase("web address"),  # untranslated
}


def read_setting(database: Database, key: str) -> str:
    """Return a setting, or nothing if it was never made."""
    with database.reading() as connection:
        query = select(tables.settings.c.value).where(tables.settings.c.id == key)
        return str(connection.scalar(query) or "")


def write_settings(database: Database, values: dict[str, str]) -> None:
    with database.writing() as connection:
        connection.execute(delete(tables.settings).where(tables.settings.c.id.in_(values)))
        connection.execute(
            insert(tables.settings), [{"id": k, "value": v} for k, v in values.items()]
        )
        settings = Joined(SETTING_NAMES.get(key, key) for key in values)
        database.record(connection, phrase("Changed the practice's {settings}", settings=settings))


def replace_settings(
    database: Database, old: dict[str, str], new: dict[str, str], what: str
) -> None:
    """Write all or none. Each must still be as it was read, or else somebody's change would go."""
    table = tables.settings
    with database.writing() as connection:
        for key, value in new.items():
            unchanged = (table.c.id == key) & (table.c.value == old[key])
            if connection.execute(update(table).where(unchanged).values(value=value)).rowcount:
                continue
            if old[key] or connection.scalar(select(table.c.id).where(table.c.id == key)):
                raise ConflictError(
                    phrase(
                        "Somebody else has changed the practice's {settings} meanwhile.",
                        settings=SETTING_NAMES[key],
                    )
                )
            connection.execute(insert(table).values(id=key, value=value))
        database.record(connection, what)


def parsed_practice_protocol(database: Database) -> Protocol:
    from analysis.protocol.parsing import parse_protocol

    return parse_protocol(practice_protocol(database), phrase("the practice's protocol"))


def practice_protocol(database: Database) -> str:
    """Return the text of the protocol that new measurements get."""
    from analysis.protocol.parsing import default_text

    return read_setting(database, PROTOCOL) or default_text()
