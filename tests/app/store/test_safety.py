"""Damage is found, backups are verified and kept, and there is a way back from each loss."""

import os
import random
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.practice.recording import journals
from app.store import backups, checking, clients, erasing, forms, measurements, recovery, transfer
from app.store.clients import Client
from app.store.errors import DamageError, LostError, StoreError
from app.store.opening import open_database
from app.system import drafts
from devices.ble.strap import Strap
from tests import released


@pytest.fixture
def database(tmp_path):
    return open_database(tmp_path / "practice" / "practice.sqlite")


@pytest.fixture
def filed(database, client, short_signals, monkeypatch):
    monkeypatch.setenv("RESTWELL_DATABASE", str(database.path))
    opened = OpenMeasurement.open(database, file_measurement(database, client, short_signals))
    opened.edit("Note", replace(opened.sheet, notes="A private remark"))
    return opened.stored.id


@pytest.fixture
def backup(database, filed, tmp_path):
    transfer.back_up(database, tmp_path / "backup.sqlite")
    return tmp_path / "backup.sqlite"


def names(database):
    return sorted(client.name for client in clients.list_clients(database))


def flip(path, near, offset=3):
    content = bytearray(path.read_bytes())
    content[content.index(near) + offset] ^= 1
    path.write_bytes(content)


def flip_a_beat(path):
    flip(path, b"rr_ms.npy", 120)


def wipe_table(path, name):
    with closing(sqlite3.connect(path)) as connection:
        query = "SELECT rootpage FROM sqlite_master WHERE name = ?"
        [page] = connection.execute(query, (name,)).fetchone()
    with path.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(bytes(4096))


