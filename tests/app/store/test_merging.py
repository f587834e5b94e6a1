"""Two coaches in one measurement, or in one client's record."""

from dataclasses import replace

import pytest

from analysis.editing import cuts, diary, periods
from analysis.errors import InputError
from analysis.protocol.parsing import default_text
from app.practice.filing import file_measurement
from app.practice.merging import Merger
from app.practice.open_measurement import OpenMeasurement
from app.practice.reassessing import assess_sheet
from app.practice.rescoring import with_protocol
from app.store import clients, forms, history, measurements
from app.store.clients import ClientClashError
from app.store.errors import ConflictError, StoreError
from app.store.summary import summary_of
from app.store.worksheet import Worksheet, protocol_of
from tests.builders import at, hours


def stored(case):
    return measurements.load_worksheet(case.database, case.stored.id)


def colleague_of(case):
    database = case.database.acting_as("a colleague")
    return OpenMeasurement(database, stored(case), case.assessment.signals)


def write(case, **texts):
    case.edit("Write", replace(case.sheet, **texts))


def profile(**values):
    return lambda a: replace(a.inputs, profile=replace(a.inputs.profile, **values))


def answer(number, value):
    def make(a):
        answers = list(a.inputs.answers or [None] * 10)
        answers[number - 1] = value
        return replace(a.inputs, answers=tuple(answers))

    return make


def night(start, end, day=0):
    return lambda a: periods.change(a, a.days[day].night, hours(start, end))


def draw(context, start, end):
    return lambda a: periods.draw(a, context, hours(start, end))


def drinks(day, units):
    return lambda a: diary.set_event(a, a.days[day], "alcohol", units)


def cut(index, hour):
    return lambda a: cuts.move(a, index, at(hour))


def move_reading(start):
    def make(a):
        [segment] = (s for s in a.timeline.segments if s.context == "reading")
        return periods.change(a, segment, hours(start, start + 1))

    return make


def do(case, *edits):
    for edit in edits:
        case.edit("Edit", edit(case.assessment))


@pytest.fixture(scope="module")
def base(demo_signals, demo_inputs):
    sheet = Worksheet(demo_inputs, default_text())
    return after(demo_signals, sheet, draw("reading", 36, 37), profile(medication=("X 50",)))


def after(signals, sheet, *edits):
    for edit in edits:
        sheet = replace(sheet, inputs=edit(assess_sheet(signals, sheet)))
    return sheet


def content(sheet):
    inputs = sheet.inputs
    rest = replace(inputs, segments=(), dismissed=())
    return replace(sheet, inputs=rest), {*inputs.segments, *inputs.dismissed}


@pytest.mark.parametrize(
    ("mine", "theirs"),
    [
        (profile(weight_kg=71), profile(smoker=True)),
        (answer(1, 1), answer(2, None)),
        (night(26, 30), night(50, 54, day=1)),
        (night(26, 30), draw("reading", 27, 28)),
        (draw("reading", 40, 41), draw("reading", 41, 42)),
        (drinks(0, 2), drinks(1, 3)),
        (cut(0, 35), cut(1, 59)),
    ],
)
def test_different_things_merge_as_if_done_in_turn(demo_signals, base, mine, theirs):
    merger = Merger(demo_signals, None, base, after(demo_signals, base, theirs))
    merge = merger.merge(after(demo_signals, base, mine), mine_wins=True)
    assert merge.clashes == ()
    assert content(merge.sheet) == content(after(demo_signals, base, mine, theirs))


@pytest.mark.parametrize(
    ("mine", "theirs", "name"),
    [
        (profile(weight_kg=71), profile(weight_kg=72), "weight"),
        (profile(medication=("X 100",)), profile(medication=("X 200",)), "medication"),
        (answer(3, 1), answer(3, None), "answer 3"),
        (night(26, 30), night(25, 29), "sleep from Tue 3 Mar 01:00"),
        (night(26, 30), lambda a: periods.delete(a, a.days[0].night), "sleep from"),
        (move_reading(38), move_reading(40), "reading from"),
        (drinks(1, 2), drinks(1, 3), "alcohol on"),
        (cut(0, 35), cut(0, 36), "the cuts"),
        (cut(0, 39), draw("sleep", 38.5, 39.5), "sleep from"),
        (profile(resting_hr=100), profile(max_hr=110), "the heart rates"),
    ],
)
def test_a_clash_is_named_and_the_choice_decides_only_that(demo_signals, base, mine, theirs, name):
    aside = draw("chess", 42, 42.5), answer(9, None)
    merger = Merger(demo_signals, None, base, after(demo_signals, base, theirs, aside[0]))
    own = after(demo_signals, base, mine, aside[1])
    kept, given_up = (merger.merge(own, mine_wins=wins) for wins in (True, False))
    [clash] = kept.clashes
    assert clash.startswith(name)
    assert content(kept.sheet) == content(after(demo_signals, base, mine, *aside))
    assert content(given_up.sheet) == content(after(demo_signals, base, theirs, *aside))


def test_the_same_change_counts_once_and_lists_merge_by_item(demo_signals, base):
    mine = after(demo_signals, base, drinks(0, 2), profile(medication=("X 50", "Y")))
    theirs = after(demo_signals, base, drinks(0, 2), profile(medication=("Z",)))
    merge = Merger(demo_signals, None, base, theirs).merge(mine, mine_wins=True)
    assert (merge.clashes, merge.sheet.inputs.profile.medication) == ((), ("Y", "Z"))
    assert merge.sheet.inputs.segments == mine.inputs.segments


