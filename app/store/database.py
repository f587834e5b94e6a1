"""A connection to a database, whose every change is whole or absent."""

import getpass
import os
import sqlite3
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, event, insert
from sqlalchemy.exc import DBAPIError

from app.store import tables
from app.store.errors import StoreError

LOCK_WAIT_S = 20


class Database:
    """One practice's data.

    Attributes:
        path: The SQLite file.
        who: The name that the log gives for this connection's changes.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = str(path)
        self.who = _login_name()
        self._engine = _sqlite_engine(path)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._transaction("read", writes=False) as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        with self._transaction("save to", writes=True) as connection:
            yield connection

    def record(
        self,
        connection: Connection,
        what: str,
        client_id: str | None = None,
        measurement_id: str | None = None,
    ) -> None:
        """Add a line to the log, in the same transaction as the change that it tells of."""
        owners = {"client_id": client_id, "measurement_id": measurement_id}
        line = {"id": new_id(), "at_s": time.time(), "who": self.who, "what": what}
        connection.execute(insert(tables.log), line | owners)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _transaction(self, verb: str, *, writes: bool) -> Iterator[Connection]:
        try:
            with self._engine.execution_options(writes=writes).begin() as connection:
                yield connection
        except DBAPIError as error:
            raise StoreError(f"Cannot {verb} {self.name}: {_cause(error)}.") from None


def new_id() -> str:
    return uuid.uuid4().hex


def make_private_file(path: Path) -> None:
    """Create an empty file, if there is none, that only its owner can read."""
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not path.exists():
            os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))
    except OSError as error:
        raise StoreError(f"Cannot create {path}: {str(error.strerror).lower()}.") from None


def _sqlite_engine(path: Path) -> Engine:
    engine = create_engine(
        URL.create("sqlite", database=str(path)),
        connect_args={"timeout": LOCK_WAIT_S},
        poolclass=NullPool,
        hide_parameters=True,
    )

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: Any) -> None:
        connection.isolation_level = None  # the driver's own BEGIN would leave out migrations
        # secure_delete overwrites what is erased, instead of leaving it in free pages.
        for pragma in ("foreign_keys=ON", "secure_delete=ON", "trusted_schema=OFF"):
            connection.execute(f"PRAGMA {pragma}")
        connection.execute("PRAGMA synchronous=EXTRA")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer takes its lock at once: two that upgrade a read lock would deadlock.
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def _cause(error: DBAPIError) -> str:
    code = getattr(error.orig, "sqlite_errorcode", 0) & 0xFF
    causes = {
        sqlite3.SQLITE_FULL: "the disk is full",
        sqlite3.SQLITE_IOERR: "the disk is full, or could not be used",
        sqlite3.SQLITE_BUSY: "another program is holding it",
        sqlite3.SQLITE_READONLY: "it is read-only",
        sqlite3.SQLITE_CANTOPEN: "the file cannot be opened",
        sqlite3.SQLITE_NOTADB: "it is not a Restwell database",
        sqlite3.SQLITE_CORRUPT: "it is damaged. Restore a backup",
    }
    return causes.get(code, str(error.orig).partition("\n")[0])


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        return "unknown"
