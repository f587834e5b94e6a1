"""Results that a newer Restwell gives otherwise. Each is kept until the coach has been told."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Connection, delete, insert, select

from analysis.clock import Clock, Period
from analysis.light import Light
from app.store import tables, zones
from app.store.database import Database

TABLE = tables.revised_results


@dataclass(frozen=True)
class RevisedResult:
    """The two lights are the same where only a referral is new."""

    measurement_id: str
    client_name: str
    period: Period
    clock: Clock
    light_was: Light
    light: Light
    reasons: tuple[str, ...]


def note_revised(
    connection: Connection, measurement_id: str, was: Light, light: Light, reasons: Sequence[str]
) -> None:
    connection.execute(delete(TABLE).where(TABLE.c.measurement_id == measurement_id))
    row = {"light_was": was.value, "light": light.value, "reasons": list(reasons)}
    connection.execute(insert(TABLE), row | {"measurement_id": measurement_id})


def untold_results(database: Database) -> list[RevisedResult]:
    measurement, name = tables.measurements.c, tables.clients.c.name
    query = (
        select(TABLE, name, measurement.start_s, measurement.end_s, measurement.zone)
        .select_from(TABLE.join(tables.measurements).join(tables.clients))
        .order_by(name, measurement.start_s)
    )
    with database.reading() as connection:
        return [
            RevisedResult(
                row.measurement_id,
                row.name,
                Period(row.start_s, row.end_s),
                zones.clock_named(row.zone),
                Light(row.light_was),
                Light(row.light),
                tuple(row.reasons),
            )
            for row in connection.execute(query)
        ]


def mark_told(database: Database, results: Sequence[RevisedResult]) -> None:
    with database.writing() as connection:
        for result in results:
            connection.execute(delete(TABLE).where(TABLE.c.measurement_id == result.measurement_id))
