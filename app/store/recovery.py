"""Ways back from a damaged or missing practice, other than a backup."""

from pathlib import Path

from analysis.messages import Message, phrase
from app.store import backups, checking, rescuing
from app.store.database import Database
from app.store.errors import DamageError, LostError, StoreError
from app.store.opening import open_database


def rescue_practice(database: Database) -> tuple[Path, list[Message]]:
    """Put all that can be read in the practice's place. Return the damaged file, and the losses."""
    if database.path is None:
        raise StoreError(phrase("Only a practice in a file can be rescued. Restore a backup."))
    if _is_sound(database):
        raise StoreError(phrase("{name} is not damaged.", name=database.name))
    aside = rescuing.aside_path(database.path)
    with backups.alone(database):
        earlier = [backup.path for backup in backups.list_backups(database)]
        return aside, rescuing.rescue(database.path, database.path, earlier, aside)


def start_afresh(database: Database) -> None:
    """Begin an empty practice in the place of one that is gone."""
    try:
        open_database(database.location).close()
    except LostError:
        open_database(database.location, afresh=True).close()
    else:
        raise StoreError(phrase("{name} is there, and is left as it is.", name=database.name))


def _is_sound(database: Database) -> bool:
    try:
        open_database(database.location).close()
        checking.require_whole(database, database.name)
    except DamageError:
        return False
    return True
