"""The command line as Windows starts it: no console, no wildcards, files that others hold."""

import io
import os
import subprocess
import sys
from concurrent.futures import Future
from pathlib import Path

import pytest

from app import __main__ as entry
from app.commands import batch, demo, wildcards
from app.system import crash_log, folders, launch
from app.system.output import legal_name
from devices.errors import FileError

BEATS = "800\n810\n790\n" * 300
START = ("--start", "2026-03-02T10:00")
ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def pythonw(monkeypatch):
    """Start with no streams; return the status and the texts of the message boxes."""

    def start(*arguments):
        boxes = []
        with monkeypatch.context() as patch:
            for name in ("stdin", "stdout", "stderr"):
                patch.setattr(sys, name, None)
            patch.setattr(sys, "argv", ["restwell", *arguments])
            patch.setattr(launch, "_start", launch._Start())
            patch.setattr(launch, "show_box", boxes.append)
            patch.setattr(crash_log, "watch", str)
            try:
                return entry.main(), boxes
            except SystemExit as stop:
                return stop.code, boxes

    return start


def log():
    return Path("user/errors.log").read_text()


def python(script, **environment):
    own = (
        "import platformdirs as p, pathlib; p.user_data_path = lambda *a, **k: pathlib.Path('user')"
    )
    return subprocess.run(
        [sys.executable, "-c", f"{own}\n{script}"],
        capture_output=True,
        text=True,
        env=os.environ | {"PYTHONPATH": str(ROOT)} | environment,
    )


def test_commands_work_with_no_streams_and_never_wait_for_a_box(pythonw):
    assert pythonw("protocol") == pythonw("--help") == (0, [])
    assert pythonw("--language", "de", "score", "-") == (1, [])
    assert pythonw("demo", "--no-window", "--nonsense") == (2, [])
    assert "AttributeError" not in log()


def test_a_failed_start_of_the_window_is_shown_and_logged_without_its_message(pythonw, monkeypatch):
    def refuse(**_):
        raise FileError("Cannot read Client A.")

    monkeypatch.setattr("app.commands.window.show", refuse)
    assert pythonw() == pythonw("--language=de", "open", "a") == (1, ["Cannot read Client A."])
    assert "FileError" in log()
    assert "Client A" not in log()
    assert pythonw("open") == (2, ["the following arguments are required: FILE"])


def test_a_program_that_cannot_be_imported_is_shown_and_logged(pythonw, monkeypatch):
    monkeypatch.delattr("app.cli")
    monkeypatch.setitem(sys.modules, "app.cli", None)
    status, [box] = pythonw()
    assert (status, "Install Restwell again" in box, "errors.log" in box) == (1, True, True)
    assert "ModuleNotFoundError (app.cli)" in log()


def test_what_tells_of_a_failure_needs_no_library():
    script = f"import sys; sys.path.insert(0, {str(ROOT)!r}); import app.__main__"
    assert subprocess.run([sys.executable, "-S", "-c", script]).returncode == 0


def test_a_missing_qt_plugin_is_told_and_logged():
    script = (
        "from PySide6.QtGui import QGuiApplication\n"
        "from app.ui.toolkit.crashes import watched_start\n"
        "with watched_start(): QGuiApplication([])"
    )
    if sys.platform == "win32":
        pytest.skip("with no console, Qt shows a box of its own")
    done = python(script, QT_QPA_PLATFORM="missing")
    assert (done.returncode, "Install Restwell again" in done.stderr) == (1, True)
    assert "platform plugin" in log()


def test_a_hard_crash_is_logged_and_told_at_the_next_start_alone():
    watch = "from app.system import crash_log; print(crash_log.watch())"
    python(
        f"{watch}\nimport faulthandler as f, threading; threading.Thread(target=f._sigsegv).run()"
    )
    assert "ended unexpectedly" in python(watch).stdout
    assert 'threading.py", line' in log()
    assert sys.base_prefix not in log()
    assert Path("user/crash.log").read_text() == ""


def test_names_stay_whole_in_a_pipe(restwell, monkeypatch):
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(pipe := io.BytesIO(), "cp1252"))
    restwell("inspect", "Jörg Łukasz.sdf")
    sys.stderr.flush()
    assert "Jörg Łukasz.sdf".encode() in pipe.getvalue()


