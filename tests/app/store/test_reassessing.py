"""Stored results follow the client's record, their earlier measurements and their forms."""

from dataclasses import replace

import pytest

from analysis.assessment import Inputs
from analysis.clock import DAY_S
from analysis.person.profile import Profile
from analysis.signals import prepare
from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.practice.reassessing import catch_up
from app.practice.reporting import CLIENT, SPECIALIST, make_report, order
from app.store import clients, erasing, forms
from app.store.clients import Referral
from app.store.measurements import list_measurements, load_worksheet, save_outcome
from app.store.staleness import stale_measurements
from tests.builders import pdf_pages


@pytest.fixture(scope="module")
def month_before(demo_signals):
    """The first simulated night, 30 days earlier and with a resting rate 3 bpm lower."""
    recording, count = demo_signals.recording, 65_000
    start_s = recording.start_s - 30 * DAY_S
    slower = replace(
        recording,
        start_s=start_s,
        times_s=start_s + 1.06 * (recording.times_s[:count] - recording.start_s),
        rr_ms=1.06 * recording.rr_ms[:count],
        after_gap=recording.after_gap[:count],
        motion=None,
    )
    return prepare(slower)


def listed_rate(database):
    return list_measurements(database)[-1].outcome.resting_hr


def test_a_borrowed_rate_names_its_source_and_goes_with_it(database, client, case, month_before):
    own = case.assessment.person.resting_hr
    earlier = file_measurement(database, client, month_before)
    borrowing = OpenMeasurement.open(database, case.stored.id)
    assert listed_rate(database) == borrowing.assessment.person.resting_hr == month_before.lowest_hr
    assert own - month_before.lowest_hr == pytest.approx(3, abs=1)
    for kind in (CLIENT, SPECIALIST):
        assert "measurement of 31 Jan 2026" in " ".join(
            pdf_pages(make_report(order(borrowing, kind)))
        )
    borrowing.edit("Notes", replace(borrowing.sheet, notes="saved while it borrows"))
    erasing.erase_measurement(database, earlier)
    catch_up(database)
    assert (
        listed_rate(database)
        == OpenMeasurement.open(database, case.stored.id).assessment.person.resting_hr
        == own
    )
    borrowing.follow_record()
    borrowing.undo()
    assert borrowing.assessment.person.resting_hr == own


def test_a_rate_that_the_coach_overrides_is_no_longer_lent(database, client, case, month_before):
    earlier = OpenMeasurement.open(database, file_measurement(database, client, month_before))
    earlier.edit(
        "Rate",
        replace(earlier.sheet.inputs, profile=replace(earlier.sheet.inputs.profile, resting_hr=60)),
    )
    assert stale_measurements(database) == [case.stored.id]
    catch_up(database)
    assert listed_rate(database) == case.assessment.person.resting_hr


def test_a_corrected_birth_year_and_sex_reach_every_measurement(
    database, client, case, month_before
):
    file_measurement(database, client, month_before)
    clients.save_client(database, replace(client, birth_year=1960, sex="male", weight_kg=99))
    assert len(stale_measurements(database)) == 2
    for entry in list_measurements(database):
        profile = OpenMeasurement.open(database, entry.id).assessment.person.profile
        assert (profile.age, profile.sex, profile.weight_kg) == (66, "male", None)
    assert stale_measurements(database) == []


def test_a_change_during_a_reassessment_is_not_forgotten(database, client, case):
    read = load_worksheet(database, case.stored.id)
    clients.save_client(database, replace(client, sex="male"))
    save_outcome(database, read, read.outcome)
    assert stale_measurements(database) == [case.stored.id]


def referral(database):
    return clients.list_clients(database)[0].referral


def test_a_sent_symptom_flags_the_client_before_and_after_the_recording(
    database, client, short_signals
):
    form = forms.form_of(database, forms.invite(database, client))
    for symptom, flag in (("no chest pain", None), ("fainted", Referral.CURRENT)):
        forms.fill_in(
            database, form, "Profile", lambda _, s=symptom: {"profile": {"symptoms": [s]}}
        )
        assert referral(database) is flag
    file_measurement(database, client, short_signals)
    assert referral(database) is Referral.CURRENT


def test_a_symptom_sent_to_a_closed_measurement_flags_the_client(database, client, case):
    form = forms.form_of(database, forms.invite(database, client, case.stored.id))
    forms.fill_in(database, form, "Profile", lambda _: {"profile": {"symptoms": ["chest pain"]}})
    catch_up(database)
    assert referral(database) is Referral.CURRENT


def test_a_later_measurement_does_not_hide_a_referral(
    database, client, short_signals, demo_signals
):
    file_measurement(database, client, short_signals, Inputs(Profile(symptoms=("fainted",))))
    file_measurement(database, client, demo_signals)
    assert referral(database) is Referral.EARLIER
