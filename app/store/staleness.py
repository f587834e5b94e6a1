"""Keep count of the stored results that a change elsewhere has outdated.

A result is marked in the same transaction as that change, so none is forgotten after a crash.
"""

from sqlalchemy import ColumnElement, Connection, select, update

from app.store import tables
from app.store.database import Database

COLUMN = tables.measurements.c


def mark_measurement(connection: Connection, measurement_id: str) -> None:
    _mark(connection, COLUMN.id == measurement_id)


def mark_client(connection: Connection, client_id: str) -> None:
    _mark(connection, COLUMN.client_id == client_id)


def mark_later(connection: Connection, measurement_id: str) -> None:
    """Mark those that may borrow a measurement's resting heart rate."""
    query = select(COLUMN.client_id, COLUMN.start_s).where(COLUMN.id == measurement_id)
    if row := connection.execute(query).first():
        _mark(connection, (COLUMN.client_id == row.client_id) & (COLUMN.start_s > row.start_s))


def stale_measurements(database: Database, client_id: str | None = None) -> list[str]:
    """Return one client's or everybody's, the latest first."""
    query = select(COLUMN.id).where(COLUMN.stale > 0).order_by(COLUMN.start_s.desc())
    with database.reading() as connection:
        return list(
            connection.scalars(query.where(COLUMN.client_id == client_id) if client_id else query)
        )


def _mark(connection: Connection, which: ColumnElement[bool]) -> None:
    connection.execute(update(tables.measurements).where(which).values(stale=COLUMN.stale + 1))