def test_a_start_in_the_programs_folder_saves_in_documents(
    pythonw,
    restwell,
    documents,
    tmp_path,
    monkeypatch,
):
    def guard(outputs):
        raise FileError(str(outputs[0][0].parent))

    (program := tmp_path / "program").mkdir()
    monkeypatch.setattr(sys, "executable", str(program / "pythonw.exe"))
    monkeypatch.setattr(demo, "guard_outputs", guard)
    for start, folder in ((tmp_path, tmp_path), (program, documents)):
        os.chdir(start)
        (folder / "restwell-demo").mkdir()
        assert restwell("demo")[2] == f"restwell: {folder / 'restwell-demo'}\n"
        pythonw("protocol", "--out", "p.toml")
        assert (folder / "p.toml").exists()
    folders.remember(folders.SAVED, program)
    assert (folders.last(folders.SAVED), list(program.iterdir())) == (documents, [])


@pytest.mark.parametrize(
    ("name", "legal"),
    [("NUL", "_NUL"), ("com1.a", "_com1.a"), ("Conny", "Conny"), ("a|b. ", "a b"), ("?", "_")],
)
def test_names_are_legal(name, legal):
    assert legal_name(name) == legal


def test_wildcards(restwell, monkeypatch):
    monkeypatch.setattr(wildcards, "LEFT_TO_US", True)
    (folder := Path("in [1]")).mkdir()
    names = [folder / name for name in ("a.txt", "a[1].txt", "a1.txt", "~$a.txt")]
    for name in names:
        name.write_text(BEATS)
    given = [folder / name for name in ("*.txt", "a[1].txt", "a[1].t?t", "gone[1].txt")]
    assert wildcards.expanded(given) == [*sorted(names[:3]), names[1], names[1], given[3]]
    assert "a1.txt" in restwell("inspect", folder / "a?.txt")[1]
    assert restwell("analyse", "*.sdf") == (1, "", "restwell: No file matches *.sdf.\n")


def test_an_output_that_is_open_elsewhere_stops_the_command_before_any_work(restwell, viewer):
    (report := Path("report.pdf")).write_bytes(b"%PDF-old")
    viewer.open(report)
    status, _, said = restwell("analyse", "not read.txt", "--pdf", report)
    assert (status, report.read_bytes()) == (1, b"%PDF-old")
    assert "report.pdf: it is open in another program. Close it there" in said


def test_csv_has_a_bom_only_if_asked_and_may_replace_either_kind(restwell):
    Path("a.txt").write_text(BEATS)
    written = []
    for flags in ((), ("--bom",), ()):
        assert (
            restwell("analyse", "a.txt", *START, "--days", "d.csv", "--json", "a.json", *flags)[0]
            == 0
        )
        written.append(Path("d.csv").read_bytes())
        assert Path("a.json").read_bytes().startswith(b"{")
    assert written == [written[0], b"\xef\xbb\xbf" + written[0], written[0]]
    assert written[0].startswith(b"name,")
    assert b"\r" not in written[0]


def test_batch_keeps_to_windows_workers_and_passes_over_its_litter(restwell, monkeypatch):
    class Pool:
        def __init__(self, workers, *_):
            asked.append(workers)

        def submit(self, work, name, *more):
            done = work(name, *more) if name == "0" else batch.BatchResult(name, "", [])
            (future := Future()).set_result(done)
            return future

        def shutdown(self, **_):
            pass

    asked = []
    monkeypatch.setattr(batch, "ProcessPoolExecutor", Pool)
    monkeypatch.setattr(batch, "ON_WINDOWS", True)
    Path("in").mkdir()
    for name in (*(f"{n}.txt" for n in range(70)), "desktop.ini", "~$0.xlsx"):
        Path("in", name).write_text(BEATS)
    status, said, _ = restwell("batch", "in", *START, "--jobs", 128, "--write", "minutes", "--bom")
    assert (status, asked, said[:8]) == (0, [61], "70 of 70")
    assert {p.read_bytes()[:3] for p in Path("in-results").glob("*.csv")} == {b"\xef\xbb\xbf"}
