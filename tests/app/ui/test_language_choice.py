"""Choosing languages in the window, and correcting one."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QFileDialog, QLabel, QMenu

from app.store import forms
from app.store.clients import Client, add_client, load_client
from app.system import preferences
from app.text.language import current, load_language, speaking
from app.ui.dialogs.client import ClientDialog
from app.ui.links.invite import InviteDialog
from app.ui.links.typing_here import TypingHere
from app.ui.lock.screen import ScreenLock
from app.ui.main_window import MainWindow
from app.ui.protocol import terms
from tests.app.test_language_choice import SWEDISH, po, put, said
from tests.app.ui.hand import click


@pytest.fixture(autouse=True)
def swedish(own_data_folder):
    put("sv", po("sv", SWEDISH | {"form.profile": "Om dig", "Restart now": "Starta om"}))


def choose(window, title):
    (menu,) = (each for each in window.findChildren(QMenu) if each.title() == "Language")
    menu.popup(window.pos())
    assert any("no native clinician" in action.text() for action in menu.actions())
    (action,) = (each for each in menu.actions() if each.text() == title)
    click(menu, menu.actionGeometry(action).center())


def press(text):
    return lambda box: click(next(each for each in box.buttons() if text in each.text()))


def test_the_menu_offers_a_restart_that_closing_can_refuse(
    open_window, database, dialogs, monkeypatch
):
    started = []
    window = open_window(database)
    monkeypatch.setattr("atexit.register", lambda *call, env: started.append(env))
    dialogs.append(press("Cancel"))
    choose(window, "Svenska")
    assert (preferences.read("language"), current().code, window.isVisible()) == ("sv", "en", True)
    with monkeypatch.context() as busy:
        busy.setattr(window.record, "may_close", lambda: False)
        dialogs.append(press("Starta om"))
        choose(window, "Svenska")
    assert (started, window.isVisible()) == ([], True)
    dialogs.append(press("Starta om"))
    choose(window, "Svenska")
    assert [each["RESTWELL_DATABASE"] for each in started] == [str(database.path)]
    assert not window.isVisible()


def test_a_language_is_added_by_editing_a_file(
    open_window, database, dialogs, tmp_path, monkeypatch
):
    path = tmp_path / "nb.po"
    for name in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))

    def edit(dialog):
        dialog.language.lineEdit().selectAll()
        QTest.keyClicks(dialog.language, "nb")
        click(dialog.save)
        blank = 'msgid "Page {page}"\nmsgstr ""'
        text = path.read_text("utf-8").replace(blank, blank[:-1] + 'Side {page}"')
        path.write_text(text, "utf-8")
        click(dialog.load)
        assert "of your own" in dialog.said.text()
        dialog.reject()

    dialogs.append(edit)
    choose(open_window(database), "Correct or add a language…")
    assert said("nb", "report.page") == "Side 1"


@pytest.mark.usefixtures("patient_search")
def test_a_client_s_language_is_chosen_and_they_type_in_it(qtbot, database):
    kept = []
    qtbot.addWidget(details := ClientDialog(None, Client("Client 12"), kept.append))
    QTest.keyClicks(details.fields.editors["language"], "Sv")
    click(details.ok)
    assert kept[0].language == "sv"

    client, window = add_client(database, Client("Client 13")), MainWindow(database)
    qtbot.addWidget(window)
    qtbot.addWidget(invite := InviteDialog(window, database, client, None))
    QTest.keyClicks(invite.language, "Sv")
    click(invite.ok)
    client = load_client(database, client.id)
    form = forms.ensure_form(database, client)
    screen = TypingHere(window, database, client, form, window.findChild(ScreenLock))
    screen.begin()
    assert "Jag samtycker." in [each.text() for each in screen.findChildren(QLabel)]
    QTest.keyClick(screen.page.findChild(QCheckBox), Qt.Key.Key_Space)
    click(screen.buttons["continue"])
    assert (screen.buttons["profile"].text(), current().code) == ("Om dig", "en")
    screen._end()


def test_the_editor_keeps_the_english_of_what_was_only_shown_translated():
    put("sv", po("sv", {"Rest.": "Vila."}))
    with speaking(load_language("sv")):
        stored = terms.stored_text("Rest.", "Walk.")
    assert [stored(text) for text in ("Vila.", "Promenera.")] == ["Rest.", "Promenera."]
