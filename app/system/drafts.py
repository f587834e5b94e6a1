"""Write a file so that it appears whole or not at all, and a kill leaves no part of it behind.

Linux can write a file that has no name yet. Elsewhere, and on a FAT disk, the draft has a name
meanwhile, and the next start removes what a kill has left.
"""

import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from devices.in_use import PAUSES_S

ABANDONED_AFTER_S = 600
PASSING, IN_USE, NOTE = ".restwell-passing-", ".in-use", ".draft"
DRAFTS = ".restwell-*.part*"
PRIVATE, ORDINARY = 0o600, 0o666


def draft_path(folder: Path) -> Path:
    return folder / f".restwell-{uuid.uuid4().hex}.part"


@contextmanager
def noted(draft: Path) -> Iterator[None]:
    """Leave word in the data folder while a draft exists, so that `sweep` finds it anywhere."""
    from app.system.preferences import data_folder

    with ExitStack() as stack:
        with suppress(OSError):
            folder = stack.enter_context(passing_folder(data_folder()))
            (folder / NOTE).write_bytes(os.fsencode(draft.absolute()))
        yield


@contextmanager
def whole_file(path: Path, mode: int = ORDINARY) -> Iterator[BinaryIO]:
    """Give a file that takes the path once the block has ended well."""
    sweep(path.parent)
    draft, nameless = draft_path(path.parent), _nameless(path.parent, mode)
    flags = os.O_RDWR | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    with ExitStack() as note:
        if nameless is None:
            note.enter_context(noted(draft))
        try:
            descriptor = os.open(draft, flags, mode) if nameless is None else nameless
            with os.fdopen(descriptor, "w+b") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
                if nameless is not None:
                    with suppress(FileExistsError):
                        _name(nameless, path)
                        return
                    note.enter_context(noted(draft))
                    _name(nameless, draft)
            _put_in_place(draft, path)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def passing_folder(parent: Path) -> Iterator[Path]:
    """Give a private folder that goes with the block, or else with the next `sweep`."""
    from filelock import FileLock

    sweep(parent)
    folder = parent / f"{PASSING}{uuid.uuid4().hex}"
    parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder.mkdir(mode=0o700)
    try:
        with FileLock(folder / IN_USE):
            yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def sweep(folder: Path) -> None:
    for passing in folder.glob(f"{PASSING}*"):
        from filelock import FileLock

        with suppress(OSError):  # which a lock's Timeout is
            with FileLock(passing / IN_USE, blocking=False):
                pass
            if (note := passing / NOTE).exists():
                draft = Path(os.fsdecode(note.read_bytes()))
                if draft.match(DRAFTS):
                    draft.parent.stat()  # if its disk is away, the note stays
                    draft.unlink(missing_ok=True)
            shutil.rmtree(passing)
    with suppress(OSError):
        for draft in folder.glob(DRAFTS):
            if time.time() - draft.stat().st_mtime > ABANDONED_AFTER_S:
                draft.unlink()


def _put_in_place(draft: Path, path: Path) -> None:
    for pause_s in PAUSES_S:
        with suppress(PermissionError):  # on Windows, either may be held for a moment
            draft.replace(path)
            return
        time.sleep(pause_s)
    draft.replace(path)


def _name(nameless: int, path: Path) -> None:
    # A descriptor makes Python call linkat, which alone can follow this link.
    os.link(f"/proc/self/fd/{nameless}", path.absolute(), src_dir_fd=nameless)


def _nameless(folder: Path, mode: int) -> int | None:
    if (flag := getattr(os, "O_TMPFILE", None)) and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            return os.open(folder, flag | os.O_RDWR, mode)
    return None
