"""Who changed what."""

from dataclasses import dataclass

from sqlalchemy import select

from app.store import tables
from app.store.database import Database


@dataclass(frozen=True)
class Change:
    at_s: float
    who: str
    what: str


def changes(database: Database, client_id: str | None, measurement_id: str | None) -> list[Change]:
    """Return the changes of a client and of one of their measurements, the newest first.

    With no client, return those of the practice as a whole.
    """
    log = tables.log.c
    query = (
        select(log.at_s, log.who, log.what)
        .where(log.client_id == client_id)
        .where(log.measurement_id.is_(None) | (log.measurement_id == measurement_id))
        .order_by(log.at_s.desc())
    )
    with database.reading() as connection:
        return [Change(*row) for row in connection.execute(query)]
