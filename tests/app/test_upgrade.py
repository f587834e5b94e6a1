"""A practice of the first release, opened by this one."""

import sqlite3
from contextlib import closing

import pytest

from analysis.clock import Clock
from analysis.protocol.parsing import default_text
from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.practice.reassessing import catch_up
from app.store import clients, history, issued, settings, transfer
from app.store.measurements import list_measurements
from app.store.opening import open_database
from app.store.revised import mark_told, untold_results
from app.text.wording import parse_wording
from devices.ble.journal import read_records
from devices.ble.transcript import Transcript
from tests import released
from tests.builders import hours, pdf_pages, sinus


@pytest.fixture
def path(tmp_path):
    return released.unpacked("practice.sqlite", tmp_path)


@pytest.fixture
def database(path):
    with closing(open_database(path)) as opened:
        yield opened


def test_each_changed_light_is_told_once_with_its_reason(database):
    catch_up(database)
    borrowed, short = untold_results(database)
    assert (borrowed.light_was, borrowed.light) == ("yellow", "green")
    assert "now 53 bpm instead of 41" in borrowed.reasons[0]
    assert (short.light_was, short.light) == ("green", "yellow")
    assert short.reasons == ("A night of under 5.5 hours is never green.",)
    assert [client.light for client in clients.list_clients(database)] == ["green", "yellow", None]
    mark_told(database, [borrowed, short])
    OpenMeasurement.open(database, short.measurement_id)
    assert untold_results(database) == []
    assert "never green" in history.changes(database, "short", short.measurement_id)[0].what


def test_an_issued_report_stays_as_issued(database):
    [entry] = list_measurements(database, "short")
    assert OpenMeasurement.open(database, entry.id).assessment.summary.score.light == "yellow"
    [report] = issued.issued_reports(database, entry.id)
    assert "Green: Good recovery" in pdf_pages(issued.issued_pdf(database, report.id))[0]


def test_waiting_answers_keep_their_statements(database, short_signals):
    calm = default_text().replace("I feel stressed.", "I feel calm.")
    settings.write_settings(database, {settings.PROTOCOL: calm})
    client = clients.load_client(database, "waiting")
    sheet = OpenMeasurement.open(database, file_measurement(database, client, short_signals)).sheet
    assert sheet.inputs.answers == (1, 2, 3, 4, None, 1, 2, 3, 4, 5)
    assert sheet.unasked == {"I feel stressed.": 5}


def test_answers_from_before_a_change_of_protocol_are_set_aside(path, short_signals):
    with closing(sqlite3.connect(path)) as old, old:
        change = ("x", 4e9, "coach", "Changed the practice's protocol")
        old.execute("INSERT INTO log (id, at_s, who, what) VALUES (?, ?, ?, ?)", change)
    with closing(open_database(path)) as database:
        client = clients.load_client(database, "waiting")
        sheet = OpenMeasurement.open(
            database, file_measurement(database, client, short_signals)
        ).sheet
    assert (sheet.inputs.answers, len(sheet.unasked)) == ((), 10)


def test_its_texts_still_load():
    text = released.text("texts.toml").replace("What went well", "Das lief gut")
    assert parse_wording(text, "texts")("report.went_well") == "Das lief gut"


@pytest.mark.parametrize(
    ("name", "take"),
    [("backup.sqlite", transfer.restore), ("example.restwell-client", transfer.import_client)],
)
def test_its_backup_and_its_client_export_open_whole(tmp_path, name, take):
    with closing(open_database(tmp_path / "new.sqlite")) as database:
        take(database, released.unpacked(name, tmp_path))
        [entry] = list_measurements(database, "example")
        opened = OpenMeasurement.open(database, entry.id)
    sheet, profile = opened.sheet, opened.sheet.inputs.profile
    assert opened.assessment.signals.recording.rr_ms.tolist() == sinus(10).round().tolist()
    assert (sheet.notes, sheet.goals, sheet.inputs.answers) == ("Åsa <b>", "=1+1", (4,) * 10)
    assert (profile.age, profile.symptoms, profile.medication) == (40, ("tired",), ("Caffeine",))
    assert [(s.context, s.period) for s in sheet.inputs.segments] == [("work", hours(9, 9.1))]


def test_its_journal_gives_every_beat(tmp_path):
    transcript = Transcript()
    for record in read_records(released.unpacked("strap.journal", tmp_path)):
        transcript.take(record)
    transcript.interrupt()
    sent_ms = [(1024 + (i % 5 - 2) * 16) / 1.024 for i in range(1, 201)]
    assert transcript.recording(Clock()).rr_ms == pytest.approx(sent_ms)
