"""The window shows the guards and the referral, and lets the coach correct what led to them."""

from contextlib import closing
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from analysis.editing import diary
from analysis.protocol.parsing import default_text
from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.store import settings
from app.store.opening import open_database
from app.store.revised import untold_results
from app.store.staleness import stale_measurements
from app.ui.actions.practice import PracticeActions
from tests import released
from tests.app.ui.hand import click, turn_to, type_in_cell
from tests.builders import hours

PATIENCE_MS = 60_000


def listed(window):
    return window.clients.model.index(0).data()


def test_why_shows_the_matrix_s_answer_the_guard_and_the_weights(window):
    window.desk.edit("Night", lambda a: diary.set_night(a, a.days[2], hours(74.5, 77)))
    turn_to(window, "Why")
    guards, assessment = window.page.why.guards, window.desk.case.assessment
    assert window.page.panel.verdict.text().startswith("Yellow: ")
    assert "Good recovery" not in window.page.panel.verdict.text()
    assert "own answer: green, state 1" in guards.steps.text()
    assert "“The middle day”" in guards.steps.text()
    reliabilities = [day.score.reliability.score for day in assessment.days]
    shown = [int(guards.weights.cell(row, 4).text().split()[0]) for row in range(3)]
    assert shown == [round(100 * each / sum(reliabilities)) for each in reliabilities]
    assert guards.weights.cell(2, 2).text() == "Yellow: Short night"


def test_a_referral_shows_above_the_tabs_and_in_the_list_until_it_is_corrected(window):
    turn_to(window, "Questionnaire")
    page, health = window.page, window.page.questionnaire.health
    assert not page.banner.isVisible()
    QTest.keyClicks(health.lists["symptoms"], "No chest pain. Father fainted")
    QTest.keyClick(health.lists["symptoms"], Qt.Key.Key_Return)
    assert [(tick.text()[:5], tick.isChecked()) for tick in health.ticks] == [
        ("Chest", False),
        ("Faint", True),
    ]
    assert page.banner.isVisible()
    assert page.banner.geometry().bottom() < page.tabs.geometry().top()
    assert "fainting" in page.referral.text()
    assert "Refer to a doctor" in listed(window)
    health.ticks[1].click()
    assert (page.banner.isVisible(), "Refer" in listed(window)) == (False, False)
    assert health.lists["symptoms"].text() == "No chest pain. Father fainted"
    health.ticks[0].click()
    assert "chest pain" in page.referral.text()
    stored = OpenMeasurement.open(
        window.desk.database, window.desk.case.stored.id
    ).sheet.inputs.profile
    assert stored == window.desk.case.sheet.inputs.profile


def test_illness_is_typed_as_a_word(window):
    turn_to(window, "Questionnaire")
    table = window.page.questionnaire.diary
    type_in_cell(table, 0, 7, "sev")
    assert (table.cell(0, 7).text(), window.desk.case.assessment.days[0].notes.illness_points) == (
        "severe",
        80,
    )
    type_in_cell(table, 0, 7, "flu")
    assert "mild, moderate or severe" in window.statusBar().refusal.text()


def test_a_corrected_birth_year_reaches_the_other_measurements_and_survives_undo(
    window, database, client, short_signals, dialogs
):
    other = file_measurement(database, client, short_signals)
    window.desk.edit("Notes", lambda _: replace(window.desk.case.sheet, notes="x"))

    def correct(dialog):
        dialog.fields.editors["birth_year"].setText("1960")
        dialog.ok.click()

    dialogs.append(correct)
    click(window.header.details)
    assert stale_measurements(database) == []
    window.desk.undo()
    for assessment in (
        window.desk.case.assessment,
        OpenMeasurement.open(database, other).assessment,
    ):
        assert assessment.person.age == 66


def test_an_answer_is_not_carried_over_to_another_statement(window, database):
    before = window.desk.case.sheet.inputs.answers
    calm = default_text().replace("I feel stressed.", "I feel calm.")
    settings.write_settings(database, {settings.PROTOCOL: calm})
    PracticeActions(window).rescore()
    turn_to(window, "Questionnaire")
    assert window.desk.case.sheet.inputs.answers == (*before[:4], None, *before[5:])
    assert f"“I feel stressed.”: {before[4]} of 5" in window.page.questionnaire.unasked.text()


def test_an_upgrade_s_changes_come_up_by_themselves_and_only_once(
    open_window, qtbot, dialogs, tmp_path
):
    with closing(open_database(released.unpacked("practice.sqlite", tmp_path))) as database:
        window = open_window(database)
        bar = window.notices.revised
        qtbot.waitUntil(lambda: "referral: 2." in bar.text.text(), timeout=PATIENCE_MS)
        window.show_client("short")
        assert "was green, and is now yellow. A night of under 5.5" in bar.text.text()
        click(bar.got_it)

        def read(dialog):
            assert "Example Borrowed" in dialog.listing.toPlainText()
            assert "Short night" not in dialog.listing.toPlainText()
            dialog.ok.click()

        dialogs.append(read)
        click(bar.show_all)
        assert (bar.isVisible(), untold_results(database)) == (False, [])
