"""Remove a client or a measurement for good."""

from sqlalchemy import Table, delete, select

from analysis.messages import Joined, phrase
from app.store import staleness, tables
from app.store.database import Database
from app.store.errors import StoreError
from app.store.opening import automatic_backups


def erase_client(database: Database, client_id: str) -> None:
    """Erase a client with all that is theirs, also from the backups that Restwell took itself."""
    with database.writing() as connection:
        connection.execute(delete(tables.clients).where(tables.clients.c.id == client_id))
        database.record(connection, phrase("Erased a client"))
    _erase_from_backups(database, tables.clients, client_id)


def erase_measurement(database: Database, measurement_id: str) -> None:
    table = tables.measurements
    with database.writing() as connection:
        client_id = connection.scalar(select(table.c.client_id).where(table.c.id == measurement_id))
        staleness.mark_later(connection, measurement_id)
        connection.execute(delete(table).where(table.c.id == measurement_id))
        database.record(connection, phrase("Deleted a measurement"), client_id)
    _erase_from_backups(database, table, measurement_id)


def _erase_from_backups(database: Database, table: Table, key: str) -> None:
    failed = []
    for path in sorted(automatic_backups(database).glob("*.sqlite")):
        try:
            # Every version has these two tables, and the rest goes with them by its foreign keys.
            with Database(path).writing() as connection:
                connection.execute(delete(table).where(table.c.id == key))
        except StoreError:
            failed.append(str(path))
    if failed:
        raise StoreError(
            phrase("Erased, except from these backups; delete them: {paths}", paths=Joined(failed))
        )
