import pytest
from PySide6.QtWidgets import QFileDialog

from app.practice.filing import file_measurement
from app.store import backups, transfer
from app.store.errors import LostError
from app.ui.actions.practice import PracticeActions
from app.ui.application import _window_on
from tests.app.store.test_safety import flip_a_beat, wipe_table
from tests.app.ui.hand import click

PATIENCE_MS = 30_000


def test_the_window_backs_up_and_tells_of_a_missing_disk(window, dialogs, qtbot, tmp_path):
    def choose(dialog):
        dialog.folder.setText(str(disk))
        click(dialog.ok)

    daily = window.daily_backup
    (disk := tmp_path / "disk").mkdir()
    dialogs.append(choose)
    PracticeActions(window).choose_backup_folder()
    qtbot.waitUntil(lambda: "Backed up today" in daily.age.text(), timeout=PATIENCE_MS)
    assert (len(list(disk.rglob("*.sqlite"))), daily.alarm.text()) == (1, "")
    disk.rename(tmp_path / "unplugged")
    daily.attempt()
    qtbot.waitUntil(lambda: "has a problem" in daily.alarm.text(), timeout=PATIENCE_MS)
    assert "is not there" in daily.problem


def test_restore_shows_what_a_backup_holds_and_other_windows_follow(
    window, open_window, database, client, short_signals, dialogs, qtbot, tmp_path, monkeypatch
):
    def restore(dialog):
        click(dialog.browse)
        qtbot.waitUntil(lambda: "Measurements: 1." in dialog.holds.text(), timeout=PATIENCE_MS)
        click(dialog.ok)

    transfer.back_up(database, backup := tmp_path / "b.sqlite")
    window.page.notes.notes.setPlainText("After the backup")
    window.desk.settle()
    assert window.desk.case.sheet.notes == "After the backup"
    later = open_window(database)
    later.show_filed(client.id, file_measurement(database, client, short_signals))
    qtbot.waitUntil(lambda: later.watcher._last is not None, timeout=PATIENCE_MS)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(backup), ""))
    dialogs += [restore, lambda box: box.accept()]
    PracticeActions(open_window(database)).restore()
    qtbot.waitUntil(lambda: window.desk.case.sheet.notes == "", timeout=PATIENCE_MS)
    qtbot.waitUntil(lambda: later.desk.case is None, timeout=PATIENCE_MS)


def test_a_check_offers_the_rescue(window, database, case, dialogs):
    said = []
    backups.back_up_if_due(database)
    flip_a_beat(database.path)
    dialogs += [lambda d: click(d.rescue), lambda box: (said.append(box.text()), box.accept())]
    PracticeActions(window).check()
    assert "Nothing is known to be lost" in said[0]
    window.show_client(case.stored.client_id)
    assert window.desk.case.sheet == case.sheet


@pytest.mark.parametrize("fault", ["gone", "damaged"])
def test_the_start_offers_the_latest_backup(database, case, dialogs, qtbot, monkeypatch, fault):
    monkeypatch.setenv("RESTWELL_DATABASE", str(database.path))
    backups.back_up_if_due(database)
    if fault == "gone":
        database.path.unlink()
        dialogs.append(lambda dialog: dialog.reject())
        with pytest.raises(LostError):
            _window_on(None)
        assert not database.path.exists()
    else:
        wipe_table(database.path, "clients")
    dialogs += [lambda dialog: click(dialog.ok), lambda box: box.accept()]
    qtbot.addWidget(window := _window_on(None))
    assert [client.name for client in window.listed_clients] == ["Client A"]


def test_a_backup_replaces_no_file(window, dialogs, tmp_path, monkeypatch):
    (path := tmp_path / "earlier.sqlite").write_text("812\n790\n")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    dialogs.append(lambda box: box.accept())
    PracticeActions(window).back_up()
    assert path.read_text() == "812\n790\n"
