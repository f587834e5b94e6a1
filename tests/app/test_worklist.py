"""What the worklist makes of the data, with no window."""

import time
from dataclasses import replace
from datetime import date, timedelta

import pytest

from analysis.assessment import Inputs
from analysis.clock import DAY_S
from analysis.errors import InputError
from analysis.person.profile import Profile
from analysis.scoring.questionnaire import statement_keys
from analysis.signals import prepare
from app.intake.site import create_site
from app.practice.example import EXAMPLE_ID
from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.practice.reassessing import catch_up
from app.practice.receiving import overruled
from app.practice.worklist import settling
from app.practice.worklist.referrals import NO_REASON, keep_reasons
from app.practice.worklist.tasks import EXPIRED, LAPSED, Kind, Strap, read_worklist
from app.store import backups, binning, clients, erasing, forms, measurements, uploads
from app.store.client_notes import load_notes, save_notes
from app.store.errors import ConflictError
from app.store.next_measurement import load_prefill, save_prefill
from app.store.prefill import Prefill
from app.store.three_way import merge_lines
from tests.app.intake.visitor import Visitor
from tests.builders import MONDAY_S, recording_of, sinus

FAINTING = "Warning symptom: Fainting or loss of consciousness."


@pytest.fixture(params=["sqlite", "postgresql"])
def either(request):
    return request.getfixturevalue("database" if request.param == "sqlite" else "shared_database")


def measure(database, client, days_ago, *symptoms, minutes=6):
    hour = (time.time() - days_ago * DAY_S - MONDAY_S) / 3600
    signals = prepare(recording_of(sinus(minutes), start_hour=hour))
    return file_measurement(database, client, signals, Inputs(Profile(symptoms=symptoms)))


def send(database, form, **content):
    forms.fill_in(database, form, "Filled in the profile", lambda c: c | content)


def row(database):
    return read_worklist(database)[0]


def tasks(database, kind):
    return [task for task in row(database).tasks if task.kind is kind]


def told(database, kind):
    return [line for task in tasks(database, kind) for line in task.lines]


def test_a_settled_referral_comes_back_only_with_a_new_reason(either, client):
    form = forms.form_of(either, forms.invite(either, client))
    send(either, form, profile={"symptoms": ["fainted"]})
    shown = tasks(either, Kind.DOCTOR)
    send(either, form, profile={"symptoms": ["fainted", "chest pain"]})
    settling.settle(either, shown)
    assert told(either, Kind.DOCTOR) == ["Warning symptom: Chest pain."]
    settling.settle(either, tasks(either, Kind.DOCTOR))
    measure(either, client, 0)
    assert told(either, Kind.DOCTOR) == []
    measure(either, client, 2, "fainted")
    assert told(either, Kind.DOCTOR) == [FAINTING]


def test_a_withdrawn_symptom_stays_and_counts_again_when_it_is_repeated(database, client):
    form = forms.form_of(database, forms.invite(database, client))
    for symptoms in (["fainted"], []):
        send(database, form, profile={"symptoms": symptoms})
    assert told(database, Kind.DOCTOR) == [FAINTING, LAPSED]
    settling.settle(database, tasks(database, Kind.DOCTOR))
    send(database, form, profile={"symptoms": ["fainted"]})
    assert told(database, Kind.DOCTOR) == [FAINTING]


def test_neither_a_later_measurement_nor_a_deletion_ends_a_referral(either, client):
    first = measure(either, client, 30, "fainted")
    measure(either, client, 2)
    assert told(either, Kind.DOCTOR) == [FAINTING]
    keep_reasons(either, [row(either).client])
    binning.bin_measurement(either, first)
    assert told(either, Kind.DOCTOR) == [FAINTING, LAPSED]
    backups.back_up_if_due(either)
    erasing.erase_measurement(either, first)
    assert not tasks(either, Kind.DOCTOR)
    assert b"referral:" not in backups.last_daily(either).path.read_bytes()


def test_a_referral_of_an_older_release_gets_its_reason(database, client):
    stored = measurements.load_worksheet(database, measure(database, client, 3, "fainted"))
    measurements.save_outcome(database, stored, replace(stored.outcome, reasons={}))
    assert told(database, Kind.DOCTOR) == [NO_REASON]
    keep_reasons(database, [row(database).client])
    catch_up(database)
    assert told(database, Kind.DOCTOR) == [FAINTING]


def test_news_that_comes_while_the_coach_reads_stays_unseen(database, client):
    form = forms.form_of(database, forms.invite(database, client))
    send(database, form, profile={"smoker": True})
    shown = tasks(database, Kind.NEWS)
    send(database, form, profile={"smoker": False})
    settling.settle(database, shown)
    assert told(database, Kind.NEWS) == ["Filled in the profile"]


def test_nobody_waits_for_the_example(database, client):
    signals = prepare(recording_of(sinus(6), simulated=True))
    file_measurement(database, replace(client, id=EXAMPLE_ID), signals)
    assert (row(database).is_example, row(database).tasks) == (True, [])


def test_files_wait_until_they_are_imported_or_deleted(either, client):
    forms.invite(either, client)
    for seen in (True, False):
        uploads.add_uploads(either, client.id, [("a.txt", b"800")])
        if seen:
            settling.settle(either, row(either).tasks)
        assert [task.lines for task in row(either).tasks] == [("Files wait to be imported: a.txt",)]
        uploads.remove_uploads(either, client.id, [uploads.list_uploads(either, client.id)[0].id])
        assert [task.kind for task in row(either).tasks] == [Kind.RECORDER]


