"""Give a measurement other beats or another client. Its former version goes to the bin."""

from collections.abc import Collection
from dataclasses import asdict

from sqlalchemy import Connection, delete, select, update

from analysis.messages import phrase
from analysis.recording import Recording
from app.store import (
    binning,
    clients,
    forms,
    marks,
    measurements,
    packing,
    parcels,
    staleness,
    tables,
    waiting_forms,
    zones,
)
from app.store.binning import Kind
from app.store.clients import Client
from app.store.database import Database
from app.store.forms import FORMS, LINKS
from app.store.measurements import TABLE, StoredMeasurement
from app.store.reasons import SYMPTOM
from app.store.summary import StoredSummary
from app.store.worksheet import Worksheet

BEATS = tables.recordings


def replace_beats(
    database: Database,
    stored: StoredMeasurement,
    recording: Recording,
    sheet: Worksheet,
    outcome: StoredSummary,
    kind: Kind,
    what: str,
) -> None:
    """Refused if somebody else has changed the measurement since `stored` was read."""
    packed = packing.pack(recording)
    values = {"zone": zones.zone_name(recording.clock), **asdict(recording.span)}
    with database.writing() as connection:
        before = waiting_forms.measured_days(connection, stored.client_id)
        binning.keep_measurement(database, connection, stored.id, kind)
        measurements.write_worksheet(connection, stored, sheet, outcome)
        connection.execute(update(TABLE).filter_by(id=stored.id).values(values))
        _write_beats(connection, stored.id, packed)
        waiting_forms.follow_times(connection, stored.client_id, before)
        staleness.mark_client(connection, stored.client_id)
        database.record(connection, what, stored.client_id, stored.id)


def move_measurement(
    database: Database,
    stored: StoredMeasurement,
    client: Client,
    sheet: Worksheet,
    outcome: StoredSummary,
    *,
    with_form: bool,
    with_reports: bool,
    is_new: bool = False,
) -> None:
    """Refused if somebody else has changed the measurement since `stored` was read."""
    with database.writing() as connection:
        if is_new:
            clients.insert_client(database, connection, client)
        else:
            clients.update_client(database, connection, client.edited())
        binning.keep_measurement(database, connection, stored.id, Kind.MOVE)
        measurements.write_worksheet(connection, stored, sheet, outcome)
        if not with_reports:
            connection.execute(delete(tables.issued_reports).filter_by(measurement_id=stored.id))
        theirs = select(FORMS.c.id, FORMS.c.content).filter_by(measurement_id=stored.id)
        along = connection.execute(theirs).all() if with_form else []
        _hand_over(
            database, connection, stored.id, stored.client_id, client.id, [f.id for f in along]
        )
        for form in along:
            forms.fill_record(database, connection, client.id, {}, form.content.get("profile", {}))


def take_back(
    database: Database, connection: Connection, parcel: Connection, client_id: str
) -> None:
    """Put a measurement's former version in its place. The log and the reports only grow."""
    [was] = parcels.rows_of(parcel, TABLE)
    key = was["id"]
    owner = binning.keep_measurement(database, connection, key, Kind.UNDOING)
    before = waiting_forms.measured_days(connection, owner)
    counted = ("client_id", "revision", "beats_revision", "stale")
    values = {name: value for name, value in was.items() if name not in counted}
    connection.execute(
        update(TABLE).filter_by(id=key).values(revision=TABLE.c.revision + 1, **values)
    )
    packed = parcel.execute(select(BEATS.c.packed)).scalar_one()
    if packed != connection.scalar(select(BEATS.c.packed).filter_by(measurement_id=key)):
        _write_beats(connection, key, packed)
    connection.execute(delete(tables.segments).filter_by(measurement_id=key))
    for table in (tables.segments, tables.issued_reports):
        parcels.add_missing(connection, table, parcels.rows_of(parcel, table))
    if owner != client_id:
        _hand_over(
            database, connection, key, owner, client_id, parcel.scalars(select(FORMS.c.id)).all()
        )
    else:
        waiting_forms.follow_times(connection, owner, before)
    database.record(connection, phrase("Brought back an earlier version"), client_id, key)


def _write_beats(connection: Connection, key: str, packed: bytes) -> None:
    connection.execute(update(BEATS).filter_by(measurement_id=key).values(packed=packed))
    raised = TABLE.c.beats_revision + 1
    connection.execute(update(TABLE).filter_by(id=key).values(beats_revision=raised))


def _hand_over(
    database: Database,
    connection: Connection,
    key: str,
    giver: str,
    taker: str,
    form_ids: Collection[str],
) -> None:
    """Change a measurement's client. It gets these forms; its others stay with the giver."""
    attached, chosen = FORMS.c.measurement_id == key, FORMS.c.id.in_(form_ids)
    crossing = connection.scalars(select(FORMS.c.id).where(attached & chosen)).all()
    connection.execute(update(FORMS).where(attached & ~chosen).values(measurement_id=None))
    free = waiting_forms.waiting_of(taker)
    connection.execute(update(FORMS).where(chosen & free).values(measurement_id=key))
    # Whoever holds the link was invited as the giver, and must not see the taker's pages.
    connection.execute(delete(LINKS).where(LINKS.c.form_id.in_(crossing)))
    connection.execute(update(TABLE).filter_by(id=key).values(client_id=taker))
    for table in tables.metadata.sorted_tables:
        if "client_id" in table.c and "measurement_id" in table.c:
            connection.execute(update(table).filter_by(measurement_id=key).values(client_id=taker))
    _hand_over_marks(connection, key, giver, taker, crossing)
    for client_id in (giver, taker):
        waiting_forms.seat(connection, client_id)
        waiting_forms.fold(connection, client_id)
        staleness.mark_client(connection, client_id)
    # No name, which would outlive the other client's erasure.
    database.record(connection, phrase("Moved a measurement to another client"), giver)
    database.record(
        connection, phrase("Moved the measurement here from another client"), taker, key
    )


def _hand_over_marks(
    connection: Connection, key: str, giver: str, taker: str, form_ids: Collection[str]
) -> None:
    """A reason to refer goes with the heartbeats, form or symptom that gave it. The rest stays."""
    outcome = connection.execute(select(TABLE.c.outcome).filter_by(id=key)).scalar_one()

    def goes_along(name: str) -> bool:
        if name.startswith(marks.NEWS):
            return bool(form_ids)
        source, _, reason = name.removeprefix(marks.REFERRAL).partition(":")
        left_behind = reason.startswith(SYMPTOM) and reason not in outcome.get("reasons", ())
        return source in form_ids or (source == key and not left_behind)

    along = {}
    with marks.changing(connection, giver) as given:
        for name, mark in list(given.items()):
            if isinstance(mark, dict) and mark.get("measurement_id") == key:
                if goes_along(name):
                    along[name] = given.pop(name)
                else:
                    mark["measurement_id"] = None
    with marks.changing(connection, taker) as taken:
        taken.update(along)
