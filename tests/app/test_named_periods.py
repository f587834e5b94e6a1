"""Names of periods through edits and reports, and a calendar's events on the timeline."""

import json
from dataclasses import replace
from datetime import datetime

import pytest

from analysis.assessment import Inputs
from analysis.clock import Period
from analysis.days.contexts import Origin, Segment
from analysis.editing import diary, periods
from analysis.editing.appointments import Appointment, Note, contexts_for, doubt_of, place
from analysis.errors import InputError
from analysis.pipeline import assess
from analysis.protocol.parsing import default_text
from app.practice.calendars import with_calendars
from app.practice.filing import file_measurement
from app.practice.merging import Merger
from app.practice.retiming import retimed_sheet, retiming_to
from app.reports.hand_edits import hand_edits, named_periods
from app.store import binning, erasing, transfer, unbinning
from app.store.digests import digest
from app.store.measurements import load_worksheet
from app.store.missing_diary import lacks_diary
from app.store.worksheet import Worksheet, fingerprints
from devices.files.source import in_memory
from tests.builders import at, hours, sinus
from tests.calendars import calendar, event


def edited(assessment, inputs):
    return assess(assessment.signals, inputs, assessment.protocol, trial=True)


def named(assessment):
    return [(s.context, s.period, s.name) for s in assessment.timeline.segments if s.name]


def first(assessment, context):
    return next(s for s in assessment.timeline.segments if s.context == context)


def placed(assessment, *events):
    chosen = {Appointment(period, title): context for title, period, context in events}
    placing = place(assessment, chosen)
    return edited(assessment, placing.inputs), {a.title: n for a, n in placing.notes.items()}


@pytest.fixture(scope="module")
def bare(demo):
    return edited(demo, replace(demo.inputs, segments=()))


@pytest.fixture(scope="module")
def office(demo):
    return edited(demo, periods.rename(demo, first(demo, "work"), "Office"))


def test_a_name_survives_edits(office):
    now = edited(office, periods.split(office, first(office, "work"), at(36)))
    now = edited(now, periods.rename(now, first(now, "work"), "Calls"))
    assert [name for *_, name in named(now)] == ["Calls", "Office"]
    waking = diary.waking_hours(now)[1]
    for period in (hours(33, 39), hours(41, 42)):
        now = edited(now, diary.set_periods(now, waking, "work", [period]))
        assert named(now) == [("work", period, "Calls + Office")]
    assert "Work “Calls + Office” set to" in " ".join(hand_edits(now))
    with pytest.raises(InputError, match="80 characters"):
        periods.rename(now, first(now, "work"), "x" * 81)


def test_a_night_and_a_drink_keep_their_names(demo):
    now = edited(demo, periods.rename(demo, demo.days[0].night, "Hotel"))
    now = edited(now, diary.set_night(now, now.days[0], hours(24, 30)))
    now = edited(now, diary.set_event(now, now.days[1], "alcohol", 2, "Wine"))
    now = edited(now, diary.set_event(now, now.days[1], "alcohol", 3))
    assert [line.partition(": ")[2] for line in named_periods(now)] == [
        "Sleep “Hotel”",
        "Alcohol “Wine”",
    ]


def test_naming_a_period_hides_none_that_it_overlaps(demo):
    inner = Segment("work", hours(34, 35), Origin.DIARY)
    now = edited(demo, periods.added(demo.inputs, inner))
    now = edited(now, periods.rename(now, inner, "Call"))
    assert first(now, "work") == first(demo, "work")
    assert named(now) == [("work", inner.period, "Call")]


@pytest.mark.parametrize("mine_wins", [True, False])
@pytest.mark.parametrize("base", ["demo", "office"])
def test_one_coach_names_what_the_other_moves(request, base, mine_wins):
    base = request.getfixturevalue(base)
    work = first(base, "work")
    start, moved, mine, theirs = (
        Worksheet(inputs, default_text())
        for inputs in (
            base.inputs,
            periods.change(base, work, hours(33, 39)),
            *(periods.rename(base, work, name) for name in ("Mine", "Theirs")),
        )
    )
    merge = Merger(base.signals, None, start, moved).merge(mine, mine_wins=mine_wins)
    assert merge.clashes == ()
    assert named(edited(base, merge.sheet.inputs)) == [("work", hours(33, 39), "Mine")]
    assert Merger(base.signals, None, start, theirs).merge(mine, mine_wins=mine_wins).clashes


