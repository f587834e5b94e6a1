"""Reports that were saved or printed, kept exactly as they were issued."""

from __future__ import annotations

import json
import time
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection, Text, cast, insert, select, update

from analysis.messages import phrase
from app.store import tables
from app.store.basis import CLIENT, FOLLOW_UP, SOURCES, Basis, basis_of, changed_parts, sources_of
from app.store.database import Database, new_id
from app.store.digests import short_hash
from app.store.errors import StoreError

if TYPE_CHECKING:  # these load the analysis, which the window's first paint does without
    from app.store.measurements import StoredMeasurement

TABLE = tables.issued_reports
_KEY, _OWNER, _PARTS, *_REST = SOURCES.selected_columns
PLAIN_SOURCES = SOURCES.with_only_columns(_KEY, _OWNER, cast(_PARTS, Text), *_REST)


class Standing(Enum):
    """Whether a report matches its measurement. The first release kept nothing to tell that by."""

    CURRENT = auto()
    OUTDATED = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class IssuedReport:
    """`changed` names what has changed since; it is None where that is unknown."""

    id: str
    at_s: float
    who: str
    kind: str
    changed: tuple[str, ...] | None = None

    @property
    def standing(self) -> Standing:
        return _standing(self.changed)


def keep_report(
    database: Database, stored: StoredMeasurement, kind: str, pdf: bytes, basis: Basis | None = None
) -> None:
    """Without a basis, the report is taken to be of `stored`."""
    from app.store.worksheet import fingerprints

    basis = basis or basis_of(database, stored, kind, stored.sheet, stored.outcome)
    row = {"id": new_id(), "at_s": time.time(), "who": database.who, "kind": str(kind), "pdf": pdf}
    column = tables.measurements.c
    unchanged = (column.id == stored.id) & (column.revision == stored.revision)
    with database.writing() as connection:
        # A worksheet that an earlier release saved has none yet.
        known = {"fingerprints": fingerprints(stored.sheet)}
        connection.execute(update(tables.measurements).where(unchanged), known)
        source = connection.execute(PLAIN_SOURCES.where(column.id == stored.id)).first()
        row |= {"measurement_id": stored.id, "basis": stored_basis(basis, source and tuple(source))}
        connection.execute(insert(TABLE), row)
        database.record(
            connection, phrase("Issued a report: {kind}", kind=kind), stored.client_id, stored.id
        )


def stored_basis(basis: Basis, source: tuple[Any, ...] | None) -> str:
    """Add a digest of the row that it matches: while that stays, no part needs comparing."""
    text = json.dumps(basis)
    if source and standing_of(text, source) is Standing.CURRENT:
        return json.dumps(basis | {"row": short_hash(repr(source))})
    return text


def issued_reports(database: Database, measurement_id: str) -> list[IssuedReport]:
    """Return a measurement's reports, the newest first."""
    column = TABLE.c
    query = select(column.id, column.at_s, column.who, column.kind, column.basis)
    query = query.where(column.measurement_id == measurement_id).order_by(column.at_s.desc())
    with database.reading() as connection:
        rows = connection.execute(query).all()
    if not rows:
        return []
    now = sources_of(database, measurement_id)
    return [
        IssuedReport(key, at_s, who, kind, changed_parts(basis, *now))
        for key, at_s, who, kind, basis in rows
    ]


def deciding_report(reports: list[IssuedReport]) -> IssuedReport | None:
    """Return the latest client report, or else the latest specialist report."""
    own = (report for report in reports if report.kind != FOLLOW_UP)
    return max(own, key=lambda report: (report.kind == CLIENT, report.at_s), default=None)


def deciding_bases(connection: Connection, client_id: str | None = None) -> dict[str, str | None]:
    """Return the basis of the `deciding_report` of each measurement that has one."""
    column, measurement = TABLE.c, tables.measurements.c
    query = select(column.measurement_id, column.kind == str(CLIENT), column.at_s, column.basis)
    if client_id:
        theirs = select(measurement.id).where(measurement.client_id == client_id)
        query = query.where(column.measurement_id.in_(theirs))
    rows = connection.execute(query.where(column.kind != str(FOLLOW_UP))).all()
    return {row[0]: row[3] for row in sorted(rows, key=itemgetter(1, 2))}


@lru_cache(maxsize=8192)  # the worklist is read again after each change
def standing_of(basis: str | None, source: tuple[Any, ...]) -> Standing:
    """`source` is a row of `PLAIN_SOURCES`."""
    if basis and short_hash(repr(source)) in basis:
        return Standing.CURRENT
    key, owner, parts, *rest = source
    return _standing(changed_parts(basis, (key, owner, parts and json.loads(parts), *rest)))


def _standing(changed: tuple[str, ...] | None) -> Standing:
    if changed is None:
        return Standing.UNKNOWN
    return Standing.OUTDATED if changed else Standing.CURRENT


def issued_pdf(database: Database, report_id: str) -> bytes:
    with database.reading() as connection:
        pdf = connection.scalar(select(TABLE.c.pdf).where(TABLE.c.id == report_id))
    if pdf is None:
        raise StoreError(phrase("This report has been deleted with its measurement."))
    return bytes(pdf)
