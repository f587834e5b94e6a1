"""The window in the United States, and the choice of a region."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from app.intake.questions import diary_fields
from app.intake.steps import Step
from app.store.clients import Client
from app.text import region, typed
from app.text.wording import default_wording
from app.ui.dialogs.client import ClientDialog
from app.ui.dialogs.form import FormDialog
from app.ui.dialogs.region import RegionDialog
from app.ui.links.step_page import StepPage
from tests.app.test_region import plain
from tests.app.ui.hand import click, turn_to, type_in_cell
from tests.builders import at


@pytest.fixture(autouse=True)
def in_the_united_states(monkeypatch):
    monkeypatch.setenv(region.VARIABLE, "en_US")


def retype(line, text):
    line.selectAll()
    QTest.keyClicks(line, text)


def test_times_and_the_diary_are_typed_on_a_12_hour_clock(window):
    click(window.page.review.show_times)
    times = window.page.review.times.table
    type_in_cell(times, 1, 1, "3/3/2026 12:10 am")
    assert window.desk.case.shown.days[0].night.period.start_s == at(24) + 600
    assert plain(times.cell(1, 1).text()) == "Mar 3, 2026, 12:10 AM"
    type_in_cell(times, 1, 1, "11:20")
    assert plain(times.cell(1, 1).text()) == "Mar 2, 2026, 11:20 PM"

    turn_to(window, "Questionnaire")
    diary = window.page.questionnaire.diary
    type_in_cell(diary, 1, 4, "6-7")
    assert "could be 6:00 AM or 6:00 PM" in plain(window.statusBar().refusal.text())
    type_in_cell(diary, 1, 4, "6-7pm")
    assert plain(diary.cell(1, 4).text()) == "6p–7p"


def test_a_height_that_is_left_alone_does_not_drift(qtbot):
    kept, client = [], Client("Client 12", height_cm=178.6, weight_kg=70.04)
    qtbot.addWidget(dialog := ClientDialog(None, client, kept.append))
    dialog.show()
    height, weight = (dialog.fields.editors[name] for name in ("height_cm", "weight_kg"))
    assert (height.text(), dialog.form.labelForField(weight).text()) == ("5 ft 10 in", "Weight, lb")
    retype(weight, "150")
    assert weight.findChild(QLabel).text() == "= 68 kg"
    click(dialog.ok)
    assert (kept[0].height_cm, kept[0].weight_kg) == (178.6, 68)


def test_a_typed_date_is_said_back_in_words(qtbot):
    qtbot.addWidget(dialog := FormDialog(None, "", ""))
    retype(line := dialog.add_date("Day", date(2026, 1, 1)), "3/4/2026")
    assert line.findChild(QLabel).text() == "Wed, Mar 4, 2026"


def test_a_client_at_the_coachs_computer_must_say_am_or_pm(qtbot):
    saved, words = {}, default_wording()
    step = Step(("", "", ""), diary_fields(words), saved.update)
    qtbot.addWidget(page := StepPage(replace(step, given={"wake": "07:00"}), words))
    assert plain(page.inputs["wake"].text()) == "7:00 AM"
    retype(page.inputs["bed"], "10:30")
    assert not page.save()
    QTest.keyClicks(page.inputs["bed"], " pm")
    assert page.save()
    assert (saved["bed"], saved["wake"]) == ("22:30", "07:00")


@pytest.mark.usefixtures("patient_search")
def test_a_chosen_region_holds_from_the_next_start(qtbot, monkeypatch, request):
    request.addfinalizer(region._chosen.cache_clear)
    monkeypatch.delenv(region.VARIABLE)
    monkeypatch.setenv("LC_ALL", "en_US.UTF-8")
    region._chosen.cache_clear()
    assert typed.day_text(typed.EXAMPLE) == "3/24/2026"
    qtbot.addWidget(dialog := RegionDialog(None))
    dialog.show()
    QTest.keyClicks(dialog.choice, "Germany")
    assert dialog.samples[2].text() == "1.234,5"
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    assert typed.day_text(typed.EXAMPLE) == "3/24/2026"
    region._chosen.cache_clear()
    assert typed.day_text(typed.EXAMPLE) == "24.03.2026"
