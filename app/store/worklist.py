"""All that the worklist needs to know of every client, read in a few queries."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from sqlalchemy import Connection, Select, Text, case, cast, func, select

from analysis.person.profile import Profile
from app.store import tables
from app.store.database import Database
from app.store.issued import PLAIN_SOURCES, Standing, deciding_bases, standing_of
from app.store.marks import Marks
from app.store.missing_diary import LACKS_DIARY

if TYPE_CHECKING:  # these load the analysis, which the window's first paint does without
    from app.store.forms import Content


class MeasurementStatus(NamedTuple):
    """`reasons` is None unless it refers, and empty where an older release stored none."""

    id: str
    start_s: float
    end_s: float
    zone: str
    simulated: bool
    light: str
    stale: int
    lacks_diary: bool
    reasons: dict[str, str] | None
    report: Standing | None


@dataclass
class FormStatus:
    id: str
    created_s: float
    expires_s: float | None
    text: str

    @cached_property
    def content(self) -> Content:
        """Most forms are never looked into."""
        return dict(json.loads(self.text))


@dataclass(slots=True)
class ClientStatus:
    """A client's data, as far as it tells what is to be done.

    Attributes:
        measurements: The oldest first.
        forms: By measurement; the newest that waits is under None.
        waiting: All forms that have no measurement.
        uploads: When each waiting file came, and its name.
        known: The illnesses and medication in the record of one who has no measurement.
    """

    id: str
    name: str
    group_name: str
    email: str
    measurements: list[MeasurementStatus] = field(default_factory=list)
    forms: dict[str | None, FormStatus] = field(default_factory=dict)
    uploads: list[tuple[float, str]] = field(default_factory=list)
    marks: Marks = field(default_factory=dict)
    known: Profile | None = None
    waiting: list[FormStatus] = field(default_factory=list)


def read_statuses(database: Database, client_id: str | None = None) -> list[ClientStatus]:
    """Return one client's or everybody's, by name."""
    with database.reading() as connection:
        found = _read(connection, client_id)
    return sorted(found.values(), key=lambda status: status.name.casefold())


def _measurements(
    connection: Connection, client_id: str | None
) -> Iterator[tuple[str, MeasurementStatus]]:
    """The rows are long, so they are gone through only once."""
    m, bases = tables.measurements.c, deciding_bases(connection, client_id)
    own = (m.start_s, m.end_s, m.zone, m.simulated, m.light, m.stale, LACKS_DIARY)
    query = PLAIN_SOURCES.add_columns(*own, case((m.refer, cast(m.outcome, Text))))
    rows = connection.execute(query.where(m.client_id == client_id) if client_id else query)
    split = len(PLAIN_SOURCES.selected_columns)
    for row in sorted(map(tuple, rows.all()), key=itemgetter(split)):
        key, reasons = row[0], row[-1] and json.loads(row[-1]).get("reasons", {})
        report = standing_of(bases[key], row[:split]) if key in bases else None
        yield row[1], MeasurementStatus._make((key, *row[split:-1], reasons, report))


def _read(connection: Connection, client_id: str | None) -> dict[str, ClientStatus]:
    def rows(query: Select[*tuple[Any, ...]]) -> Sequence[Any]:
        """The first column is the client's."""
        owner = query.selected_columns[0]
        return connection.execute(query.where(owner == client_id) if client_id else query).all()

    c, m, f = tables.clients.c, tables.measurements.c, tables.forms.c
    u, n = tables.uploads.c, tables.client_notes.c
    found = {
        row[0]: ClientStatus(*row) for row in rows(select(c.id, c.name, c.group_name, c.email))
    }
    for owner, status in _measurements(connection, client_id):
        found[owner].measurements.append(status)
    links = tables.links.c
    expires_s = select(func.max(links.expires_s)).where(links.form_id == f.id).scalar_subquery()
    forms = select(
        f.client_id, f.measurement_id, f.id, f.created_s, expires_s, cast(f.content, Text)
    )
    for row in sorted(rows(forms), key=itemgetter(3)):
        form = found[row[0]].forms[row[1]] = FormStatus(*row[2:])
        if row[1] is None:
            found[row[0]].waiting.append(form)
    for owner, at_s, name in rows(select(u.client_id, u.at_s, u.name).order_by(u.at_s)):
        found[owner].uploads.append((at_s, name))
    for owner, marks in rows(select(n.client_id, n.marks)):
        found[owner].marks = marks
    unmeasured = select(c.id, c.illnesses, c.medication).where(c.id.not_in(select(m.client_id)))
    for owner, illnesses, medication in rows(unmeasured):
        if illnesses or medication:
            found[owner].known = Profile(illnesses=tuple(illnesses), medication=tuple(medication))
    return found
