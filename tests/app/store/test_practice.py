from dataclasses import replace

import pytest
from sqlalchemy import func, select

from analysis.editing import periods
from analysis.errors import InputError
from analysis.signals import prepare
from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.store import clients, erasing, history, measurements, settings, tables, transfer
from app.store.clients import Client
from app.store.errors import ConflictError, StoreError
from app.store.opening import open_database
from tests.builders import hours, recording_of, sinus


def row_counts(database):
    with database.reading() as connection:
        count = select(func.count())
        return {
            t.name: connection.scalar(count.select_from(t)) for t in tables.metadata.sorted_tables
        }


def shorten_first_night(case):
    night = case.assessment.days[0].night
    case.edit("Shorten", periods.change(case.assessment, night, hours(26, 30)))


def test_a_client_comes_back_as_typed_and_changes_are_logged(database, client):
    odd = replace(client, name="'); DROP TABLE clients; -- <b>Пример</b> %_")
    clients.add_client(database, odd)
    assert clients.load_client(database, odd.id) == odd
    clients.save_client(database, replace(odd, weight_kg=70))
    latest = history.changes(database, odd.id, None)[0]
    assert (latest.what, latest.who) == ("Changed the client's weight kg", database.who)
    with pytest.raises(ConflictError):
        clients.save_client(database, replace(odd, phone="1"))


@pytest.mark.parametrize("wrong", [{"name": " "}, {"birth_year": 83}, {"height_cm": 1.7}])
def test_an_impossible_client_is_refused(database, client, wrong):
    with pytest.raises(InputError):
        clients.add_client(database, replace(client, **wrong))
    assert clients.list_clients(database) == []


def test_each_edit_undo_and_redo_is_saved_at_once(database, case):
    def reopened():
        return OpenMeasurement.open(database, case.stored.id)

    original = case.sheet
    shorten_first_night(case)
    assert reopened().sheet == case.sheet != original
    assert reopened().assessment.days[0].variables["sleep_hours"] == 4
    case.undo()
    assert reopened().sheet == original
    case.redo()
    assert reopened().assessment.days[0].night.period == hours(26, 30)
    log = [
        change.what for change in history.changes(database, case.stored.client_id, case.stored.id)
    ]
    assert log[:3] == ["Redo: Shorten", "Undo: Shorten", "Shorten"]


def test_a_preview_is_not_saved(database, case):
    case.preview(periods.delete(case.assessment, case.assessment.days[0].night))
    assert case.shown.days[0].night is None
    assert OpenMeasurement.open(database, case.stored.id).assessment.days[0].night
    assert case.undoable == []


def test_the_list_has_the_latest_light(database, client, case):
    later = prepare(recording_of(sinus(10), start_hour=900))
    assert [(c.light, c.measurements) for c in clients.list_clients(database)] == [("green", 1)]
    file_measurement(database, client, later)
    assert [(c.light, c.measurements) for c in clients.list_clients(database)] == [("grey", 2)]


@pytest.mark.parametrize(("days_later", "inherited"), [(30, True), (400, False), (-30, False)])
def test_a_lower_resting_rate_is_taken_from_a_recent_measurement(
    database, client, case, days_later, inherited
):
    other = prepare(recording_of(sinus(10, hr=57), start_hour=24 * days_later, simulated=True))
    person = OpenMeasurement.open(
        database, file_measurement(database, client, other)
    ).assessment.person
    assert (person.resting_hr == case.assessment.person.resting_hr) == inherited


def test_a_new_protocol_leaves_earlier_results_alone(database, client, case, demo_signals):
    harsh = settings.practice_protocol(database).replace('light = "green"', 'light = "red"')
    settings.write_settings(database, {settings.PROTOCOL: harsh})
    second = OpenMeasurement.open(database, file_measurement(database, client, demo_signals))
    assert second.assessment.days[0].score.light == "red"
    assert OpenMeasurement.open(database, case.stored.id).assessment.days[0].score.light == "green"


def test_the_second_of_two_editors_is_told_and_keeps_the_edit(database, case):
    second = OpenMeasurement.open(database, case.stored.id)
    case.edit("Note", replace(case.sheet, notes="theirs"))
    second.edit("Note", replace(second.sheet, notes="mine"))
    assert isinstance(second.failure, ConflictError)
    assert second.sheet.notes == "mine"
    assert measurements.load_worksheet(database, case.stored.id).sheet == case.sheet


def test_backup_and_restore(database, case, tmp_path):
    shorten_first_night(case)
    counts = row_counts(database)
    transfer.back_up(database, tmp_path / "backup.sqlite")
    clients.add_client(database, Client("Client B"))
    case.undo()
    former = transfer.restore(database, tmp_path / "backup.sqlite")
    assert row_counts(database) == {**counts, "log": counts["log"] + 1}
    assert OpenMeasurement.open(database, case.stored.id).assessment.days[0].night.period == hours(
        26, 30
    )
    assert len(clients.list_clients(open_database(former))) == 2


def test_a_cancelled_restore_changes_nothing(database, case, tmp_path):
    def cancel(_):
        raise KeyboardInterrupt

    transfer.back_up(database, tmp_path / "backup.sqlite")
    clients.add_client(database, Client("Client B"))
    counts = row_counts(database)
    with pytest.raises(KeyboardInterrupt):
        transfer.restore(database, tmp_path / "backup.sqlite", cancel)
    assert row_counts(database) == counts


def test_one_client_moves_to_another_practice(database, client, case, short_signals, tmp_path):
    shorten_first_night(case)
    file_measurement(database, Client("Somebody else"), short_signals)
    transfer.export_client(database, client.id, export := tmp_path / "a.restwell-client")
    assert b"Somebody else" not in export.read_bytes()

    other = open_database(tmp_path / "other.sqlite")
    assert transfer.import_client(other, export) == transfer.ImportedClient(client.id, 1, 0)
    assert clients.load_client(other, client.id) == client
    assert OpenMeasurement.open(other, case.stored.id).sheet == case.sheet
    assert "Shorten" in [
        change.what for change in history.changes(other, client.id, case.stored.id)
    ]

    file_measurement(database, client, short_signals)
    transfer.export_client(database, client.id, export)
    assert transfer.import_client(other, export) == transfer.ImportedClient(client.id, 1, 1)
    with pytest.raises(StoreError, match="holds one client"):
        transfer.restore(other, export)


@pytest.mark.parametrize("content", [b"", b"Dear coach," * 50])
def test_a_file_that_is_no_backup_is_refused(database, case, tmp_path, content):
    (path := tmp_path / "wrong.sqlite").write_bytes(content)
    counts = row_counts(database)
    for take in (transfer.restore, transfer.import_client):
        with pytest.raises(StoreError, match=r"wrong\.sqlite"):
            take(database, path)
    assert row_counts(database) == counts


def test_erasing_leaves_no_row_of_the_client(database, client, case):
    erasing.erase_client(database, client.id)
    assert {name: n for name, n in row_counts(database).items() if n} == {"log": 1}
    assert [change.what for change in history.changes(database, None, None)] == ["Erased a client"]
