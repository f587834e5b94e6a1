"""Where the practice's database is, and the password of a shared one."""

import os
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from analysis.messages import phrase
from app.store.errors import StoreError
from app.system import preferences

VARIABLE = "RESTWELL_DATABASE"
SETTING = "database"
KEYRING_SERVICE = "Restwell"
Location = Path | URL


def default_location() -> Location:
    named = os.environ.get(VARIABLE) or preferences.read(SETTING)
    return parse_location(named) if named else local_location()


def local_location() -> Path:
    return preferences.data_folder() / "practice.sqlite"


def parse_location(text: str) -> Location:
    """Read a path or a URL. No error repeats the text, which may hold a password."""
    text = text.strip().removeprefix("sqlite:///")
    if "://" not in text:
        return Path(text).expanduser().absolute()
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() not in ("postgresql", "postgres") or not url.database:
        raise StoreError(
            phrase("A database is a path, or a URL like postgresql://user@host/restwell.")
        )
    password = url.query.get("password")
    url = url.difference_update_query(["password"]).set(drivername="postgresql")
    return url.set(password=str(password)) if password else url


def public_name(location: Location) -> str:
    """Return a location as it may be shown and stored: without its password."""
    if isinstance(location, Path):
        return str(location)
    return location._replace(password=None).render_as_string()


def with_saved_password(url: URL) -> URL:
    """With none given or saved, PostgreSQL's own ways still apply: ~/.pgpass and PGPASSWORD."""
    if url.password:
        return url
    import keyring

    try:
        return url.set(password=keyring.get_password(KEYRING_SERVICE, public_name(url)))
    except keyring.errors.KeyringError:
        return url


def remember(location: Location) -> bool:
    """Make a database the default. Return False if its password could not be kept."""
    preferences.write(SETTING, public_name(location))
    if isinstance(location, Path) or not location.password:
        return True
    import keyring

    try:
        keyring.set_password(KEYRING_SERVICE, public_name(location), str(location.password))
    except keyring.errors.KeyringError:
        return False
    return True
