"""The practice's clients."""

from dataclasses import asdict, dataclass, field, fields, replace
from datetime import date

from sqlalchemy import Connection, func, insert, select, update

from analysis.errors import InputError
from analysis.person.profile import LIMITS, Profile, Sex
from analysis.protocol.model import Light
from app.store import tables
from app.store.database import Database, new_id
from app.store.errors import ConflictError, StoreError

LONGEST_NAME = 200


@dataclass(frozen=True)
class Client:
    """A client as they are today. Each measurement keeps the profile of its own time."""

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

    def check(self) -> None:
        if not 0 < len(self.name.strip()) <= LONGEST_NAME:
            raise InputError(
                f"A client needs a name or a code, of up to {LONGEST_NAME} characters."
            )
        year, (_, youngest, oldest, _) = date.today().year, LIMITS["age"]
        if self.birth_year is not None and not youngest <= year - self.birth_year <= oldest:
            raise InputError(f"The year of birth must be {year - oldest} to {year - youngest}.")
        self.profile(year)


@dataclass(frozen=True, slots=True)
class Listed:
    """A line of the client list. The light is that of the latest measurement."""

    id: str
    name: str
    group_name: str
    email: str
    measurements: int
    light: Light | None


def add_client(database: Database, client: Client) -> Client:
    with database.writing() as connection:
        insert_client(database, connection, client)
    return client


def insert_client(database: Database, connection: Connection, client: Client) -> None:
    client.check()
    connection.execute(insert(tables.clients), asdict(client))
    database.record(connection, "Added the client", client.id)


def save_client(database: Database, client: Client) -> Client:
    """Save changes to a client that was loaded before, and return it with its new revision."""
    with database.writing() as connection:
        return update_client(database, connection, client)


def update_client(database: Database, connection: Connection, client: Client) -> Client:
    client.check()
    old, saved = read_client(connection, client.id), replace(client, revision=client.revision + 1)
    changed = [f.name for f in fields(Client) if getattr(old, f.name) != getattr(client, f.name)]
    if not changed:
        return client
    table = tables.clients
    unchanged = (table.c.id == client.id) & (table.c.revision == client.revision)
    if not connection.execute(update(table).where(unchanged), asdict(saved)).rowcount:
        raise ConflictError("Somebody else has just changed this client. Open the details again.")
    what = ", ".join(name.replace("_", " ") for name in changed)
    database.record(connection, f"Changed the client's {what}", client.id)
    return saved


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
        raise StoreError("This client has been erased.")
    lists = {"illnesses": tuple(row.illnesses), "medication": tuple(row.medication)}
    return Client(**{**row._asdict(), **lists})


def list_clients(database: Database) -> list[Listed]:
    """Return all clients, by name."""
    client, measurement = tables.clients.c, tables.measurements.c
    theirs = measurement.client_id == client.id
    count = select(func.count()).where(theirs).scalar_subquery()
    latest = select(measurement.light).where(theirs).order_by(measurement.start_s.desc()).limit(1)
    query = select(
        client.id, client.name, client.group_name, client.email, count, latest.scalar_subquery()
    )
    with database.reading() as connection:
        rows = connection.execute(query).all()
    listed = [Listed(*row[:5], row[5] and Light(row[5])) for row in rows]
    return sorted(listed, key=lambda line: line.name.casefold())
