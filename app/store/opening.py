"""Find the practice's database and open it, creating or migrating it as needed."""

import os
import sqlite3
import time
from contextlib import closing
from pathlib import Path

from app.preferences import data_folder
from app.store import schema
from app.store.database import Database, make_private_file
from app.store.errors import StoreError

VARIABLE = "RESTWELL_DATABASE"


def default_location() -> str:
    return os.environ.get(VARIABLE) or str(data_folder() / "practice.sqlite")


def open_database(location: str | Path | None = None) -> Database:
    """Open a path or URL. An older database is copied aside first; a newer one is refused."""
    database = Database(_path_of(str(location or default_location())))
    make_private_file(database.path)
    with database.reading() as connection:
        version = schema.version_of(connection, database.name)
    if version != schema.VERSIONS[-1]:
        if version:
            _copy_file(database, automatic_backup_path(database, f"before-upgrade-from-{version}"))
        with database.writing() as connection:
            schema.upgrade(connection, schema.VERSIONS[-1])
    return database


def automatic_backups(database: Database) -> Path:
    return database.path.with_name(f"{database.path.stem}-backups")


def automatic_backup_path(database: Database, occasion: str) -> Path:
    return automatic_backups(database) / f"{time.strftime('%Y-%m-%d-%H%M%S')}-{occasion}.sqlite"


def _path_of(location: str) -> Path:
    location = location.removeprefix("sqlite:///")
    if "://" in location:
        raise StoreError(f"Restwell cannot use a {location.partition(':')[0]} database.")
    return Path(location).expanduser().absolute()


def _copy_file(database: Database, target: Path) -> None:
    make_private_file(target)
    try:
        with (
            closing(sqlite3.connect(database.path)) as old,
            closing(sqlite3.connect(target)) as new,
        ):
            old.backup(new)
    except sqlite3.Error as error:
        target.unlink(missing_ok=True)
        raise StoreError(
            f"{database.name} needs an upgrade, but the backup before it failed: {error}. "
            "The database has not been changed."
        ) from None
