"""The example client, as far as Home needs to know of it."""

from sqlalchemy import select

from app.store import tables
from app.store.database import Database

EXAMPLE_ID = "example"


def has_example(database: Database) -> bool:
    column = tables.measurements.c
    query = select(column.id).where(column.client_id == EXAMPLE_ID, column.simulated)
    with database.reading() as connection:
        return connection.scalar(query) is not None
