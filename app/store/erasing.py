"""Remove a client or a measurement for good."""

from contextlib import suppress

from sqlalchemy import Table, delete, select

from analysis.messages import Joined, phrase
from app.store import backups, rescuing, seal, staleness, tables
from app.store.database import Database
from app.store.errors import StoreError
from app.store.opening import automatic_backups
from app.system import drafts, preferences
from devices.ble.journal import ENDING, Journal, read_about
from devices.ble.problems import JournalError


def erase_client(database: Database, client_id: str) -> None:
    """Erase all that is a client's, also from automatic backups and unfiled recordings."""
    with database.writing() as connection:
        connection.execute(delete(tables.clients).where(tables.clients.c.id == client_id))
        database.record(connection, phrase("Erased a client"))
    _tell(_erase_journals(client_id) + _erase_from_backups(database, tables.clients, client_id))


def erase_measurement(database: Database, measurement_id: str) -> None:
    table = tables.measurements
    with database.writing() as connection:
        client_id = connection.scalar(select(table.c.client_id).where(table.c.id == measurement_id))
        staleness.mark_later(connection, measurement_id)
        connection.execute(delete(table).where(table.c.id == measurement_id))
        database.record(connection, phrase("Deleted a measurement"), client_id)
    _tell(_erase_from_backups(database, table, measurement_id))


def _erase_from_backups(database: Database, table: Table, key: str) -> list[str]:
    failed = []
    with backups.alone(database):
        for age, folder in enumerate(backups.chosen_folders(database)):
            # A former folder that is gone from a disk which is there has been deleted.
            there = (folder.parent if age else folder).is_dir()
            if not there and folder != automatic_backups(database):
                failed.append(str(folder))
            drafts.sweep(folder)
            for path in sorted(folder.glob("*.sqlite")):
                try:
                    _erase_from(Database(path), table, key)
                except StoreError:
                    failed.append(str(path))
    if database.path:
        failed += map(str, rescuing.files_set_aside(database.path))
    return failed


def _erase_journals(client_id: str) -> list[str]:
    left = []
    for path in sorted(preferences.journals_folder().glob(f"*{ENDING}")):
        with suppress(JournalError):
            if read_about(path)[0].client_id == client_id:
                left.append(str(path))
                Journal(path).remove()  # which fails while it is in use
                left.pop()
    return left


def _tell(left: list[str]) -> None:
    if left:
        raise StoreError(
            phrase("Erased, except from these places; delete them: {paths}", paths=Joined(left))
        )


def _erase_from(backup: Database, table: Table, key: str) -> None:
    """Every version has these two tables, and the rest goes with them by its foreign keys."""
    with backup.reading() as connection:
        if connection.scalar(select(table.c.id).where(table.c.id == key)) is None:
            return
        sealed, broken = seal.read(connection), seal.is_broken(connection)
    with backup.writing() as connection:
        connection.execute(delete(table).where(table.c.id == key))
        if broken:  # a new seal would hide the damage
            seal.write(connection, sealed)
        else:
            seal.renew(connection)
