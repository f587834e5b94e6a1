import subprocess
import sys
import time
import zlib
from dataclasses import replace
from datetime import date

import pytest
from sqlalchemy import insert, select, update

from analysis.clock import DAY_S
from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.store import (
    backups,
    binning,
    checking,
    client_notes,
    clients,
    erasing,
    expiry,
    files,
    forms,
    issued,
    measurements,
    scores,
    tables,
    transfer,
    unbinning,
    uploads,
)
from app.store.database import Database
from app.store.errors import DamageError, StoreError
from app.store.opening import automatic_backup_path
from app.store.staleness import stale_measurements

on_a_file = pytest.mark.parametrize("database", ["sqlite"], indirect=True)


def everything(database):
    """All rows, but for what a stay in the bin may change."""
    with database.reading() as connection:
        return {
            table.name: sorted(
                repr({**row._asdict(), "stale": 0}) for row in connection.execute(select(table))
            )
            for table in tables.metadata.sorted_tables
            if table not in (tables.log, tables.links)
        }


def filled(database, client, signals):
    """File a measurement that has a row in every table, and return it with a link's token."""
    case = OpenMeasurement.open(database, file_measurement(database, client, signals))
    case.edit("Note", replace(case.sheet, notes="A note"))
    key, token = case.stored.id, forms.invite(database, client, case.stored.id)
    issued.keep_report(database, case.stored, "client", b"%PDF")
    uploads.add_uploads(database, client.id, [("night.csv", b"800")])
    scores.save_score_form(database, scores.ScoreForm(client.id, date(2026, 3, 1), {"pss": 12}))
    with database.writing() as connection:
        connection.execute(insert(tables.ratings), {"measurement_id": key, "level": 1})
    client_notes.save_notes(database, client.id, "", f"About {client.name}")
    return key, token


def backed_up(database):
    transfer.back_up(database, path := automatic_backup_path(database, "daily"))
    return path


def held_by(path):
    with files.opened(path) as backup:
        people = [client.name for client in clients.list_clients(backup)]
        return people, len(measurements.list_measurements(backup)), len(binning.list_bin(backup))


def test_all_comes_back_but_the_links(database, client, short_signals):
    key, token = filled(database, client, short_signals)
    before = everything(database)
    binning.bin_measurement(database, key)
    assert not measurements.list_measurements(database)
    binning.bin_client(database, client.id)
    assert {name for name, rows in everything(database).items() if rows} == {"bin"}

    whole, part = binning.list_bin(database)
    assert unbinning.needed_first(part, [whole, part]) == [whole]
    unbinning.bring_back(database, part.id)

    assert everything(database) == before
    assert forms.form_of(database, token) is None
    assert stale_measurements(database) == [key]
    with database.reading() as connection:
        lines = set(connection.scalars(select(tables.log.c.what).filter_by(measurement_id=key)))
    assert {"Note", "Brought the measurement back from the bin"} <= lines
    with pytest.raises(StoreError, match="no longer in the bin"):
        unbinning.bring_back(database, part.id)


@on_a_file
def test_an_entry_opens_after_a_later_migration(database, client, short_signals, next_version):
    binning.bin_measurement(database, file_measurement(database, client, short_signals))
    next_version("UPDATE measurements SET notes = 'migrated'")
    entry = unbinning.bring_back(database, binning.list_bin(database)[0].id)
    assert measurements.load_worksheet(database, entry.measurement_id).sheet.notes == "migrated"


def test_only_erasing_reaches_backups(database, client, short_signals):
    key = file_measurement(database, client, short_signals)
    before = backed_up(database)
    binning.bin_measurement(database, key)
    during = backed_up(database)
    assert (held_by(before), held_by(during)) == ((["Client A"], 1, 0), (["Client A"], 0, 1))
    erasing.erase_client(database, client.id)
    assert held_by(before) == held_by(during) == ([], 0, 0)
    assert not binning.list_bin(database)


@on_a_file
def test_a_measurement_is_erased_from_a_binned_client_in_a_backup(database, client, short_signals):
    key = file_measurement(database, client, short_signals)
    binning.bin_client(database, client.id)
    path = backed_up(database)
    unbinning.bring_back(database, binning.list_bin(database)[0].id)
    erasing.erase_measurement(database, key)
    with files.opened(path) as backup, backup.reading() as connection:
        image = zlib.decompress(connection.scalar(select(tables.binned.c.content)))
    assert b"Client A" in image
    assert key.encode() not in image


