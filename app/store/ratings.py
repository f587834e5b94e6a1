"""The knowledge base: the practice's own ratings, and those that it imported."""

import hashlib
from collections.abc import Sequence

from sqlalchemy import Connection, delete, insert, select, update

from analysis.errors import InputError
from analysis.messages import phrase, phrase_n
from analysis.screening.knowledge_file import MOST_RATINGS, pattern_from, pattern_json
from analysis.screening.levels import Rated
from analysis.screening.pattern import Pattern
from app.store import tables
from app.store.database import Database
from app.store.measurements import StoredMeasurement

OWN, IMPORTED = tables.ratings, tables.imported_ratings
# The log's line for each level.
RATED = (
    phrase("Rated the stress as normal"),
    phrase("Rated the stress as raised"),
    phrase("Rated the stress as high"),
)


def code_of(key: str) -> str:
    """Return what stands for a client or a measurement outside the practice."""
    return hashlib.sha256(f"knowledge base {key}".encode()).hexdigest()[:32]  # untranslated


def save_rating(
    database: Database, stored: StoredMeasurement, level: int, pattern: Pattern
) -> None:
    row = {"measurement_id": stored.id, "level": level, "pattern": pattern_json(pattern)}
    with database.writing() as connection:
        connection.execute(delete(OWN).where(OWN.c.measurement_id == stored.id))
        connection.execute(insert(OWN), row)
        database.record(connection, RATED[level], stored.client_id, stored.id)


def remove_rating(database: Database, stored: StoredMeasurement) -> None:
    with database.writing() as connection:
        if connection.execute(delete(OWN).where(OWN.c.measurement_id == stored.id)).rowcount:
            database.record(connection, phrase("Removed the rating"), stored.client_id, stored.id)


def load_rating(database: Database, measurement_id: str) -> int | None:
    with database.reading() as connection:
        level = connection.scalar(select(OWN.c.level).where(OWN.c.measurement_id == measurement_id))
    return None if level is None else int(level)


def refresh_pattern(database: Database, measurement_id: str, pattern: Pattern | None) -> None:
    """Bring a rated measurement's pattern up to date, as after a night was moved."""
    theirs, current = OWN.c.measurement_id == measurement_id, pattern and pattern_json(pattern)
    with database.reading() as connection:
        row = connection.execute(select(OWN.c.pattern).where(theirs)).first()
    if row and row.pattern != current:
        with database.writing() as connection:
            connection.execute(update(OWN).where(theirs), {"pattern": current})


def knowledge_base(database: Database, *, simulated: bool) -> list[Rated]:
    """Simulated and real people never meet in one base."""
    with database.reading() as connection:
        imported = {
            row.id: Rated(row.id, row.person, row.level, pattern_from(row.pattern), row.simulated)
            for row in connection.execute(select(IMPORTED))
        }
        base = imported | _own(connection)
    return [base[key] for key in sorted(base) if base[key].simulated == simulated]


def import_ratings(database: Database, offered: Sequence[Rated]) -> int:
    """Add ratings, or replace those that came before. Return how many came from elsewhere."""
    with database.writing() as connection:
        own = {code_of(key) for key in connection.scalars(select(tables.measurements.c.id))}
        rows = [
            {"id": r.id, "person": r.person, "simulated": r.simulated, "level": r.level}
            | {"pattern": pattern_json(r.pattern)}
            for r in offered
            if r.id not in own
        ]
        here = set(connection.scalars(select(IMPORTED.c.id)))
        ids = {row["id"] for row in rows}
        if len(here | ids) > MOST_RATINGS:
            raise InputError(
                phrase_n(
                    "That would make over {count:,} imported rating, the limit.",
                    "That would make over {count:,} imported ratings, the limit.",
                    MOST_RATINGS,
                )
            )
        if rows:
            connection.execute(delete(IMPORTED).where(IMPORTED.c.id.in_(here & ids)))
            connection.execute(insert(IMPORTED), rows)
            database.record(
                connection,
                phrase_n("Imported {count} rating", "Imported {count} ratings", len(rows)),
            )
    return len(rows)


def forget_imported(database: Database) -> None:
    with database.writing() as connection:
        if count := connection.execute(delete(IMPORTED)).rowcount:
            database.record(
                connection,
                phrase_n(
                    "Removed {count} imported rating", "Removed {count} imported ratings", count
                ),
            )


def _own(connection: Connection) -> dict[str, Rated]:
    of = tables.measurements.c
    query = select(of.id, of.client_id, of.simulated, OWN.c.level, OWN.c.pattern).join(OWN)
    rated = (
        Rated(code_of(r.id), code_of(r.client_id), r.level, pattern_from(r.pattern), r.simulated)
        for r in connection.execute(query.where(OWN.c.pattern.is_not(None)))
    )
    return {each.id: each for each in rated}