def test_a_name_is_kept_through_retiming_the_bin_and_an_export(
    database, client, short_signals, tmp_path
):
    recording = short_signals.recording
    inputs = Inputs(segments=(Segment("work", recording.span, Origin.DIARY, name="Ω =1+1"),))
    key = file_measurement(database, client, short_signals, inputs)
    binning.bin_measurement(database, key)
    unbinning.bring_back(database, binning.list_bin(database)[0].id)
    transfer.export_client(database, client.id, tmp_path / "export")
    erasing.erase_client(database, client.id)
    transfer.import_client(database, tmp_path / "export")
    sheet = load_worksheet(database, key).sheet
    later = retiming_to(recording, datetime(2026, 4, 1, 9), recording.clock)
    assert [s.name for s in retimed_sheet(sheet, later).inputs.segments] == ["Ω =1+1"]


def test_only_a_name_changes_the_digest_of_a_period(demo):
    def timeline(name):
        segments = (Segment("work", Period(0, 60), Origin.DIARY, name=name),)
        return fingerprints(Worksheet(replace(demo.inputs, segments=segments), ""))["timeline"]

    row = dict.fromkeys(("position", "amount", "severity"))
    row |= {"kind": "diary", "context": "work", "start_s": 0, "end_s": 60}
    assert timeline("") == digest([digest(row)], None) != timeline("Office")


def test_a_broken_night_has_the_names_of_its_parts(bare):
    parts = (hours(23, 26), "Sofa"), (hours(26.5, 30), "Bed")
    stated = (Segment("sleep", period, Origin.DIARY, name=name) for period, name in parts)
    assert edited(bare, periods.added(bare.inputs, *stated)).days[0].night.name == "Sofa + Bed"


def test_overlapping_events_share_their_names(demo):
    now, _ = placed(demo, ("Course", hours(33, 36), "work"), ("Call", hours(34, 35), "calendar"))
    assert named(now) == [
        ("calendar", hours(33, 34), "Course"),
        ("calendar", hours(34, 35), "Call + Course"),
        ("calendar", hours(35, 36), "Course"),
    ]
    assert first(now, "work") == first(demo, "work")
    assert doubt_of(now, Appointment(hours(34, 35), "Call")) is Note.KNOWN


def test_an_event_hides_no_night_and_no_workout(bare):
    run, night = first(bare, "exercise").period, bare.days[0].night
    gym = Period(run.middle_s, run.end_s + 1800)
    now, notes = placed(bare, ("Gym", gym, "exercise"), ("Party", hours(21, 26), "leisure"))
    assert named(now) == [
        ("exercise", Period(run.start_s, gym.end_s), "Gym"),
        ("leisure", Period(at(21), night.period.start_s), "Party"),
    ]
    assert notes == {"Gym": [Note.WIDENED], "Party": [Note.PARTLY_ASLEEP]}
    assert now.days[0].night == night
    assert not {"sleep", "alcohol", "bad signal"} & set(contexts_for(bare))


def test_a_deleted_event_can_be_kept_again(demo):
    call = "Call", hours(34, 35), "calendar"
    now, _ = placed(demo, call)
    now, _ = placed(edited(now, periods.delete(now, first(now, "calendar"))), call)
    assert named(now) == [("calendar", hours(34, 35), "Call")]


def test_unasked_a_calendar_changes_no_score_and_is_no_diary(bare):
    titles = ["Sleep", "Alcohol", "Exercise", *(f"Call {n}" for n in range(17))]
    events = [
        event(title, f"030{3 + n // 10}T{9 + n % 10:02}00", None, "DURATION:PT1H")
        for n, title in enumerate(titles)
    ]
    data = calendar(*events, event("Backup", "0303T0200", "0303T0300"))
    now, warnings = with_calendars(bare, in_memory([("c.ics", data)]), {})
    assert [(context, name) for context, _, name in named(now)] == [("calendar", t) for t in titles]
    assert [day.variables for day in now.days] == [day.variables for day in bare.days]
    assert warnings == [
        "The calendar's event at Tue 3 Mar 02:00 is left out. It lies within sleep."
    ]
    assert lacks_diary(now.inputs, now.span)


def test_the_command_line_takes_a_calendar(restwell, tmp_path):
    (beats := tmp_path / "rr.txt").write_text("\n".join(f"{rr:.0f}" for rr in sinus(40)))
    data = calendar(event("Call", "0302T0810Z", "0302T0830Z"), event("Off", "20260302"))
    (path := tmp_path / "week.ics").write_bytes(data)
    when = "--start", "2026-03-02T09:00", "--timezone", "Europe/Berlin"
    status, out, err = restwell("analyse", beats, *when, "--diary", path, "--json", "-")
    [period] = (each for each in json.loads(out)["contexts"] if "name" in each)
    assert (status, period["name"], period["start"]) == (0, "Call", "2026-03-02T09:10:00+01:00")
    assert "1 all-day event" in err
