"""Reports that were saved or printed, kept exactly as they were issued."""

import time
from dataclasses import dataclass

from sqlalchemy import insert, select

from analysis.messages import phrase
from app.store import tables
from app.store.database import Database, new_id
from app.store.errors import StoreError
from app.store.measurements import StoredMeasurement

TABLE = tables.issued_reports


@dataclass(frozen=True)
class IssuedReport:
    id: str
    at_s: float
    who: str
    kind: str


def keep_report(database: Database, stored: StoredMeasurement, kind: str, pdf: bytes) -> None:
    row = {"id": new_id(), "at_s": time.time(), "who": database.who, "kind": str(kind), "pdf": pdf}
    with database.writing() as connection:
        connection.execute(insert(TABLE), row | {"measurement_id": stored.id})
        database.record(
            connection, phrase("Issued a report: {kind}", kind=kind), stored.client_id, stored.id
        )


def issued_reports(database: Database, measurement_id: str) -> list[IssuedReport]:
    """Return a measurement's reports, the newest first."""
    column = TABLE.c
    query = select(column.id, column.at_s, column.who, column.kind).order_by(column.at_s.desc())
    with database.reading() as connection:
        rows = connection.execute(query.where(column.measurement_id == measurement_id))
        return [IssuedReport(*row) for row in rows]


def issued_pdf(database: Database, report_id: str) -> bytes:
    with database.reading() as connection:
        pdf = connection.scalar(select(TABLE.c.pdf).where(TABLE.c.id == report_id))
    if pdf is None:
        raise StoreError(phrase("This report has been deleted with its measurement."))
    return bytes(pdf)
