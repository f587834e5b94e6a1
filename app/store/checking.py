"""Test a practice or a backup for damage, down to the beats."""

import json
from collections.abc import Callable, Iterator
from datetime import date

from sqlalchemy import JSON, Text, cast, select

from analysis.errors import RestwellError
from analysis.messages import Message, phrase
from analysis.screening.questionnaire import model
from app.store import binning, measurements, tables, zones
from app.store.database import Database
from app.store.errors import DamageError, StoreError
from app.store.worksheet import protocol_of

Progress = Callable[[float], None]
# What reading a row with flipped bits can raise.
GARBLED = (RestwellError, ValueError, LookupError, TypeError, AttributeError, OverflowError)


def part_of(progress: Progress | None, which: int, parts: int) -> Progress:
    return lambda share: progress((which + share) / parts) if progress else None


def faults(database: Database, progress: Progress | None = None) -> Iterator[Message]:
    """Yield a sentence for each fault. What merely cannot be reached now is an error instead."""
    try:
        yield from _file_faults(database)
        yield from _text_faults(database)
        yield from binning.faults(database)
        with database.reading() as connection:
            named = select(*tables.measurements.c["id", "start_s", "zone"], tables.clients.c.name)
            rows = connection.execute(named.select_from(tables.measurements.join(tables.clients)))
            entries = rows.all()
            models = connection.scalars(select(tables.questionnaire_models.c.packed)).all()
    except DamageError:
        yield phrase("Parts of the file cannot be read.")
        return
    for done, entry in enumerate(entries, 1):
        if not is_whole(database, entry.id):
            yield phrase(
                "The measurement of {name} from {day} is damaged.",
                name=entry.name,
                day=day_of(entry.start_s, entry.zone),
            )
        if progress:
            progress(done / len(entries))
    for packed in models:
        try:
            model.unpack(packed)
        except GARBLED:
            yield phrase("A questionnaire model is damaged. Train it again.")


def require_whole(database: Database, name: str, progress: Progress | None = None) -> None:
    if fault := next(faults(database, progress), None):
        raise DamageError(phrase("{name} is damaged. {fault}", name=name, fault=fault))


def is_whole(database: Database, measurement_id: str) -> bool:
    try:
        protocol_of(measurements.load_worksheet(database, measurement_id).sheet.protocol)
        measurements.load_recording(database, measurement_id)
    except DamageError:
        return False
    except StoreError as error:
        if str(error) != measurements.GONE:
            raise
        with database.reading() as connection:  # a colleague may have deleted it meanwhile
            key = tables.measurements.c.id
            return connection.scalar(select(key).where(key == measurement_id)) is None
    except GARBLED:
        return False
    return True


def day_of(start_s: float, zone: str) -> date | str:
    try:
        return zones.clock_named(zone).local(start_s).date()
    except GARBLED:
        return "?"


def _file_faults(database: Database) -> Iterator[Message]:
    if database.path is None:  # a PostgreSQL server guards its own files
        return
    with database.reading() as connection:
        sound = connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar()  # untranslated
        orphan = connection.exec_driver_sql("PRAGMA foreign_key_check").all()  # untranslated
    if sound != "ok":
        yield phrase("The file's structure is broken.")
    elif orphan:
        yield phrase("Some records have lost their client or measurement.")


def _text_faults(database: Database) -> Iterator[Message]:
    """Read every column that holds JSON."""
    for table in tables.metadata.sorted_tables:
        if columns := [cast(c, Text) for c in table.c if isinstance(c.type, JSON)]:
            with database.reading() as connection:
                rows = connection.execute(select(*columns)).all()
            try:
                for cell in (cell for row in rows for cell in row if cell is not None):
                    json.loads(cell)
            except ValueError:
                yield phrase("A record in the table {table} is garbled.", table=table.name)
