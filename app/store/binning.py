"""The bin: what was deleted, and what a mend replaced, until it is brought back or erased.

An entry's rows are in no other table, so no list, trend or resting rate sees them. An entry is
never changed, which backups rely on.
"""

import json
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from sqlalchemy import Connection, Row, Text, cast, delete, insert, select

from analysis.clock import Clock, Period
from analysis.messages import Message, phrase
from app.store import aliases, clients, measurements, parcels, staleness, tables, zones
from app.store.database import Database, new_id
from app.store.errors import StoreError

TABLE = tables.binned
LISTED = select(
    *TABLE.c["id", "of_client", "of_measurement", "at_s", "who"],
    cast(TABLE.c.about, Text).label("about"),
)
GONE = phrase("This is no longer in the bin.")


class Kind(StrEnum):
    """What was deleted, or the mend that an entry can take back."""

    CLIENT = "client"
    MEASUREMENT = "measurement"
    MOVE = "move"
    TIMES = "times"
    ADDITION = "addition"
    UNDOING = "undoing"
    MERGE = "merge"


DELETED = (Kind.CLIENT, Kind.MEASUREMENT)


@dataclass(frozen=True)
class BinEntry:
    """A line of the bin.

    Attributes:
        client_id: Whose it is today, also after a merge.
        name: The client's, when it was put here.
        measurements: Those that a client took along.
        period: That of a measurement.
        merged_id: The client who vanished in a merge.
    """

    id: str
    kind: Kind
    client_id: str
    measurement_id: str | None
    at_s: float
    who: str
    name: str = "?"
    measurements: tuple[str, ...] = ()
    period: Period | None = None
    clock: Clock = field(default_factory=Clock)
    merged_id: str | None = None
    garbled: bool = False

    @property
    def deleted_measurements(self) -> set[str]:
        own = self.measurement_id if self.kind is Kind.MEASUREMENT else None
        return {own} if own else set(self.measurements)


def bin_client(database: Database, client_id: str) -> None:
    key = tables.measurements.c
    with database.writing() as connection:
        name = clients.read_client(connection, client_id).name
        content = parcels.wrap(connection, parcels.belonging_to(tables.clients, [client_id]))
        theirs = connection.scalars(select(key.id).where(key.client_id == client_id)).all()
        about = {"kind": Kind.CLIENT, "name": name, "measurements": theirs}
        put(database, connection, client_id, about, content)
        connection.execute(delete(tables.clients).filter_by(id=client_id))
        database.record(connection, phrase("Put a client in the bin"))


def bin_measurement(database: Database, measurement_id: str) -> None:
    with database.writing() as connection:
        client_id = keep_measurement(database, connection, measurement_id, Kind.MEASUREMENT)
        staleness.mark_later(connection, measurement_id)
        connection.execute(delete(tables.measurements).filter_by(id=measurement_id))
        database.record(connection, phrase("Put a measurement in the bin"), client_id)


def keep_measurement(
    database: Database, connection: Connection, measurement_id: str, kind: Kind
) -> str:
    """Put a copy of a measurement in the bin, and return whose it is."""
    query = select(*tables.measurements.c["client_id", "start_s", "end_s", "zone"])
    row = connection.execute(query.filter_by(id=measurement_id).with_for_update()).first()
    if row is None:
        raise StoreError(measurements.GONE)
    chosen = parcels.belonging_to(tables.measurements, [measurement_id])
    content = parcels.wrap(
        connection, chosen | {tables.clients: tables.clients.c.id == row.client_id}
    )
    name = clients.read_client(connection, row.client_id).name
    about = {"kind": kind, "name": name, "period": [row.start_s, row.end_s], "zone": row.zone}
    put(database, connection, row.client_id, about, content, measurement_id)
    return str(row.client_id)


def put(
    database: Database,
    connection: Connection,
    client_id: str,
    about: dict[str, Any],
    content: bytes,
    measurement_id: str | None = None,
) -> None:
    row = {"id": new_id(), "of_client": client_id, "of_measurement": measurement_id}
    row_of_now = {"at_s": time.time(), "who": database.who, "about": about, "content": content}
    connection.execute(insert(TABLE), row | row_of_now)


def take(connection: Connection, entry_id: str) -> Row[Any]:
    """Remove an entry, and return its row."""
    row = connection.execute(select(TABLE).filter_by(id=entry_id).with_for_update()).first()
    if row is None:
        raise StoreError(GONE)
    connection.execute(delete(TABLE).filter_by(id=entry_id))
    return row


def list_bin(database: Database) -> list[BinEntry]:
    with database.reading() as connection:
        return entries(connection)


def entries(connection: Connection) -> list[BinEntry]:
    """Return what is in the bin, the latest first."""
    successors = aliases.successors(connection)
    rows = connection.execute(LISTED.order_by(TABLE.c.at_s.desc()))
    return [_entry(row, successors.get(row.of_client, row.of_client)) for row in rows]


def _entry(row: Any, client_id: str) -> BinEntry:
    """One that is garbled is listed all the same, so that it can be erased."""
    kind = Kind.MEASUREMENT if row.of_measurement else Kind.CLIENT
    bare = BinEntry(row.id, kind, client_id, row.of_measurement, row.at_s, row.who)
    try:
        about = json.loads(row.about)
        return replace(
            bare,
            kind=Kind(about["kind"]),
            name=about["name"],
            measurements=tuple(about.get("measurements", ())),
            period=Period(*about["period"]) if "period" in about else None,
            clock=zones.clock_named(about.get("zone", "")),
            merged_id=about.get("other"),
        )
    except (ValueError, LookupError, TypeError):
        return replace(bare, garbled=True)


def faults(database: Database) -> Iterator[Message]:
    for entry in _damaged(database):
        yield phrase(
            "What the bin holds of {name} is damaged. Erase it there for good.", name=entry.name
        )


def drop_damaged(database: Database) -> Iterator[Message]:
    """For a rescue: remove what cannot be brought back, and yield a sentence for each loss."""
    for entry in _damaged(database):
        with database.writing() as connection:
            connection.execute(delete(TABLE).filter_by(id=entry.id))
        yield phrase("What the bin held of {name} is lost.", name=entry.name)


def _damaged(database: Database) -> Iterator[BinEntry]:
    for entry in list_bin(database):
        with database.reading() as connection:  # one at a time, so that no writer waits long
            content = connection.scalar(select(TABLE.c.content).filter_by(id=entry.id))
        if entry.garbled or (content is not None and not parcels.is_whole(content)):
            yield entry


def left_on_purpose(database: Database) -> set[str]:
    """Return the clients and measurements that a backup may hold, and which are not lost."""
    with database.reading() as connection:
        binned, merged = entries(connection), set(aliases.successors(connection))
    return merged.union(
        (entry.client_id for entry in binned if entry.kind is Kind.CLIENT),
        *(entry.deleted_measurements for entry in binned),
    )