@on_a_file
def test_what_an_export_brought_again_is_spared(database, client, short_signals, tmp_path):
    file_measurement(database, client, short_signals)
    transfer.export_client(database, client.id, tmp_path / "export")
    binning.bin_client(database, client.id)
    transfer.import_client(database, tmp_path / "export")
    path, [entry] = backed_up(database), binning.list_bin(database)
    with pytest.raises(StoreError, match="in the practice again"):
        unbinning.bring_back(database, entry.id)
    erasing.erase_entry(database, entry.id)
    assert held_by(path) == (["Client A"], 1, 0)
    assert len(measurements.list_measurements(database)) == 1


@pytest.mark.parametrize(
    ("days", "left"),
    [
        ([0, 10, 23, 29.5, 30], [30, 20, 7, 1, None]),
        ([400, 401, 2, 24, 30, 31], [7, 6, 28, 7, 1, None]),  # a clock that jumps ahead, and back
        ([-900, -880, -870], [30, 10, None]),  # one that was ahead at the deletion
    ],
)
@on_a_file
def test_expiry(database, client, short_signals, monkeypatch, days, left):
    file_measurement(database, client, short_signals)
    path = backed_up(database)
    binning.bin_client(database, client.id)
    at_s, seen = binning.list_bin(database)[0].at_s, []
    for day in days:
        assert held_by(path) == (["Client A"], 1, 0)
        monkeypatch.setattr(time, "time", lambda day=day: at_s + day * DAY_S)
        expiry.erase_expired(database)
        seen += expiry.days_left(database, binning.list_bin(database)) or [None]
    assert seen == left
    assert held_by(path) == ([], 0, 0)


@on_a_file
def test_expiry_waits_for_a_backup_disk(database, client, tmp_path, monkeypatch):
    binning.bin_client(database, clients.add_client(database, client).id)
    (disk := tmp_path / "disk").mkdir()
    backups.choose_folder(database, disk)
    disk.rename(tmp_path / "unplugged")
    now_s = time.time()
    monkeypatch.setattr(time, "time", lambda: now_s + 25 * DAY_S)
    expiry.erase_expired(database)
    monkeypatch.setattr(time, "time", lambda: now_s + 33 * DAY_S)
    with pytest.raises(StoreError, match="waits for that"):
        expiry.erase_expired(database)
    assert binning.list_bin(database)
    (tmp_path / "unplugged").rename(disk)
    expiry.erase_expired(database)
    assert not binning.list_bin(database)


@on_a_file
def test_a_flipped_bit_is_found(database, client, short_signals):
    binning.bin_measurement(database, file_measurement(database, client, short_signals))
    assert not list(checking.faults(database))
    with database.writing() as connection:
        content = bytearray(connection.scalar(select(tables.binned.c.content)))
        content[len(content) // 2] ^= 4
        connection.execute(update(tables.binned).values(content=bytes(content)))
    assert "Client A is damaged" in next(checking.faults(database))
    [entry] = binning.list_bin(database)
    with pytest.raises(DamageError):
        unbinning.bring_back(database, entry.id)
    erasing.erase_entry(database, entry.id)
    assert not list(checking.faults(database))


@on_a_file
def test_a_garbled_entry_can_be_erased_from_a_backup_that_has_no_bin(
    database, client, short_signals
):
    file_measurement(database, client, short_signals)
    with (old := Database(backed_up(database))).writing() as connection:
        tables.binned.drop(connection)
    binning.bin_client(database, client.id)
    with database.writing() as connection:
        connection.execute(update(tables.binned).values(about={"kind": "clienu"}))
    assert "bin" in next(checking.faults(database))
    erasing.erase_entry(database, binning.list_bin(database)[0].id)
    with old.reading() as connection:
        assert not clients.has_client(connection, client.id)


@on_a_file
def test_a_kill_while_deleting_leaves_all_in_its_place(database, client, short_signals):
    filled(database, client, short_signals)
    before = everything(database)
    script = f"""
import os
from app.store import binning, opening
database = opening.open_database({str(database.path)!r})
database.record = lambda *_: os.kill(os.getpid(), 9)
binning.bin_client(database, {client.id!r})
"""
    killed = subprocess.run([sys.executable, "-c", script], check=False)
    assert killed.returncode == (9 if sys.platform == "win32" else -9)
    assert everything(database) == before
