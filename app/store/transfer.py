"""Backups and client exports.

Both are SQLite databases with the practice's own tables. So they carry their version, and an old
one opens through the same migrations as an old practice.
"""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import ColumnElement, Connection, Table, delete, func, insert, select, text, true

from analysis.errors import RestwellError, cause_of
from analysis.messages import Joined, Message, message_of, phrase
from analysis.protocol.parsing import parse_protocol
from app.store import clients, measurements, staleness, tables
from app.store.database import Database, make_private_file, new_id
from app.store.errors import StoreError
from app.store.opening import ROWS_AT_A_TIME, automatic_backup_path, open_database
from app.store.settings import read_setting

KIND, CLIENT_EXPORT = "kind", "client export"  # untranslated
Progress = Callable[[float], None]
Choice = Callable[[Table], ColumnElement[bool] | None]


@dataclass(frozen=True)
class ImportedClient:
    client_id: str
    added: int
    already_there: int


def back_up(database: Database, path: Path, progress: Progress | None = None) -> None:
    with _new_file(database, path) as target, database.reading() as source:
        copy_rows(source, target, lambda _: true(), progress)


def restore(database: Database, path: Path, progress: Progress | None = None) -> Path:
    """Replace the whole practice by a backup. Return where its former content was saved."""
    with _opened_copy(path) as backup:
        if read_setting(backup, KIND) == CLIENT_EXPORT:
            raise StoreError(
                phrase(
                    "{name} holds one client, not a practice. Import it as a client.",
                    name=path.name,
                )
            )
        former = automatic_backup_path(database, "before-restore")
        back_up(database, former)
        with database.writing() as target, backup.reading() as source:
            for table in reversed(tables.metadata.sorted_tables):
                target.execute(delete(table))
            copy_rows(source, target, lambda _: true(), progress)
            database.record(target, phrase("Restored a backup"))
    return former


def move_practice(source: Database, target: Database, progress: Progress | None = None) -> int:
    """Copy a whole practice into an empty database, and return its number of clients."""
    count = select(func.count())
    with target.writing() as new, source.reading() as old:
        for table in reversed(tables.metadata.sorted_tables):
            if table not in (tables.log, tables.settings) and new.scalar(count.select_from(table)):
                raise StoreError(
                    phrase(
                        "{database} already holds a practice. To merge two, export and import the "
                        "clients one by one.",
                        database=target.name,
                    )
                )
            new.execute(delete(table))
        copy_rows(old, new, lambda _: true(), progress)
        target.record(new, phrase("Moved the practice here"))
        return new.scalar(count.select_from(tables.clients)) or 0


def export_client(database: Database, client_id: str, path: Path) -> None:
    with _new_file(database, path) as target, database.reading() as source:
        ids = source.scalars(
            select(tables.measurements.c.id).where(tables.measurements.c.client_id == client_id)
        ).all()
        copy_rows(source, target, _belonging_to(client_id, list(ids)))
        target.execute(insert(tables.settings), {"id": KIND, "value": CLIENT_EXPORT})
    with database.writing() as connection:
        database.record(connection, phrase("Exported the client"), client_id)


def import_client(database: Database, path: Path) -> ImportedClient:
    """Add an exported client. Of one who is here already, only new measurements are added."""
    with _opened_copy(path) as export:
        listed = clients.list_clients(export)
        if read_setting(export, KIND) != CLIENT_EXPORT or len(listed) != 1:
            raise StoreError(
                phrase(
                    "{name} is a backup of a practice, not the export of a client.", name=path.name
                )
            )
        client_id, offered = listed[0].id, _readable_measurements(export, path.name)
        with database.writing() as target, export.reading() as source:
            known = clients.has_client(target, client_id)
            key = tables.measurements.c.id
            here = set(target.scalars(select(key).where(key.in_(offered))))
            new = [measurement_id for measurement_id in offered if measurement_id not in here]
            copy_rows(source, target, _belonging_to(None if known else client_id, new))
            if known:
                copy_rows(source, target, _sheets_of_new_days(target, client_id))
                staleness.mark_client(target, client_id)
            database.record(target, phrase("Imported the client from a file"), client_id)
    return ImportedClient(client_id, len(new), len(here))


