"""Find the practice's database and open it, creating or migrating it as needed."""

import hashlib
import time
from pathlib import Path

from sqlalchemy import URL, MetaData, insert, select

from analysis.messages import phrase
from app.store import schema
from app.store.database import Database, make_private_file, new_id
from app.store.errors import StoreError
from app.store.location import Location, default_location, parse_location, with_saved_password
from app.system.preferences import data_folder

ROWS_AT_A_TIME = 20


def open_database(location: str | Location | None = None) -> Database:
    """Open a path or URL. An older database is copied aside first; a newer one is refused."""
    if not isinstance(location, URL):
        location = parse_location(str(location)) if location else default_location()
    if isinstance(location, Path):
        make_private_file(location)
    database = Database(location if isinstance(location, Path) else with_saved_password(location))
    try:
        _bring_up_to_date(database)
    except StoreError:
        database.close()
        raise
    return database


def automatic_backups(database: Database) -> Path:
    if database.path:
        return database.path.with_name(f"{database.path.stem}-backups")
    return (
        data_folder() / f"shared-{hashlib.sha256(database.name.encode()).hexdigest()[:8]}-backups"
    )


def automatic_backup_path(database: Database, occasion: str) -> Path:
    stem = f"{time.strftime('%Y-%m-%d-%H%M%S')}-{occasion}-{new_id()[:4]}"
    return automatic_backups(database) / f"{stem}.sqlite"


def _bring_up_to_date(database: Database) -> None:
    with database.reading() as connection:
        version = schema.version_of(connection, database.name)
    if version == schema.VERSIONS[-1]:
        return
    if version:
        _copy_as_it_is(
            database, version, automatic_backup_path(database, f"before-upgrade-from-{version}")
        )
    with database.writing() as connection:
        schema.upgrade(connection, schema.VERSIONS[-1])


def _copy_as_it_is(database: Database, version: str, target: Path) -> None:
    """Back up a database whose tables are not today's."""
    make_private_file(target)
    try:
        with database.reading() as old, Database(target).writing() as new:
            schema.upgrade(new, version)
            (metadata := MetaData()).reflect(new)
            for table in (t for t in metadata.sorted_tables if t.name != "alembic_version"):
                query = select(table).execution_options(yield_per=ROWS_AT_A_TIME)
                for rows in old.execute(query).partitions():
                    new.execute(insert(table), [row._asdict() for row in rows])
    except StoreError as error:
        target.unlink(missing_ok=True)
        raise StoreError(
            phrase(
                "{database} needs an upgrade, but the backup before it failed. {error} The "
                "database has not been changed.",
                database=database.name,
                error=error,
            )
        ) from None
