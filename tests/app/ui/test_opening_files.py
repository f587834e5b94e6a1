"""`restwell open`: a client's export, by a double-click."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtNetwork import QLocalSocket
from PySide6.QtTest import QTest

from app.practice.filing import file_measurement
from app.store import transfer
from app.store.clients import list_clients
from app.store.opening import open_database
from app.ui.actions import inbox as module
from app.ui.actions.inbox import Inbox
from app.ui.dialogs.preview import PreviewDialog
from app.ui.toolkit import messages
from devices import cipher
from tests.app.ui.test_lock import KEY, PASSPHRASE, enter

PATIENCE_MS = 30_000


@pytest.fixture
def export(tmp_path, client, short_signals):
    def make(key=None):
        path = tmp_path / "Łódź [1].RESTWELL-CLIENT"
        transfer.export_client(other, client.id, path, key)
        return path

    file_measurement(other := open_database(tmp_path / "other.sqlite"), client, short_signals)
    yield make
    other.close()


@pytest.fixture
def inbox(open_window, database, monkeypatch):
    monkeypatch.setattr(module, "LOOK_MS", 10)
    (made := Inbox(database.path)).deliver_to(open_window(database))
    yield made
    made._timer.stop()
    made._server.close()


def second_start(location, *paths):
    return module._taken_elsewhere(module.short_name(location), paths)


def press(key, said):
    return lambda box: (said.append(box.text()), QTest.keyClick(box, key))


def test_an_export_goes_to_the_open_window_which_asks_first(
    inbox, export, database, dialogs, qtbot
):
    path, said = export(), []
    for key, names in ((Qt.Key.Key_Escape, []), *[(Qt.Key.Key_Return, ["Client A"])] * 2):
        dialogs.append(press(key, said))
        assert second_start(database.path, path)
        qtbot.waitUntil(lambda: not (dialogs or inbox._taking), timeout=PATIENCE_MS)
        assert [each.name for each in list_clients(database)] == names
    assert "Import Client A from Łódź [1]" in said[0]
    assert ["here already" in text for text in said] == [False, False, True]
    assert len(inbox._window.listed_measurements) == 1


def test_a_passphrase_is_asked_for_and_a_bad_file_does_not_stop_the_next(
    open_window, export, database, dialogs, tmp_path
):
    path, said = export(KEY), []
    cipher.known.clear()
    (bad := tmp_path / "bad.restwell-client").write_text("Not an export")
    dialogs += [press(Qt.Key.Key_Return, said), enter(PASSPHRASE), press(Qt.Key.Key_Return, said)]
    open_window(database).take_files([bad, path])
    assert "bad.restwell-client" in said[0]
    assert [each.name for each in list_clients(database)] == ["Client A"]


def test_a_recording_waits_for_a_dialog_and_then_gets_the_usual_import(
    inbox, database, dialogs, qtbot, tmp_path
):
    def meanwhile(box):
        assert second_start(database.path, beats)
        inbox._look()
        assert inbox._waiting == [beats]
        box.accept()

    (beats := tmp_path / "beats.csv").write_text(
        "timestamp,rr_ms\n"
        + "".join(
            f"2026-03-02T10:{s // 60:02}:{s % 60:02},{980 + s % 3 * 20}\n" for s in range(600)
        )
    )
    shown = []
    dialogs += [meanwhile, lambda dialog: (shown.append(type(dialog)), dialog.reject())]
    messages.tell(inbox._window, "Any dialog, such as the lock")
    qtbot.waitUntil(lambda: not (dialogs or inbox._taking), timeout=PATIENCE_MS)
    assert shown == [PreviewDialog]


def test_another_practice_a_killed_window_and_nonsense_take_nothing(inbox, tmp_path, qtbot):
    (killed := module._notes() / "restwell-0").touch()
    assert not second_start(tmp_path / "another.sqlite", tmp_path / "a.sdf")
    assert not killed.exists()
    (socket := QLocalSocket()).connectToServer(inbox._server.serverName())
    socket.write(b"[1]\n")
    qtbot.waitUntil(lambda: socket.bytesAvailable() > 0)
    assert (socket.readAll().data(), inbox._waiting) == (module.REFUSED, [])


def test_the_first_start_keeps_its_files_and_listens_before_it_has_a_window(
    tmp_path, monkeypatch, restwell
):
    def run_window(location, _, files):
        assert not first.passed_on(files)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("app.ui.application.run_window", run_window)
    first = Inbox(practice := tmp_path / "p.sqlite")
    assert restwell("open", "a.sdf") == (0, "", "")
    assert second_start(practice, tmp_path / "b.sdf")
    assert first._waiting == [tmp_path / "a.sdf", tmp_path / "b.sdf"]
    first._timer.stop()
    first._server.close()
