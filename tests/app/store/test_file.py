"""The SQLite file: its privacy, its versions, and what survives a crash or a full disk."""

import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace

import pytest
from sqlalchemy import event

from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.store import clients, erasing, measurements, transfer
from app.store.clients import Client
from app.store.errors import StoreError
from app.store.opening import open_database


@pytest.fixture
def database(tmp_path):
    return open_database(tmp_path / "practice" / "practice.sqlite")


def sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


@pytest.mark.skipif(os.name != "posix", reason="permission bits are those of POSIX")
def test_only_the_owner_can_read_it_and_its_copies(tmp_path):
    database = open_database()
    transfer.back_up(database, tmp_path / "backup.sqlite")
    assert database.path.parent == tmp_path / "user"
    for path in (database.path, database.path.parent, tmp_path / "backup.sqlite"):
        assert path.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("prefix", ["", "sqlite:///"])
def test_the_environment_names_the_database(tmp_path, monkeypatch, prefix):
    monkeypatch.setenv("RESTWELL_DATABASE", f"{prefix}{tmp_path / 'ours.db'}")
    assert open_database().path == tmp_path / "ours.db"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("UPDATE alembic_version SET version_num = '9999'", "newer Restwell"),
        ("DROP TABLE recordings", "not a Restwell database"),
    ],
)
def test_a_newer_or_foreign_database_is_refused_untouched(database, change, cause):
    sql(database.path, change)
    before = database.path.read_bytes()
    with pytest.raises(StoreError, match=cause):
        open_database(database.path)
    assert database.path.read_bytes() == before


def test_an_erased_client_is_gone_from_the_bytes_and_the_automatic_backups(
    database, client, case, next_version
):
    case.edit("Note", replace(case.sheet, notes="A private remark"))
    next_version("CREATE TABLE more (x)")
    erasing.erase_client(open_database(database.path), client.id)
    files = [path for path in database.path.parent.rglob("*") if path.is_file()]
    assert len(files) == 2
    for text in (b"Client A", b"A private remark", b"Medicine X"):
        assert not any(text in path.read_bytes() for path in files)


def test_on_a_full_disk_an_edit_is_kept_and_an_import_leaves_nothing(database, case, demo_signals):
    def no_more_pages(connection, _):
        connection.execute("PRAGMA max_page_count = 1")  # SQLite then reports a full disk

    event.listen(database._engine, "connect", no_more_pages)
    with pytest.raises(StoreError, match="disk is full"):
        file_measurement(database, Client("Client B"), demo_signals)
    case.edit("Note", replace(case.sheet, notes="long " * 9000))
    assert "disk is full" in str(case.failure)
    assert [client.name for client in clients.list_clients(database)] == ["Client A"]
    assert measurements.load_worksheet(database, case.stored.id).sheet.notes == ""
    assert sql(database.path, "PRAGMA integrity_check") == [("ok",)]

    event.remove(database._engine, "connect", no_more_pages)
    case.save()
    assert case.failure is None
    assert measurements.load_worksheet(database, case.stored.id).sheet.notes == "long " * 9000


WORKER = """
import itertools, sys
from dataclasses import replace
from app.practice.case import Case
from app.practice.filing import file_measurement
from app.store.clients import Client
from app.store.opening import open_database
database = open_database(sys.argv[1])
case = Case.open(database, sys.argv[2])
for step in itertools.count(1):
    if sys.argv[3] == "import":
        file_measurement(database, Client("Imported"), case.assessment.signals)
    else:
        case.edit("Count", replace(case.sheet, notes=str(step)))
    print(step, flush=True)
"""


@pytest.mark.parametrize("work", ["import", "edit"])
def test_a_kill_in_the_middle_of_a_write_loses_nothing_that_was_saved(database, case, work):
    journal = database.path.with_name(database.path.name + "-journal")
    command = [sys.executable, "-c", WORKER, database.path, case.stored.id, work]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as worker:
        said = [worker.stdout.readline(), worker.stdout.readline()]
        give_up = time.monotonic() + 30
        while not (writing := journal.exists()) and time.monotonic() < give_up:
            pass
        worker.kill()
        saved = int([*said, *worker.stdout][-1])
    assert writing
    assert sql(database.path, "PRAGMA integrity_check") == [("ok",)]
    cases = [
        OpenMeasurement.open(database, entry.id)
        for entry in measurements.list_measurements(database)
    ]
    assert len(clients.list_clients(database)) == len(cases)
    survivor = OpenMeasurement.open(database, case.stored.id).sheet
    assert survivor.inputs == case.sheet.inputs
    assert (len(cases) - 1 if work == "import" else int(survivor.notes)) in (saved, saved + 1)