def copy_rows(
    source: Connection, target: Connection, chosen: Choice, progress: Progress | None = None
) -> None:
    """Copy of each table the rows that `chosen` gives a condition for."""
    parts = [(t, where) for t in tables.metadata.sorted_tables if (where := chosen(t)) is not None]
    total = sum(source.scalar(select(func.count()).select_from(t).where(w)) or 0 for t, w in parts)
    done = 0
    for table, where in parts:
        query = select(table).where(where).execution_options(yield_per=ROWS_AT_A_TIME)
        for rows in source.execute(query).partitions():
            target.execute(insert(table), [row._asdict() for row in rows])
            done += len(rows)
            if progress:
                progress(done / total)


def _belonging_to(client_id: str | None, measurement_ids: list[str]) -> Choice:
    def chosen(table: Table) -> ColumnElement[bool] | None:
        if table is tables.clients:
            return table.c.id == client_id
        if table is tables.measurements:
            return table.c.id.in_(measurement_ids)
        if "measurement_id" not in table.c:
            return table.c.client_id == client_id if client_id and "client_id" in table.c else None
        theirs: ColumnElement[bool] = table.c.measurement_id.in_(measurement_ids)
        if client_id and "client_id" in table.c:
            return theirs | (table.c.measurement_id.is_(None) & (table.c.client_id == client_id))
        return theirs

    return chosen


def _sheets_of_new_days(target: Connection, client_id: str) -> Choice:
    sheets = tables.score_sheets
    here = target.execute(select(sheets).where(sheets.c.client_id == client_id)).all()
    new = sheets.c.day.not_in([s.day for s in here]) & sheets.c.id.not_in([s.id for s in here])
    return lambda table: new if table is sheets else None


def _readable_measurements(export: Database, name: str) -> list[str]:
    """Open each one, so that nothing gets in that would fail later."""
    try:
        ids = [entry.id for entry in measurements.list_measurements(export)]
        for measurement_id in ids:
            measurements.load_recording(export, measurement_id)
            sheet = measurements.load_worksheet(export, measurement_id).sheet
            parse_protocol(sheet.protocol, phrase("its protocol"))
    except (RestwellError, ValueError, KeyError, TypeError, AttributeError):
        raise StoreError(phrase("{name} is damaged. Ask for a new export.", name=name)) from None
    return ids


@contextmanager
def _new_file(database: Database, path: Path) -> Iterator[Connection]:
    """Fill a new database that takes the path only once it is whole."""
    if database.path and path.resolve() == database.path.resolve():
        raise StoreError(phrase("That is the practice's own database. Choose another name."))
    draft = path.with_name(f".restwell-{new_id()}.part")
    make_private_file(draft)
    try:
        with open_database(draft).writing() as connection:
            yield connection
        draft.replace(path)
    except StoreError as error:
        raise StoreError(_renamed(error, str(draft.absolute()), str(path))) from None
    except OSError as error:
        raise StoreError(
            phrase("Cannot write {path}: {cause}.", path=path, cause=cause_of(error))
        ) from None
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _opened_copy(path: Path) -> Iterator[Database]:
    """Open a copy, so that migrating it leaves the user's file as it is."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "copy"
        try:
            shutil.copyfile(path, copy)
        except OSError as error:
            raise StoreError(
                phrase("Cannot read {name}: {cause}.", name=path, cause=cause_of(error))
            ) from None
        if not copy.stat().st_size:
            raise StoreError(phrase("{name} is empty.", name=path.name))
        try:
            database = open_database(copy)
            with database.reading() as connection:
                if connection.scalar(text("PRAGMA quick_check")) != "ok":  # untranslated
                    raise StoreError(f"{path.name} is damaged.")
            yield database
        except StoreError as error:
            raise StoreError(_renamed(error, str(copy), path.name)) from None


def _renamed(value: object, old: str, new: str) -> object:
    """Name the user's file in place of a temporary one, in all the blanks of an error's message."""
    if isinstance(value, BaseException):
        value = message_of(value)
    if isinstance(value, Joined):
        return Joined((_renamed(item, old, new) for item in value.values["items"]), value.template)
    if isinstance(value, Message):
        return value.filled(**{key: _renamed(v, old, new) for key, v in value.values.items()})
    return str(value).replace(old, new) if isinstance(value, str | Path) else value
