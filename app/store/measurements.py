"""Measurements: raw beats that no edit changes, and a worksheet beside them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from sqlalchemy import Connection, delete, insert, select, update

from analysis.clock import DAY_S, Clock, Period
from analysis.messages import Joined, phrase
from analysis.person.profile import EarlierRate
from analysis.protocol.model import Light
from analysis.recording import Recording
from app.store import clients, forms, packing, revised, staleness, tables, zones
from app.store.clients import Client
from app.store.database import Database, new_id
from app.store.errors import ConflictError, StoreError
from app.store.measured_days import day_columns, days_from
from app.store.reasons import LIGHT_NAMES
from app.store.summary import StoredSummary
from app.store.worksheet import Worksheet, measurement_columns, segment_rows, worksheet_from
from app.text.language import translate_stored

TABLE = tables.measurements
GONE = phrase("This measurement has been deleted.")
# Fitness and medication change the resting rate within a season or two.
RECENT_DAYS = 180


@dataclass(frozen=True)
class ListedMeasurement:
    """A measurement as lists show it."""

    id: str
    client_id: str
    period: Period
    clock: Clock
    simulated: bool
    outcome: StoredSummary


@dataclass(frozen=True)
class StoredMeasurement:
    """A measurement as it was read, with today's record and earlier resting rates in its profile.

    Attributes:
        stale: How many changes elsewhere the outcome has not seen.
        corrected: Whether the record has another age or sex than the worksheet was saved with.
        beats_revision: Rises when a mend shifts the recording, or adds to it.
    """

    id: str
    client_id: str
    revision: int
    sheet: Worksheet
    outcome: StoredSummary
    stale: int = 0
    corrected: bool = False
    beats_revision: int = 0


def add_measurement(
    database: Database,
    client: Client,
    recording: Recording,
    sheet: Worksheet,
    outcome: StoredSummary,
) -> str:
    """Store a measurement, and its client if new or changed, all or nothing. Return its id."""
    packed, measurement_id = packing.pack(recording), new_id()
    with database.writing() as connection:
        if clients.has_client(connection, client.id):
            clients.update_client(database, connection, client)
        else:
            clients.insert_client(database, connection, client)
        fixed = {
            "id": measurement_id,
            "client_id": client.id,
            "revision": 0,
            "zone": zones.zone_name(recording.clock),
            "simulated": recording.simulated,
            **asdict(recording.span),
        }
        connection.execute(insert(TABLE), fixed | measurement_columns(sheet) | _columns(outcome))
        beats = {"measurement_id": measurement_id, "packed": packed}
        connection.execute(insert(tables.recordings), beats)
        _insert_segments(connection, measurement_id, sheet)
        forms.attach_waiting(connection, client.id, measurement_id)
        staleness.mark_later(connection, measurement_id)
        database.record(connection, phrase("Added the measurement"), client.id, measurement_id)
    return measurement_id


def save_worksheet(
    database: Database,
    stored: StoredMeasurement,
    sheet: Worksheet,
    outcome: StoredSummary,
    what: list[str],
) -> StoredMeasurement:
    """Save edits, unless somebody else has saved one since `stored` was read."""
    with database.writing() as connection:
        write_worksheet(connection, stored, sheet, outcome)
        if outcome.lowest_hr != stored.outcome.lowest_hr:
            staleness.mark_later(connection, stored.id)
        for line in what:
            database.record(connection, line, stored.client_id, stored.id)
    revision = stored.revision + 1
    return replace(
        stored, revision=revision, sheet=sheet, outcome=outcome, stale=0, corrected=False
    )


def write_worksheet(
    connection: Connection, stored: StoredMeasurement, sheet: Worksheet, outcome: StoredSummary
) -> None:
    values = {"revision": stored.revision + 1} | measurement_columns(sheet) | _columns(outcome)
    unchanged = (TABLE.c.id == stored.id) & (TABLE.c.revision == stored.revision)
    if not connection.execute(update(TABLE).where(unchanged), values).rowcount:
        raise _conflict(connection, stored.id)
    segments = tables.segments
    connection.execute(delete(segments).where(segments.c.measurement_id == stored.id))
    _insert_segments(connection, stored.id, sheet)


def save_outcome(
    database: Database,
    stored: StoredMeasurement,
    outcome: StoredSummary,
    why_revised: Sequence[str] = (),
) -> None:
    """Bring the listed result up to date after a reanalysis. That is no edit.

    Nothing is saved if anything has changed since `stored` was read. With `why_revised`, the coach
    will be told that newer rules gave another result.
    """
    column, was = TABLE.c, stored.outcome
    unchanged = (
        (column.id == stored.id)
        & (column.revision == stored.revision)
        & (column.stale == stored.stale)
    )
    with database.writing() as connection:
        if not connection.execute(
            update(TABLE).where(unchanged), _columns(outcome) | {"stale": 0}
        ).rowcount:
            return
        if outcome.lowest_hr != was.lowest_hr:
            staleness.mark_later(connection, stored.id)
        if why_revised:
            revised.note_revised(connection, stored.id, was.light, outcome.light, why_revised)
            what = phrase(
                "Upgrade: {old_light} is now {new_light}. {reasons}",
                old_light=LIGHT_NAMES[was.light],
                new_light=LIGHT_NAMES[outcome.light],
                reasons=Joined(why_revised, " "),
            )
            database.record(connection, what, stored.client_id, stored.id)


def load_worksheet(database: Database, measurement_id: str) -> StoredMeasurement:
    segments = tables.segments
    theirs = select(segments).where(segments.c.measurement_id == measurement_id)
    with database.reading() as connection:
        row = connection.execute(select(TABLE).where(TABLE.c.id == measurement_id)).first()
        if row is None:
            raise StoreError(GONE)
        client = clients.read_client(connection, row.client_id)
        saved = worksheet_from(
            client.name, row, connection.execute(theirs.order_by("position")).all()
        )
        rates = _earlier_rates(connection, client.id, row.start_s, row.simulated)
    was = saved.inputs.profile
    age = client.age_in(zones.clock_named(row.zone).local(row.start_s).year)
    profile = replace(was, age=age, sex=client.sex, earlier_rates=rates, earlier_resting_hr=None)
    sheet = replace(saved, inputs=replace(saved.inputs, profile=profile))
    corrected = (was.age, was.sex) != (age, client.sex)
    outcome = replace(_outcome(row.outcome), measured=days_from(row.day_figures))
    return StoredMeasurement(
        row.id, client.id, row.revision, sheet, outcome, row.stale, corrected, row.beats_revision
    )


def earlier_rates(
    database: Database, client_id: str, recording: Recording
) -> tuple[EarlierRate, ...]:
    with database.reading() as connection:
        return _earlier_rates(connection, client_id, recording.start_s, recording.simulated)


def _earlier_rates(
    connection: Connection, client_id: str, start_s: float, simulated: bool
) -> tuple[EarlierRate, ...]:
    column = TABLE.c
    query = (
        select(column.start_s, column.zone, column.outcome)
        .where(column.client_id == client_id, column.simulated == simulated)
        .where(column.start_s < start_s, column.start_s >= start_s - RECENT_DAYS * DAY_S)
        .order_by(column.start_s)
    )
    return tuple(
        EarlierRate(bpm, zones.clock_named(row.zone).local(row.start_s).date())
        for row in connection.execute(query)
        if (bpm := row.outcome["lowest_hr"])
    )


def load_recording(database: Database, measurement_id: str) -> Recording:
    column = tables.recordings.c
    with database.reading() as connection:
        packed = connection.scalar(
            select(column.packed).where(column.measurement_id == measurement_id)
        )
    if packed is None:
        raise StoreError(GONE)
    return packing.unpack(packed)


def list_measurements(database: Database, client_id: str | None = None) -> list[ListedMeasurement]:
    """Return one client's measurements or everybody's, the oldest first."""
    names = ("id", "client_id", "start_s", "end_s", "zone", "simulated", "outcome")
    query = select(*(TABLE.c[name] for name in names)).order_by(TABLE.c.start_s)
    with database.reading() as connection:
        rows = connection.execute(
            query.where(TABLE.c.client_id == client_id) if client_id else query
        )
        return [
            ListedMeasurement(
                row.id,
                row.client_id,
                Period(row.start_s, row.end_s),
                zones.clock_named(row.zone),
                row.simulated,
                _outcome(row.outcome),
            )
            for row in rows
        ]


def _columns(outcome: StoredSummary) -> dict[str, Any]:
    listed = {name: value for name, value in vars(outcome).items() if name != "measured"}
    columns = {"light": outcome.light.value, "refer": outcome.refer, "outcome": listed}
    return columns | day_columns(outcome.measured)


def _outcome(stored: dict[str, Any]) -> StoredSummary:
    typed: dict[str, Any] = {
        "light": Light(stored["light"]),
        "flaws": tuple(stored.get("flaws", ())),
    }
    return StoredSummary(**stored | typed)


def _insert_segments(connection: Connection, measurement_id: str, sheet: Worksheet) -> None:
    if rows := [row | {"measurement_id": measurement_id} for row in segment_rows(sheet)]:
        connection.execute(insert(tables.segments), rows)


def _conflict(connection: Connection, measurement_id: str) -> StoreError:
    log = tables.log.c
    latest = select(log.who, log.what).where(log.measurement_id == measurement_id)
    change = connection.execute(latest.order_by(log.at_s.desc()).limit(1)).first()
    if change is None:
        return StoreError(GONE)
    return ConflictError(
        phrase(
            "{who} changed this measurement meanwhile ({change}).",
            who=translate_stored(change.who),
            change=translate_stored(change.what),
        )
    )
