"""The practice's clients."""

from dataclasses import dataclass, field, fields, replace
from datetime import date
from enum import Enum, auto
from functools import lru_cache
from typing import Any

from sqlalchemy import Connection, exists, func, insert, select, update

from analysis.errors import InputError
from analysis.light import Light
from analysis.messages import Joined, phrase, phrase_n
from analysis.person.profile import LIMITS, Profile, Sex
from app.store import prefill, staleness, tables
from app.store.database import Database, new_id
from app.store.errors import ConflictError, StoreError
from app.store.three_way import merge_field
from app.text import languages

LONGEST_NAME = 200
# What the log calls each field.
FIELD_NAMES = {
    "name": phrase("name"),
    "group_name": phrase("group name"),
    "email": phrase("email"),
    "phone": phrase("phone"),
    "birth_year": phrase("birth year"),
    "sex": phrase("sex"),
    "height_cm": phrase("height cm"),
    "weight_kg": phrase("weight kg"),
    "activity_class": phrase("activity class"),
    "illnesses": phrase("illnesses"),
    "medication": phrase("medication"),
    "language": phrase("language"),
}


@dataclass(frozen=True)
class Client:
    """A client as they are today.

    The year of birth and the sex hold for all their measurements. Of the rest, each measurement
    keeps what was so at its own time.

    Attributes:
        base: The record that `edited` began with. It is not stored; saving merges against it.
        language: The code of what they read. Without one they get the coach's.
    """

    name: str
    group_name: str = ""
    email: str = ""
    phone: str = ""
    birth_year: int | None = None
    sex: Sex | None = None
    height_cm: float | None = None
    weight_kg: float | None = None
    activity_class: float | None = None
    illnesses: tuple[str, ...] = ()
    medication: tuple[str, ...] = ()
    id: str = field(default_factory=new_id)
    revision: int = 0
    base: "Client | None" = field(default=None, compare=False, repr=False)
    language: str = ""

    def edited(self, **changes: Any) -> "Client":
        """Return a changed record whose saving keeps what others have changed meanwhile."""
        return replace(self, base=self.base or self, **changes)

    def profile(self, year: int, base: Profile | None = None) -> Profile:
        """Return the profile in some year. `base` gives what belongs to the measurement alone."""
        return replace(
            base or Profile(),
            name=self.name,
            age=None if self.birth_year is None else year - self.birth_year,
            sex=self.sex,
            height_cm=self.height_cm,
            weight_kg=self.weight_kg,
            activity_class=self.activity_class,
            illnesses=self.illnesses,
            medication=self.medication,
        )

    def age_in(self, year: int) -> int | None:
        """Return None where the year of birth is unknown, or impossible for that year."""
        _, youngest, oldest, _ = LIMITS["age"]
        age = None if self.birth_year is None else year - self.birth_year
        return age if age is not None and youngest <= age <= oldest else None

    def check(self) -> None:
        if not 0 < len(self.name.strip()) <= LONGEST_NAME:
            raise InputError(
                phrase_n(
                    "A client needs a name or a code, of up to {count} character.",
                    "A client needs a name or a code, of up to {count} characters.",
                    LONGEST_NAME,
                )
            )
        year, (_, youngest, oldest, _) = date.today().year, LIMITS["age"]
        if self.birth_year is not None and not youngest <= year - self.birth_year <= oldest:
            raise InputError(
                phrase(
                    "The year of birth must be {earliest} to {latest}.",
                    earliest=year - oldest,
                    latest=year - youngest,
                )
            )
        if self.language != languages.tidy(self.language):
            raise InputError(languages.NO_CODE.filled(code=self.language[:40]))
        self.profile(year)


class ClientClashError(ConflictError):
    """Somebody else has changed the same details of a client, differently.

    Attributes:
        theirs: What they saved of each of those, by field.
    """

    def __init__(self, theirs: dict[str, Any]) -> None:
        super().__init__(
            phrase(
                "Somebody else has just changed this client's {details} too.",
                details=Joined(FIELD_NAMES[name] for name in theirs),
            )
        )
        self.theirs = theirs


class Referral(Enum):
    CURRENT = auto()
    """By the latest measurement, or by symptoms that were sent for the next one."""
    EARLIER = auto()


@dataclass(frozen=True, slots=True)
class ListedClient:
    """A line of the client list.

    The light, the start and the zone are those of the latest measurement. Only the worklist fills
    in what comes after `referral`.
    """

    id: str
    name: str
    group_name: str
    email: str
    measurements: int
    light: Light | None
    referral: Referral | None = None
    start_s: float | None = None
    zone: str = ""
    follow_up_s: float | None = None
    to_do: frozenset[int] = frozenset()


def add_client(database: Database, client: Client) -> Client:
    with database.writing() as connection:
        insert_client(database, connection, client)
    return client


