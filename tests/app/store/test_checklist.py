"""Settled checks, and issued reports that no longer match their measurement."""

from dataclasses import replace

import pytest
from sqlalchemy import select, update

from analysis.days.contexts import Origin, Segment
from analysis.signals import prepare
from app.practice import mending
from app.practice.filing import file_measurement
from app.practice.moving import Part
from app.practice.open_measurement import OpenMeasurement
from app.practice.reporting import CLIENT, FOLLOW_UP, SPECIALIST
from app.practice.rescoring import with_protocol
from app.practice.retiming import Retiming
from app.reports.checklist import Seriousness, checklist, open_items, with_settled
from app.store import clients, history, issued, tables
from app.store.basis import PARTS
from app.store.issued import Standing
from app.store.missing_diary import LACKS_DIARY, NO_DIARY
from app.store.summary import summary_of
from app.store.worklist import read_statuses
from tests.builders import hours, recording_of, sinus


@pytest.fixture(scope="module")
def five_hours():
    return prepare(recording_of(sinus(300)))


@pytest.fixture
def case(database, client, five_hours):
    return OpenMeasurement.open(database, file_measurement(database, client, five_hours))


def reopened(case):
    return OpenMeasurement.open(case.database, case.stored.id)


def still_open(case):
    return open_items(case.assessment, case.sheet)


def settle(case, item, settled=True):
    case.edit(*with_settled(case.sheet, item, settled))


def edit(case, **change):
    case.edit("Edit", replace(case.sheet.inputs, **change))


def edit_profile(case, **change):
    edit(case, profile=replace(case.sheet.inputs.profile, **change))


def issue(case, kind=CLIENT):
    issued.keep_report(case.database, case.stored, kind, b"%PDF")


def changed(case):
    names = issued.issued_reports(case.database, case.stored.id)[0].changed
    return {part for part, name in PARTS.items() if name in names}


def standing(case):
    (one,) = read_statuses(case.database, reopened(case).stored.client_id)
    assert one in read_statuses(case.database)
    return next(each.report for each in one.measurements if each.id == case.stored.id)


def set_columns(case, table=tables.measurements, **values):
    with case.database.writing() as connection:
        connection.execute(update(table).values(**values))


def test_a_settled_referral_still_refers_and_a_new_reason_reopens_it(case):
    edit_profile(case, symptoms=("Fainted",))
    first, *_, last = items = checklist(case.assessment)
    assert (first.seriousness, last.seriousness) == (Seriousness.HEALTH, Seriousness.BACKGROUND)
    before = summary_of(case.assessment)
    for item in items:
        settle(case, item)
    again = reopened(case)
    assert (still_open(again), again.stored.outcome, before.refer) == ([], before, True)
    log = history.changes(case.database, case.stored.client_id, case.stored.id)
    assert f"Settle: {first.text}" in [change.what for change in log]
    edit_profile(case, symptoms=("Fainted", "Chest pain"))
    assert [item.text for item in still_open(case)] == [first.text]


def test_the_lists_and_the_checklist_agree_on_a_missing_diary(case, short_signals, client):
    def lacks(case):
        with case.database.reading() as connection:
            query = select(LACKS_DIARY).where(tables.measurements.c.id == case.stored.id)
            listed = connection.scalar(query)
        assert listed == (NO_DIARY in [item.key for item in still_open(case)])
        return listed

    assert lacks(case)
    for context, origin, expected in (
        ("bad signal", Origin.MANUAL, True),
        ("sleep", Origin.MANUAL, True),
        ("sleep", Origin.DIARY, False),
        ("work", Origin.MANUAL, False),
    ):
        edit(case, segments=(Segment(context, hours(10, 12), origin),))
        assert lacks(case) == expected
        case.undo()
    settle(case, next(item for item in still_open(case) if item.key == NO_DIARY))
    assert not lacks(case)
    brief = file_measurement(case.database, client, short_signals)
    assert not lacks(OpenMeasurement.open(case.database, brief))


def test_two_coaches_settle_and_reopen_without_a_clash(case):
    one, two, three, *_ = checklist(case.assessment)
    settle(case, one)
    other = reopened(case)
    settle(other, one, False)
    settle(other, two)
    settle(case, three)
    assert (case.failure, reopened(case).sheet.settled) == (None, {two.key, three.key})
    case.undo()
    assert reopened(case).sheet.settled == {two.key}


def test_each_edit_outdates_a_report_until_it_is_undone(case):
    edit(case, segments=(Segment("alcohol", hours(12, 12), Origin.MANUAL, 2),))
    set_columns(case, fingerprints=None)  # as an upgrade leaves it
    assert standing(case) is None
    issue(case)
    case = reopened(case)
    case.edit("Notes", replace(case.sheet, notes="private"))
    settle(case, checklist(case.assessment)[0])
    assert (changed(case), standing(case)) == (set(), Standing.CURRENT)
    sheet = case.sheet
    for part, make in (
        ("timeline", lambda: edit(case, segments=())),
        ("answers", lambda: edit(case, answers=(3,) * 10)),
        ("profile", lambda: edit_profile(case, smoker=False)),
        ("words", lambda: case.edit("Goals", replace(sheet, goals="Walk"))),
        ("protocol", lambda: case.edit("Rescore", with_protocol(sheet, sheet.protocol + "\n#"))),
    ):
        make()
        assert (changed(case) - {"result"}, standing(case)) == ({part}, Standing.OUTDATED)
        case.undo()
        assert standing(case) is Standing.CURRENT


def test_mends_and_changes_from_outside_outdate_a_report(case, client):
    database, namesake = case.database, replace(client, id="namesake")
    clients.add_client(database, namesake)
    later = Retiming(case.recording.clock, case.recording.clock, 60)
    for part, make in (
        ("client", lambda _: clients.save_client(database, client.edited(birth_year=1960))),
        ("client", lambda case: mending.move(case, mending.origins_of(case), namesake, set(Part))),
        ("recording", lambda case: mending.change_times(case, later)),
        ("result", lambda case: set_columns(case, refer=True)),
    ):
        issue(case := reopened(case))
        assert standing(case) is Standing.CURRENT
        make(case)
        assert (part in changed(case), standing(case)) == (True, Standing.OUTDATED)


def test_a_report_that_missed_a_colleague_s_changes_is_outdated_at_once(case):
    edit(other := reopened(case), answers=(3,) * 10)
    mending.change_times(other, Retiming(case.recording.clock, case.recording.clock, 60))
    issue(case)
    assert changed(case) == {"answers", "recording"}


def test_each_kind_rests_on_what_it_shows(case, client):
    def file_at(hour):
        file_measurement(case.database, client, prepare(recording_of(sinus(10), hour)))

    issue(case, FOLLOW_UP)
    file_at(100)
    assert (changed(case), standing(case)) == (set(), None)
    file_at(-100)
    assert "others" in changed(case)
    issue(case)
    issue(case, SPECIALIST)
    case.edit("Comment", replace(case.sheet, comment="Well done"))
    assert (changed(case), standing(case)) == (set(), Standing.OUTDATED)
    set_columns(case, tables.issued_reports, basis=None)
    assert standing(case) is Standing.UNKNOWN
