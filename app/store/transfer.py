"""Backups and client exports.

Both are SQLite databases with the practice's own tables. So they carry their version, and an old
one opens through the same migrations as an old practice.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import (
    ColumnElement,
    Connection,
    Table,
    delete,
    func,
    insert,
    select,
    true,
    update,
)

from analysis.messages import phrase
from app.store import checking, clients, files, measurements, rescuing, seal, staleness, tables
from app.store.checking import Progress, part_of
from app.store.database import Database
from app.store.errors import DamageError, LostError, StoreError
from app.store.opening import ROWS_AT_A_TIME, automatic_backup_path, open_database
from app.store.rekeying import rekey_practice
from app.store.settings import read_setting
from app.store.snapshot import take_snapshot
from devices.cipher import Key

KIND, CLIENT_EXPORT = "kind", "client export"  # untranslated
EXPORT_ENDING = ".restwell-client"
UNKNOWN_REVISION = 1_000_000
Choice = Callable[[Table], ColumnElement[bool] | None]


@dataclass(frozen=True)
class ImportedClient:
    client_id: str
    added: int
    already_there: int


def back_up(database: Database, path: Path, progress: Progress | None = None) -> None:
    """Write a verified copy of the practice. One that is damaged is refused."""
    with _new_file(database, path, database.key) as copy:
        take_snapshot(database, copy, part_of(progress, 0, 2))
        checking.require_whole(copy, database.name, part_of(progress, 1, 2))


def restore(database: Database, path: Path, progress: Progress | None = None) -> Path:
    """Replace the whole practice by a backup. Return where its former content was saved.

    The practice may be damaged or gone. A damaged file is set aside, and that path returned.
    """
    with files.opened(path) as backup:
        if read_setting(backup, KIND) == CLIENT_EXPORT:
            raise StoreError(
                phrase(
                    "{name} holds one client, not a practice. Import it as a client.",
                    name=path.name,
                )
            )
        checking.require_whole(backup, path.name, part_of(progress, 0, 2))
        former = automatic_backup_path(database, "before-restore")
        try:
            open_database(database.location).close()
            with _new_file(database, former, database.key) as copy:
                if database.path:
                    checking.require_whole(database, database.name)
                take_snapshot(database, copy)
        except DamageError as damage:
            if database.path:
                return _restore_as_new_file(
                    database, database.path, backup, part_of(progress, 1, 2)
                )
            if not isinstance(damage, LostError):
                raise
            open_database(database.location, afresh=True).close()
            _replace_rows(database, backup, part_of(progress, 1, 2), lost=True)
        else:
            _take_over_key(backup, database)
            _replace_rows(database, backup, part_of(progress, 1, 2))
    return former


def _restore_as_new_file(
    database: Database, path: Path, backup: Database, progress: Progress
) -> Path:
    aside = rescuing.aside_path(path)
    if path.exists():
        with suppress(StoreError):  # it is kept all the same
            rescuing.rescue(path, automatic_backup_path(database, "rescued"))
    with files.scratch_for(path, database.key or backup.key) as new:
        _replace_rows(new, backup, progress, lost=True)
        new.save_as(path, lambda: rescuing.set_aside(path, aside))
    return aside


def _replace_rows(
    database: Database, backup: Database, progress: Progress, *, lost: bool = False
) -> None:
    """Links stay as they are now, so that none which was revoked works again.

    Only a new practice takes the backup's links. Of one that is `lost`, nobody knows which hold.
    """
    revised, links = (tables.clients, tables.measurements), tables.links
    with database.writing() as target, backup.reading() as source:
        is_new = not lost and not target.scalar(select(func.count()).select_from(tables.log))
        working = target.execute(select(links)).all()
        # Revisions only ever rise, so that no open window takes its own copy for the newer.
        highest = max(target.scalar(select(func.max(t.c.revision))) or 0 for t in revised)
        step = UNKNOWN_REVISION if lost else 0 if is_new else highest + 1
        for table in reversed(tables.metadata.sorted_tables):
            target.execute(delete(table))
        copy_rows(source, target, lambda t: true() if is_new or t is not links else None, progress)
        forms = set(target.scalars(select(tables.forms.c.id)))
        if kept := [link._asdict() for link in working if link.form_id in forms]:
            target.execute(insert(links), kept)
        for table in revised:
            target.execute(update(table).values(revision=table.c.revision + step))
        database.record(target, phrase("Restored a backup"))


def _take_over_key(source: Database, target: Database) -> None:
    """What was encrypted stays so in a new place."""
    if source.key and not target.encrypted:
        rekey_practice(target, source.key)


def move_practice(source: Database, target: Database, progress: Progress | None = None) -> int:
    """Copy a whole practice into an empty database, and return its number of clients."""
    count = select(func.count())
    if not clients.list_clients(target):
        _take_over_key(source, target)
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


def export_client(database: Database, client_id: str, path: Path, key: Key | None = None) -> None:
    """The export has a `key` of its own, or none: it is meant for another practice."""
    with (
        _new_file(database, path, key) as copy,
        copy.writing() as target,
        database.reading() as source,
    ):
        ids = source.scalars(
            select(tables.measurements.c.id).where(tables.measurements.c.client_id == client_id)
        ).all()
        copy_rows(source, target, _belonging_to(client_id, list(ids)))
        target.execute(insert(tables.settings), {"id": KIND, "value": CLIENT_EXPORT})
    with database.writing() as connection:
        database.record(connection, phrase("Exported the client"), client_id)


def exported_client(path: Path) -> clients.ListedClient:
    """Tell who is in an export, without importing them."""
    with files.opened(path) as export:
        return _client_in(export, path)


def _client_in(export: Database, path: Path) -> clients.ListedClient:
    listed = clients.list_clients(export)
    if read_setting(export, KIND) != CLIENT_EXPORT or len(listed) != 1:
        raise StoreError(
            phrase("{name} is a backup of a practice, not the export of a client.", name=path.name)
        )
    return listed[0]


def import_client(database: Database, path: Path) -> ImportedClient:
    """Add an exported client. Of one who is here already, only new measurements are added."""
    with files.opened(path) as export:
        client_id = _client_in(export, path).id
        if next(checking.faults(export), None):
            raise DamageError(phrase("{name} is damaged. Ask for a new export.", name=path.name))
        offered = [e.id for e in measurements.list_measurements(export)]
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


@contextmanager
def _new_file(database: Database, path: Path, key: Key | None) -> Iterator[Database]:
    """Fill a new database that takes the path only once it is whole and sealed."""
    if database.path and path.exists() and database.path.exists() and path.samefile(database.path):
        raise StoreError(phrase("That is the practice's own database. Choose another name."))
    with files.scratch_for(path, key) as copy:
        yield copy
        with copy.writing() as connection:
            seal.renew(connection)
        copy.save_as(path)