def insert_client(database: Database, connection: Connection, client: Client) -> None:
    client.check()
    connection.execute(insert(tables.clients), _columns(client))
    database.record(connection, phrase("Added the client"), client.id)


def save_client(database: Database, client: Client) -> Client:
    """Save changes to a client that was loaded before, and return it with its new revision.

    Changes made with `Client.edited` are merged with anybody else's. Others are refused then.
    """
    with database.writing() as connection:
        return update_client(database, connection, client)


def update_client(database: Database, connection: Connection, client: Client) -> Client:
    client.check()
    old = read_client(connection, client.id, lock=client.base is not None)
    if client.base:
        client = _merged(client.base, client, old)
    saved = replace(client, revision=client.revision + 1)
    changed = [name for name, value in _columns(client).items() if value != getattr(old, name)]
    if not changed:
        return client
    table = tables.clients
    unchanged = (table.c.id == client.id) & (table.c.revision == client.revision)
    if not connection.execute(update(table).where(unchanged), _columns(saved)).rowcount:
        raise ConflictError(
            phrase("Somebody else has just changed this client. Open the details again.")
        )
    if {"birth_year", "sex"} & set(changed):
        staleness.mark_client(connection, client.id)
    details = Joined(FIELD_NAMES.get(name, name) for name in changed)
    database.record(
        connection, phrase("Changed the client's {details}", details=details), client.id
    )
    return saved


def _merged(base: Client, mine: Client, theirs: Client) -> Client:
    each = {
        name: merge_field(*(getattr(side, name) for side in (base, mine, theirs)))
        for name in FIELD_NAMES
    }
    if clashes := {name: getattr(theirs, name) for name, (_, clash) in each.items() if clash}:
        raise ClientClashError(clashes)
    return replace(theirs, **{name: value for name, (value, _) in each.items()})


def _columns(client: Client) -> dict[str, Any]:
    return {f.name: getattr(client, f.name) for f in fields(Client) if f.name != "base"}


def has_client(connection: Connection, client_id: str) -> bool:
    key = tables.clients.c.id
    return connection.scalar(select(key).where(key == client_id)) is not None


def load_client(database: Database, client_id: str) -> Client:
    with database.reading() as connection:
        return read_client(connection, client_id)


def read_client(connection: Connection, client_id: str, *, lock: bool = False) -> Client:
    query = select(tables.clients).where(tables.clients.c.id == client_id)
    row = connection.execute(query.with_for_update(key_share=True) if lock else query).first()
    if row is None:
        raise StoreError(phrase("This client has been erased."))
    lists = {"illnesses": tuple(row.illnesses), "medication": tuple(row.medication)}
    return Client(**{**row._asdict(), **lists})


def list_clients(database: Database) -> list[ListedClient]:
    """Return all clients, by name."""
    client, measurement = tables.clients.c, tables.measurements.c
    theirs = measurement.client_id == client.id
    count = select(func.count()).where(theirs).scalar_subquery()
    latest = select(measurement.light).where(theirs).order_by(measurement.start_s.desc()).limit(1)
    query = select(
        client.id, client.name, client.group_name, client.email, count, latest.scalar_subquery()
    )
    with database.reading() as connection:
        rows, referrals = connection.execute(query).all(), _referrals(connection)
    listed = [
        ListedClient(*row[:5], row[5] and Light(row[5]), referrals.get(row[0])) for row in rows
    ]
    return sorted(listed, key=lambda line: line.name.casefold())


def _referrals(connection: Connection) -> dict[str, Referral]:
    measurement, later, form = tables.measurements.c, tables.measurements.alias().c, tables.forms.c
    superseded = exists().where(
        later.client_id == measurement.client_id, later.start_s > measurement.start_s
    )
    referred = (
        select(measurement.client_id, superseded)
        .where(measurement.refer)
        .order_by(measurement.start_s)
    )
    waiting = select(form.client_id, form.content).where(
        form.measurement_id.is_(None), form.revision > 0
    )
    return {
        key: Referral.EARLIER if is_old else Referral.CURRENT
        for key, is_old in connection.execute(referred)
    } | {
        key: Referral.CURRENT
        for key, content in connection.execute(waiting)
        if warning_symptoms(content)
    }


def warning_symptoms(content: dict[str, Any], known: Profile | None = None) -> tuple[str, ...]:
    """Return those that a form reports, with the coach's entries and what is `known` besides."""
    return _warning_symptoms(prefill.health_of(content, known))


@lru_cache(maxsize=4096)  # the list is read again after each change
def _warning_symptoms(health: Profile) -> tuple[str, ...]:
    from analysis.screening.vocabulary import understand  # slow, and a start may do without

    return understand(health).warning_symptoms