def test_a_recorder_is_out_until_the_measurement_comes(database, client, monkeypatch):
    measure(database, client, 200)
    assert [task.kind for task in row(database).tasks] == [Kind.REPORT, Kind.FOLLOW_UP]
    [running] = read_worklist(database, Strap(client.id, time.time(), running=True))
    assert [task.kind for task in running.tasks] == [Kind.RECORDER, Kind.REPORT]
    with monkeypatch.context() as past:
        then_s = time.time() - 31 * DAY_S
        past.setattr(time, "time", lambda: then_s)
        forms.invite(database, client)
    assert told(database, Kind.RECORDER) == [EXPIRED]
    settling.settle(database, tasks(database, Kind.RECORDER))
    forms.invite(database, client)
    assert tasks(database, Kind.RECORDER)
    forms.revoke(database, client.id)
    assert not tasks(database, Kind.RECORDER)
    settling.hand_out_recorder(database, row(database).client)
    measure(database, client, 400)
    assert tasks(database, Kind.RECORDER)
    measure(database, client, 1)
    assert {task.kind for task in row(database).tasks} == {Kind.REPORT}


def test_the_follow_up_is_the_practice_s_or_the_coach_s_until_the_next_measurement(
    database, client
):
    measure(database, client, 50)
    for weeks, due in ((8, False), (7, True), (0, False)):
        settling.set_follow_up_weeks(database, weeks)
        assert row(database).has(Kind.FOLLOW_UP) is due
    for days, due in ((1, False), (0, True)):
        settling.set_follow_up(database, row(database).client, date.today() + timedelta(days))
        assert row(database).has(Kind.FOLLOW_UP) is due
    measure(database, client, 1)
    assert not row(database).has(Kind.FOLLOW_UP)
    with pytest.raises(InputError, match="whole number"):
        settling.set_follow_up_weeks(database, 1.5)


@pytest.mark.parametrize(("year", "due"), [(1926, True), (3026, False)])
def test_a_mistyped_year_of_a_follow_up_is_refused_and_a_stored_one_does_no_harm(
    database, client, monkeypatch, year, due
):
    clients.add_client(database, client)
    with pytest.raises(InputError, match=f"{year} cannot be right"):
        settling.set_follow_up(database, row(database).client, date(year, 3, 2))
    monkeypatch.setattr(settling, "FIRST_DAY", date.min)
    monkeypatch.setattr(settling, "LAST_DAY", date.max)
    settling.set_follow_up(database, row(database).client, date(year, 3, 2))
    assert row(database).has(Kind.FOLLOW_UP) is due
    assert 1970 < date.fromtimestamp(row(database).follow_up_s).year < 3000


def test_the_coach_s_entries_stand_over_the_client_s_and_are_hidden_from_them(either, client):
    clients.add_client(either, client)
    shown, protocol = load_prefill(either, client.id)
    health = replace(shown.health, symptoms=("private hunch",), medication=(), smoker=True)
    save_prefill(either, client.id, "x", shown, Prefill(health, {statement_keys(protocol)[0]: 5}))
    assert row(either).tasks == []
    visitor = Visitor(create_site(either), forms.invite(either, client))
    visitor.send("", agree="on")
    assert "private hunch" not in visitor.get("/profile").text
    form = forms.waiting_form(either, client.id)
    send(either, form, profile={"symptoms": ["tired"], "smoker": False}, answers=[2] * 10)
    case = OpenMeasurement.open(either, measure(either, clients.load_client(either, client.id), 1))
    profile = case.sheet.inputs.profile
    assert (profile.symptoms, profile.medication) == (("tired", "private hunch"), ())
    assert (profile.smoker, case.sheet.inputs.answers[:2]) == (True, (5, 2))
    assert overruled(case.sheet) == {"smoker": False, "answer 1": 2}
    case.edit("x", replace(case.sheet.inputs, profile=replace(profile, symptoms=())))
    send(either, form, answers=[3] * 10)
    assert case.receive()
    assert (case.sheet.inputs.profile.symptoms, case.sheet.inputs.answers[:2]) == ((), (5, 3))


def test_two_coaches_overwrite_nothing_of_each_other(either, client):
    clients.add_client(either, client)
    shown, _ = load_prefill(either, client.id)
    for symptom, answers in (("tired", {"a": 1}), ("dizzy", {"b": 2})):
        health = replace(shown.health, symptoms=(symptom,))
        save_prefill(either, client.id, "x", shown, Prefill(health, answers))
    with pytest.raises(ConflictError):
        save_prefill(either, client.id, "x", shown, replace(shown, answers={"a": 4}))
    now, _ = load_prefill(either, client.id)
    assert (set(now.health.symptoms), now.answers) == ({"tired", "dizzy"}, {"a": 1, "b": 2})
    for text in ("one", "two"):
        save_notes(either, client.id, "", text)
    assert load_notes(either, client.id) == "one\ntwo"


@pytest.mark.parametrize(
    ("base", "mine", "theirs", "merged"),
    [
        ("a b c", "A b c", "a b C", "A b C"),
        ("a b c", "a mine c", "a theirs c", "a theirs mine c"),
        ("a b c", "a c", "a b c d", "a c d"),
        ("a b", "a b mine", "b", "b mine"),
        ("a b", "a", "a B", "a B"),
        ("called b", "called b mine", "called b called", "called b called mine"),
        ("a", "a same", "a same more", "a same more"),
    ],
)
def test_notes_merge_line_by_line(base, mine, theirs, merged):
    lines = (text.replace(" ", "\n") for text in (base, mine, theirs))
    assert merge_lines(*lines).split() == merged.split()
