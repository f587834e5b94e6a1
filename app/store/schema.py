"""The version of a database, and the way from an older one to today's."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from app.store.errors import StoreError

MIGRATIONS = Path(__file__).with_name("migrations")
MIGRATION_LOCK = int.from_bytes(b"Restwell")
# Listed here so that an up-to-date database opens without Alembic, which is slow to import.
VERSIONS = ("0001", "0002", "0003", "0004", "0005")


def version_of(connection: Connection, name: str) -> str | None:
    """Return None for an empty database. Refuse a newer one, and one that is not Restwell's."""
    tables = set(inspect(connection).get_table_names())
    if not tables:
        return None
    if not tables >= {"alembic_version", "clients", "recordings"}:
        raise StoreError(f"{name} is not a Restwell database.")
    version = str(connection.scalar(text("SELECT version_num FROM alembic_version")))
    if version not in VERSIONS:
        raise StoreError(
            f"{name} was made by a newer Restwell (database version {version}; this one reads up "
            f"to {VERSIONS[-1]}). Update Restwell to open it. It has not been changed."
        )
    return version


def upgrade(connection: Connection, version: str) -> None:
    from alembic import command
    from alembic.config import Config

    if connection.dialect.name == "postgresql":  # two computers may start at the same moment
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": MIGRATION_LOCK})
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, version)
