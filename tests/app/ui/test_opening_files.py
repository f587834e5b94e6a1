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
        path = tmp_path / ("locked.restwell-client" if key else "Łódź [1].RESTWELL-CLIENT")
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


def test_files_go_to_the_open_window_which_asks_first(
    inbox, export, database, dialogs, qtbot, tmp_path
):
    def double_click(paths, *answers):
        dialogs.extend(answers)
        assert second_start(database.path, *paths)
        qtbot.waitUntil(lambda: not (dialogs or inbox._taking), timeout=PATIENCE_MS)
        return [each.name for each in list_clients(database)]

    path, locked, said = export(), export(KEY), []
    agree = press(Qt.Key.Key_Return, said)
    assert double_click([path], press(Qt.Key.Key_Escape, said)) == []
    assert "Import Client A from Łódź [1]" in said[0]

    cipher.known.clear()
    (bad := tmp_path / "bad.restwell-client").write_text("Not an export")
    assert double_click([bad, locked], agree, enter(PASSPHRASE), agree) == ["Client A"]
    assert bad.name in said[1]
    assert double_click([path], agree) == ["Client A"]
    assert ["here already" in text for text in said] == [False, False, False, True]
    assert len(inbox._window.listed_measurements) == 1

    def meanwhile(box):
        assert second_start(database.path, beats)
        inbox._look()
        assert inbox._waiting == [beats]
        box.accept()

    rows = (f"2026-03-02T10:{s // 60:02}:{s % 60:02},{980 + s % 3 * 20}\n" for s in range(600))
    (beats := tmp_path / "beats.csv").write_text("timestamp,rr_ms\n" + "".join(rows))
    dialogs += [meanwhile, lambda dialog: (said.append(type(dialog)), dialog.reject())]
    messages.tell(inbox._window, "Files wait for any dialog, such as the lock")
    qtbot.waitUntil(lambda: not (dialogs or inbox._taking), timeout=PATIENCE_MS)
    assert said[-1] is PreviewDialog


def test_the_first_start_listens_before_it_has_a_window_and_only_for_its_practice(
    tmp_path, monkeypatch, restwell, qtbot
):
    def run_window(location, _, files):
        assert not first.passed_on(files)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("app.ui.application.run_window", run_window)
    first = Inbox(practice := tmp_path / "p.sqlite")
    assert restwell("open", "a.sdf") == (0, "", "")
    assert second_start(practice, tmp_path / "b.sdf")

    (killed := module._notes() / "restwell-0").touch()
    assert not second_start(tmp_path / "another.sqlite", tmp_path / "c.sdf")
    assert not killed.exists()
    (socket := QLocalSocket()).connectToServer(first._server.serverName())
    socket.write(b"[1]\n")
    qtbot.waitUntil(lambda: socket.bytesAvailable() > 0)
    assert socket.readAll().data() == module.REFUSED
    assert first._waiting == [tmp_path / "a.sdf", tmp_path / "b.sdf"]
    first._timer.stop()
    first._server.close()
