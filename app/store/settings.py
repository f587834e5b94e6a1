"""What a whole practice shares."""

from sqlalchemy import delete, insert, select

from analysis.messages import Joined, phrase
from analysis.protocol.parsing import default_text
from app.store import tables
from app.store.database import Database

PROTOCOL = "protocol"
# What the log calls each setting.
SETTING_NAMES = {
    "protocol": phrase("protocol"),
    "name": phrase("name"),
    "logo": phrase("logo"),
    "paper": phrase("paper"),
    "texts": phrase("texts"),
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


def practice_protocol(database: Database) -> str:
    """Return the text of the protocol that new measurements get."""
    return read_setting(database, PROTOCOL) or default_text()