def test_an_answer_stays_with_its_statement_under_a_colleague_s_protocol(demo_signals, base):
    first = str(protocol_of(base.protocol).statements[0].text)
    theirs = with_protocol(base, base.protocol.replace(first, "Something else."))
    mine = after(demo_signals, base, answer(1, 1))
    merge = Merger(demo_signals, None, base, theirs).merge(mine, mine_wins=True)
    assert (merge.clashes, merge.sheet.protocol) == ((), theirs.protocol)
    assert (merge.sheet.inputs.answers[0], merge.sheet.unasked) == (None, {first: 1})


def test_both_edits_are_stored_with_their_result_and_undo_spares_the_colleague_s(case):
    other, start = colleague_of(case), case.sheet
    write(case, goals="mine")
    do(other, night(26, 30), answer(1, 1))
    do(case, drinks(1, 9))
    assert (case.failure, stored(case).sheet) == (None, case.sheet)
    assert case.assessment.days[0].night.period == hours(26, 30)
    assert (case.sheet.goals, case.assessment.days[1].notes.alcohol_units) == ("mine", 9)
    signals, both = case.assessment.signals, case.sheet
    assert stored(case).outcome == summary_of(assess_sheet(signals, both))
    case.undo()
    case.undo()
    assert content(stored(case).sheet) == content(
        after(signals, start, night(26, 30), answer(1, 1))
    )
    write(other, notes="theirs")
    case.redo()
    case.redo()
    assert content(stored(case).sheet) == content(replace(both, notes="theirs"))


def test_undo_leaves_what_a_colleague_has_changed_since(case):
    write(case, notes="mine")
    do(case, profile(resting_hr=100), profile(resting_hr=50))
    other = colleague_of(case)
    write(other, notes="theirs")
    do(other, profile(max_hr=110))
    case.take_theirs()
    with pytest.raises(InputError):
        case.undo()
    case.undo()
    sheet = stored(case).sheet
    assert (sheet.notes, sheet.inputs.profile.resting_hr, case.undoable) == ("theirs", None, [])


def test_a_choice_does_not_decide_a_clash_that_came_after_the_question(case):
    other = colleague_of(case)
    write(other, notes="theirs")
    write(case, notes="mine", goals="mine")
    write(other, goals="theirs")
    case.keep_mine()
    assert isinstance(case.failure, ConflictError)
    assert "clash in: the notes; the goals." in str(case.failure)
    assert stored(case).sheet.goals == "theirs"


def test_a_form_counts_once_and_corrections_of_it_stand(database, client, demo_signals):
    def send(**said):
        forms.fill_in(database, forms.form_of(database, token), "Filled in", lambda c: c | said)

    def drank(units):
        return {"2026-03-03": {"date": "2026-03-03", "alcohol": units}}

    token = forms.invite(database, client)
    case = OpenMeasurement.open(database, file_measurement(database, client, demo_signals))
    other = colleague_of(case)
    send(answers=[3] * 10, diary=drank(5), profile={"symptoms": ["cough", "fever"]})
    assert other.receive()
    do(other, answer(1, 5), profile(symptoms=("fever",)))
    send(answers=[4] * 10, diary=drank(6))
    do(case, answer(2, 1))
    inputs = stored(case).sheet.inputs
    assert (case.failure, inputs.answers[:3], inputs.profile.symptoms) == (
        None,
        (5, 1, 4),
        ("fever",),
    )
    assert [s.amount for s in inputs.segments] == [6]
    assert not case.receive()
    assert other.receive()
    assert (other.failure, stored(case).revision) == (None, case.stored.revision)
    case.undo()
    assert stored(case).sheet.inputs.answers[:3] == (5, 4, 4)


def test_one_s_own_save_whose_reply_was_lost_is_not_taken_for_a_colleague_s(case, monkeypatch):
    def lose_reply(*arguments):
        monkeypatch.setattr(measurements, "save_worksheet", save)
        save(*arguments)
        raise StoreError("lost")

    save = measurements.save_worksheet
    monkeypatch.setattr(measurements, "save_worksheet", lose_reply)
    write(case, notes="once")
    case.undo()
    assert (case.failure, stored(case).sheet.notes) == (None, "")
    log = history.changes(case.database, case.stored.client_id, case.stored.id)
    assert [change.what for change in log].count("Write") == 1


def test_a_client_s_details_merge_by_field(database, client):
    clients.add_client(database, client)
    clients.save_client(database, client.edited(phone="1", weight_kg=70))
    saved = clients.save_client(database, client.edited(email="a@example.org"))
    assert (saved.phone, saved.email, saved.revision) == ("1", "a@example.org", 2)
    with pytest.raises(ClientClashError) as raised:
        clients.save_client(database, client.edited(phone="2", weight_kg=70, group_name="G"))
    assert raised.value.theirs == {"phone": "1"}
    assert clients.load_client(database, client.id) == saved


def test_an_import_keeps_details_that_changed_while_it_was_previewed(
    database, client, short_signals
):
    clients.add_client(database, client)
    clients.save_client(database, client.edited(phone="1"))
    file_measurement(database, client.edited(height_cm=170), short_signals)
    saved = clients.load_client(database, client.id)
    assert (saved.phone, saved.height_cm) == ("1", 170)