DAMAGE = {
    "a beat": flip_a_beat,
    "a page": lambda path: wipe_table(path, "measurements"),
    "an index": lambda path: wipe_table(path, "ix_log_client_id"),
    "the end": lambda path: path.write_bytes(path.read_bytes()[:-4096]),
    "the header": lambda path: path.write_bytes(bytes(100) + path.read_bytes()[100:]),
    "everything": lambda path: path.write_bytes(b""),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_practice_is_found_out_restored_and_set_aside(
    database, filed, backup, restwell, kind
):
    assert restwell("check")[0] == 0
    DAMAGE[kind](database.path)
    damaged = database.path.read_bytes()
    assert restwell("check")[0] == 1
    assert restwell("restore", backup, "--yes")[0] == 0
    assert restwell("check")[0] == 0
    assert OpenMeasurement.open(database, filed).sheet.notes == "A private remark"
    assert [p.read_bytes() for p in database.path.parent.glob("*-damaged-*")] == [damaged]


@pytest.mark.parametrize("kind", [*DAMAGE, "a note"])
def test_a_damaged_backup_is_not_restored(database, backup, kind):
    DAMAGE.get(kind, lambda path: flip(path, b"A private remark"))(backup)
    before = database.path.read_bytes()
    with pytest.raises(DamageError, match=r"backup\.sqlite"):
        transfer.restore(database, backup)
    assert database.path.read_bytes() == before


def test_any_flipped_bit_is_refused_or_harmless(database, filed, backup, tmp_path):
    good, chance, refused = backup.read_bytes(), random.Random(1), 0
    sheet, beats = (
        load(database, filed) for load in (measurements.load_worksheet, measurements.load_recording)
    )
    for at in chance.sample([i for i, byte in enumerate(good) if byte], 30):
        backup.write_bytes(
            good[:at] + bytes([good[at] ^ 1 << chance.randrange(8)]) + good[at + 1 :]
        )
        try:
            transfer.restore(database, backup)
        except StoreError:
            refused += 1
        assert measurements.load_worksheet(database, filed).sheet == sheet.sheet
        assert (measurements.load_recording(database, filed).rr_ms == beats.rr_ms).all()
    assert refused > 15


def test_damaged_beats_are_not_backed_up(database, filed, tmp_path):
    flip_a_beat(database.path)
    with pytest.raises(DamageError, match="measurement of Client A from 2026-03-02 is damaged"):
        transfer.back_up(database, tmp_path / "bad.sqlite")
    assert not (tmp_path / "bad.sqlite").exists()


def test_a_backup_that_was_used_as_a_practice_can_still_be_restored(database, backup):
    clients.add_client(open_database(backup), Client("Client B"))
    transfer.restore(database, backup)
    assert names(database) == ["Client A", "Client B"]


def test_the_practice_can_be_changed_during_a_backup(
    database, client, filed, short_signals, tmp_path
):
    def meanwhile(_):
        if "Client B" not in names(database):
            file_measurement(database, Client("Client B"), short_signals)
            erasing.erase_client(database, client.id)

    transfer.back_up(database, tmp_path / "b.sqlite", meanwhile)
    copy = open_database(tmp_path / "b.sqlite")
    assert (names(copy), backups.holdings(copy).measurements) == (["Client B"], 1)


@pytest.mark.parametrize(
    ("table", "notes", "loss"),
    [
        ("recordings", "Newer", None),
        ("clients", "Newer", "details of Client A are those of the backup"),
        ("measurements", "A private remark", "is as it was in the backup"),
        ("log", "Newer", "table log"),
    ],
)
def test_a_rescue_keeps_what_is_newer_and_fills_holes_from_the_backup(
    database, filed, table, notes, loss
):
    backups.back_up_if_due(database)
    opened = OpenMeasurement.open(database, filed)
    opened.edit("Note", replace(opened.sheet, notes="Newer"))
    wipe_table(database.path, table)
    damaged = database.path.read_bytes()
    aside, losses = recovery.rescue_practice(database)
    assert loss in " ".join(losses) if loss else losses == []
    assert (aside.read_bytes(), list(checking.faults(database))) == (damaged, [])
    assert OpenMeasurement.open(database, filed).sheet.notes == notes


def test_a_rescue_without_a_backup_names_what_is_lost(database, filed, short_signals, restwell):
    assert "is not damaged" in restwell("restore", "--rescue")[2]
    file_measurement(database, Client("Client B"), short_signals)
    DAMAGE["the end"](database.path)
    status, out, _ = restwell("restore", "--rescue")
    [left] = measurements.list_measurements(database)
    lost = "Client B" if left.id == filed else "Client A"
    assert (status, f"measurement of {lost}" in out, out.count("is lost")) == (0, True, 1)


def test_a_measurement_is_not_rescued_without_its_markers(database, case):
    wipe_table(database.path, "segments")
    assert "is lost" in recovery.rescue_practice(database)[1][0]
    assert measurements.list_measurements(database) == []


def test_a_practice_of_the_first_release_is_rescued_too(tmp_path, monkeypatch, restwell):
    path = released.unpacked("practice.sqlite", tmp_path)
    monkeypatch.setenv("RESTWELL_DATABASE", str(path))
    wipe_table(path, "log")
    assert restwell("restore", "--rescue")[0] == 0
    assert measurements.list_measurements(open_database(path), "short")


@pytest.mark.parametrize("lose", [os.remove, DAMAGE["everything"]])
def test_a_lost_practice_is_not_taken_for_a_new_one(database, filed, restwell, lose):
    assert "is left as it is" in restwell("restore", "--afresh")[2]
    lose(database.path)
    with pytest.raises(LostError, match=r"is gone|now empty"):
        open_database(database.path)
    assert "--afresh" in restwell("invite", "--name", "B")[2]
    assert restwell("restore", "--afresh")[0] == 0
    assert names(open_database(database.path)) == []


def test_the_commands_ask_and_write_over_nothing(database, backup, restwell, tmp_path):
    clients.add_client(database, Client("Client B"))
    status, out, err = restwell("restore", backup)
    assert (status, "Clients: 1. Measurements: 1." in out, "--yes" in err) == (1, True, True)
    assert [restwell("backup", "--out", p)[0] for p in (backup, database.path)] == [1, 1]
    assert restwell("backup", "--out", tmp_path / "new.sqlite")[0] == 0
    assert [backups.holdings(p).clients for p in (backup, tmp_path / "new.sqlite")] == [1, 2]
    assert "Backed up today" in restwell("backup")[1]


@pytest.mark.parametrize("kind", ["sound", "shared", "damaged"])
def test_a_restore_revives_no_link(database, request, tmp_path, kind):
    practice = request.getfixturevalue("shared_database") if kind == "shared" else database
    people = [Client(name) for name in "ABCD"]
    tokens = [forms.invite(practice, person) for person in people]
    transfer.back_up(practice, tmp_path / "b.sqlite")
    forms.revoke(practice, people[0].id)
    erasing.erase_client(practice, people[1].id)
    tokens.append(forms.invite(practice, people[2]))
    if kind == "damaged":
        wipe_table(practice.path, "links")
    transfer.restore(practice, tmp_path / "b.sqlite")
    working = [forms.form_of(practice, token) is not None for token in tokens]
    assert working == [False] * 3 + [kind != "damaged"] * 2


def test_several_threads_can_make_databases_at_once(tmp_path):
    with ThreadPoolExecutor(4) as pool:
        made = list(pool.map(open_database, (tmp_path / f"{n}.sqlite" for n in range(8))))
    assert [backups.holdings(each).clients for each in made] == [0] * 8


def test_backups_are_daily_and_thinned(database, filed):
    folder = backups.chosen_folders(database)[0]
    folder.mkdir()
    for days in range(1, 500):
        taken = datetime.now() - timedelta(days)
        (folder / f"{taken:%Y-%m-%d-%H%M%S}-daily-0000.sqlite").touch()
    spared = [folder / "mine.sqlite", folder / "2001-01-01-000000-before-restore-0000.sqlite"]
    for path in spared:
        path.touch()
    backups.back_up_if_due(database)
    backups.back_up_if_due(database)
    daily = [b for b in backups.list_backups(database) if b.occasion == "daily"]
    ages = [(datetime.now().date() - b.taken.date()).days for b in daily]
    assert (ages[:7], 18 <= len(ages) <= 22, 300 < ages[-1] < 366) == (list(range(7)), True, True)
    assert all(path.exists() for path in spared)


def test_a_chosen_folder_is_used_and_missed(database, client, filed, tmp_path):
    (disk := tmp_path / "disk").mkdir()
    folder = backups.choose_folder(database, disk)
    backups.back_up_if_due(database)
    assert backups.last_daily(database).path.parent == folder
    disk.rename(tmp_path / "unplugged")
    with pytest.raises(StoreError, match="is not there"):
        backups.back_up_if_due(database)
    assert (disk.exists(), backups.holdings(backups.last_daily(database).path).clients) == (
        False,
        1,
    )
    with pytest.raises(StoreError, match=folder.name):
        erasing.erase_client(database, client.id)


def test_erasing_reaches_every_backup_folder_and_journal(database, client, filed, tmp_path):
    clients.add_client(database, other := Client("Client B"))
    for name in ("one", "two"):
        (tmp_path / name).mkdir()
        backups.choose_folder(database, tmp_path / name)
        backups.back_up_if_due(database)
    theirs, others = (journals.begin(Strap("0", ""), database.name, c.id) for c in (client, other))
    theirs.release()
    erasing.erase_client(database, client.id)
    assert (theirs.path.exists(), others.path.exists()) == (False, True)
    assert holding_a_secret(tmp_path) == []
    [latest, _] = backups.list_backups(database)
    transfer.restore(database, latest.path)
    assert names(database) == ["Client B"]


def holding_a_secret(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return sorted(p for p in files if any(s in p.read_bytes() for s in (b"Client A", b"Caffeine")))


KILLED = """
import os, sys, time
from pathlib import Path
from app.store import checking, transfer
from app.store.opening import open_database
def wait(*_):
    print(flush=True)
    time.sleep(60)
if sys.argv[1] == "restore":
    checking.require_whole = wait
    transfer.restore(open_database(), Path(sys.argv[2]))
else:
    os.fsync = wait
    transfer.back_up(open_database(), Path(sys.argv[2]).with_name("new.sqlite"))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux writes files without a name")
@pytest.mark.parametrize("work", ["restore", "backup"])
def test_a_kill_leaves_no_copy_behind(database, filed, tmp_path, work):
    old = released.unpacked("backup.sqlite", tmp_path)
    (temporary := tmp_path / "tmp").mkdir()
    places = dict.fromkeys(("TMPDIR", "XDG_DATA_HOME"), str(temporary))
    command = [sys.executable, "-c", KILLED, work, old]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | places) as worker:
        assert worker.stdout.readline() == b"\n"
        worker.kill()
    assert holding_a_secret(tmp_path) == [old, database.path]


def test_what_a_kill_leaves_on_other_systems_is_swept(tmp_path):
    left, fresh = drafts.draft_path(tmp_path), drafts.draft_path(tmp_path)
    for path in (left, fresh):
        path.touch()
    os.utime(left, (time.time() - 3600,) * 2)
    (passing := tmp_path / f"{drafts.PASSING}0").mkdir()
    with drafts.passing_folder(tmp_path) as in_use:
        drafts.sweep(tmp_path)
        assert [p.exists() for p in (left, fresh, passing, in_use)] == [False, True, False, True]
