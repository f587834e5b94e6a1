import sys
import threading

from app.ui.toolkit.crashes import CrashReporter

SECRET = "Client A"


def fail(*_):
    try:
        {}[SECRET]
    except KeyError as error:
        raise ValueError(f"/home/{SECRET}/beats.sdf") from error


def test_an_unexpected_error_gets_a_dialog_and_a_log_without_client_data(
    dialogs, qtbot, tmp_path, monkeypatch
):
    def read(box):
        shown.append(box.text())
        box.accept()

    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)  # so that it is put back
    reporter, shown = CrashReporter(), []
    dialogs.append(read)
    for _ in range(2):
        (thread := threading.Thread(target=fail)).start()
        thread.join()
    qtbot.waitUntil(lambda: bool(shown), timeout=30_000)
    log = (tmp_path / "user/errors.log").read_text()
    assert "errors.log" in shown[0]
    assert (log.count("ValueError"), log.count("KeyError"), log.count("in fail")) == (1, 1, 2)
    assert SECRET not in log + shown[0]
    reporter.deleteLater()


def test_on_the_command_line_it_is_one_plain_line(restwell, monkeypatch, tmp_path):
    monkeypatch.setattr("app.commands.texts.run", fail)
    status, _, err = restwell("texts")
    assert (status, err.count("\n")) == (1, 1)
    assert "ValueError" in (tmp_path / "user/errors.log").read_text()
