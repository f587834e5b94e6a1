"""German and Finnish, whose words are the longest, fit the window and the reports' tables."""

import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QSize

from analysis.messages import Joined, message
from analysis.screening.rest import is_rest
from analysis.screening.vocabulary import labels_of, terms
from app.practice.filing import file_measurement
from app.reports.pdf.style import ruled
from app.text.language import load_language
from app.ui.report.group import GroupReportDialog
from app.ui.toolkit.fold import Fold
from tests.app.ui.clipping import clipped
from tests.app.ui.test_fit import PATIENCE_MS, lay_out

# 1366 by 768, less the title bar and the task bar.
LAPTOP = QSize(1366, 700)
REGIONS = {"de": "de_DE", "fi": "fi_FI"}


@pytest.mark.parametrize("code", REGIONS)
def test_no_view_clips_a_text_and_no_menu_repeats_a_key(
    code, monkeypatch, open_window, database, client, short_signals, qtbot
):
    def check(top):
        lay_out()
        assert (clipped(top), window.size()) == ([], LAPTOP)

    monkeypatch.setenv("RESTWELL_LANGUAGE", code)
    monkeypatch.setenv("RESTWELL_LOCALE", REGIONS[code])
    monkeypatch.setattr("app.practice.reporting.make_report", lambda _: b"")
    file_measurement(database, client, short_signals)
    window = open_window(database)
    window.resize(LAPTOP)
    check(window)
    window.show_record()
    check(window)
    window.show_client(client.id)
    page, profile = window.page, window.desk.case.sheet.inputs.profile
    fainted = replace(profile, symptoms=("Fainted",))
    window.desk.edit("Symptom", lambda a: replace(a.inputs, profile=fainted))
    page.review.show_times.click()
    for index in range(page.tabs.count()):
        page.tabs.setCurrentIndex(index)
        if page.views.currentWidget() is page.screening:
            qtbot.waitUntil(lambda: page.screening.shown is not None, timeout=PATIENCE_MS)
        if page.views.currentWidget() is page.why:  # its last text must not come amid the layout
            qtbot.waitUntil(lambda: page.why._stability is not None, timeout=PATIENCE_MS)
        for fold in page.findChildren(Fold):
            fold.toggle.setChecked(True)
        page.outdated.show()
        check(window)
    window.show_client_page()
    check(window)
    qtbot.addWidget(group := GroupReportDialog(window, window.desk))
    group.show()
    check(group)
    for menu in (window.menuBar(), *(each.menu() for each in window.menuBar().actions())):
        keys = re.findall(r"&(\w)", " ".join(each.text().lower() for each in menu.actions()))
        assert sorted(keys) == sorted(set(keys))


def test_a_table_s_heading_is_not_broken_inside_a_word():
    table = ruled([("Toiminta", "Palautuminen"), ("Työ", "2 %")], [200, 30])
    width, height = table.wrap(400, 400)
    short = ruled([("Toiminta", "Uni"), ("Työ", "2 %")], [200, 30])
    assert (round(width), height) == (230, short.wrap(400, 400)[1])


@pytest.mark.parametrize("code", [*REGIONS, "es"])
def test_the_context_that_a_hint_names_counts_as_rest(code):
    hint = load_language(code).say(message("note.pulse_unjudged", count=5))
    assert is_rest(re.search(r"[„”«](\w+)", hint)[1].lower())


@pytest.mark.parametrize("code", REGIONS)
def test_a_stored_referral_reads_as_a_fresh_one(code):
    language, symptoms = load_language(code), message("origin.symptoms")
    signs = (symptoms.filled(terms=labels_of(terms())), message("origin.fast_in_sleep"))
    for referral in (
        message("referral.fast_rate", bpm=110.0, signs=Joined(signs, ". ")),
        message("referral.irregular_rhythm", count=90, irregular_pct=3.2),
    ):
        assert language.recognise(str(referral)) == language.say(referral)
