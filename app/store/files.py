"""Database files other than the practice's own: writing a new one, and reading one untouched."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import Connection

from analysis.messages import phrase
from app.store import engines, schema, seal
from app.store.database import Database, make_private_file
from app.store.errors import DamageError, StoreError
from app.system import drafts
from app.system.preferences import data_folder
from devices.cipher import Key
from devices.in_use import cause_of

SYNCED_BYTES = 8 * 2**20


class Scratch(Database):
    """A database that has no name on the disk, except on Windows, so a kill leaves nothing of it.

    Its errors give the name of the file that it stands for.
    """

    def __init__(self, folder: Path, name: str, key: Key | None = None) -> None:
        super().__init__(draft := drafts.draft_path(folder))
        self._note = ExitStack()
        if os.name == "nt":
            self._note.enter_context(drafts.noted(draft))
        make_private_file(draft)
        self.name, self._draft, self._key = name, draft, key
        self.file = draft.open("r+b", buffering=0)
        self._connection = engines.sqlite_engine(draft, key).connect()
        self.set_pragma("journal_mode=MEMORY")
        self.set_pragma("synchronous=OFF")
        with suppress(OSError):
            draft.unlink()

    @property
    def key(self) -> Key | None:
        return self._key

    def set_pragma(self, setting: str) -> None:
        self._connection.connection.cursor().execute(f"PRAGMA {setting}")

    def upgrade(self, version: str = schema.VERSIONS[-1]) -> None:
        with self.writing() as connection:
            schema.upgrade(connection, version)

    def save_as(self, path: Path, make_way: Callable[[], object] = lambda: None) -> None:
        """Write it out and read that back. Only then is `make_way` called, and the path taken."""
        with drafts.whole_file(path, drafts.PRIVATE) as copy:
            self.file.seek(0)
            # One sync of it all would keep the practice's own small syncs waiting.
            while block := self.file.read(SYNCED_BYTES):
                copy.write(block)
                copy.flush()
                os.fsync(copy.fileno())
            if forget := getattr(os, "posix_fadvise", None):  # read the disk, not the cache
                forget(copy.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            self.file.seek(0)
            copy.seek(0)
            while block := self.file.read(2**20):
                if block != copy.read(len(block)):
                    raise StoreError(
                        phrase("The disk did not keep what was written to {path}.", path=path)
                    )
            make_way()

    def close(self) -> None:
        self._connection.close()
        self.file.close()
        self._draft.unlink(missing_ok=True)
        self._note.close()

    @contextmanager
    def _begin(self, *, writes: bool) -> Iterator[Connection]:
        with self._connection.execution_options(writes=writes).begin():
            yield self._connection


@contextmanager
def scratch_for(
    path: Path, key: Key | None, version: str | None = schema.VERSIONS[-1]
) -> Iterator[Scratch]:
    """Give an empty database that is meant to be saved as `path`. With no version, it is bare."""
    try:
        with closing(Scratch(path.parent, str(path), key)) as scratch:
            if version:
                scratch.upgrade(version)
            yield scratch
    except OSError as error:
        raise StoreError(
            phrase("Cannot write {path}: {cause}.", path=path, cause=cause_of(error))
        ) from None


@contextmanager
def opened(path: Path) -> Iterator[Database]:
    """Open a backup or an export whose seal holds. An old one is migrated in a copy."""
    try:
        with path.open("rb") as file:
            if not file.read(1):
                raise DamageError(phrase("{name} is empty.", name=path.name))
        database = Database(path)
        database.name = path.name
        with database.reading() as connection:
            version = schema.version_of(connection, path.name)
            if version is None or seal.is_broken(connection):
                raise DamageError(
                    phrase("{name} is damaged: it is not as it was written.", name=path.name)
                )
        if version != schema.VERSIONS[-1]:
            database = _migrated_copy(path, database.key)
    except OSError as error:
        raise StoreError(
            phrase("Cannot read {name}: {cause}.", name=path, cause=cause_of(error))
        ) from None
    with closing(database):
        yield database


def _migrated_copy(path: Path, key: Key | None) -> Scratch:
    copy = Scratch(data_folder(), path.name, key)
    try:
        with path.open("rb") as file:
            shutil.copyfileobj(file, copy.file)
        copy.upgrade()
    except BaseException:
        copy.close()
        raise
    return copy
