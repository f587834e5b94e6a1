"""No output replaces data, and each may replace its earlier self."""

import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import restwell
from app.cli import main
from app.reports.spreadsheet import as_xlsx
from app.system import kinds
from app.system.output import OutputError, guard_output, guard_outputs
from tests.needs import symbolic_link

BEATS = "timestamp,rr_ms\n" + "".join(
    f"2026-03-02T10:{n // 60:02}:{n % 60:02},{990 + n % 3 * 10}\n" for n in range(900)
)
DATA = {
    "recording": BEATS.encode(),
    "diary": b"start,end,context\n2026-03-02T10:00,2026-03-02T10:05,work\n",
    "json recording": b'{"rr": [800, 810]}',
    "json list": b"[800, 810]",
    "gz": gzip.compress(BEATS.encode()),
    "workbook with a diary": as_xlsx({"A": [("start", "stage")], "B": [("start", "end")]}),
    "broken zip": b"PK\x03\x04" + bytes(50),
    "encrypted": bytes(range(255, 0, -1)),
    "database": kinds.SQLITE + bytes(100),
    "encrypted database": kinds.DATABASES[1] + bytes(100),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RESTWELL_DATABASE", str(tmp_path / "practice.sqlite"))
    Path("in").mkdir()
    Path("in/b.csv").write_text(BEATS)


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("content", DATA.values(), ids=DATA)
def test_data_is_of_no_kind(content):
    Path("x").write_bytes(content)
    for kind in (None, kinds.JSON, kinds.TABLE, kinds.PDF, kinds.PNG, kinds.TOML, kinds.RATINGS):
        with pytest.raises(OutputError, match="Cannot write x: it"):
            guard_output("x", kind)


@pytest.mark.parametrize(
    ("command", "victim"),
    [
        ("inspect --json a.csv in/b.csv", "a.csv"),
        ("inspect in --json in/b.csv", "in/b.csv"),
        ("analyse --json new.json --pdf a.csv in/b.csv", "a.csv"),
        ("analyse in --minutes in/b.csv", "in/b.csv"),
        ("score days.json --json a.csv", "a.csv"),
        ("paper --out a.csv", "a.csv"),
        ("protocol --out a.csv", "a.csv"),
        ("texts --out a.csv", "a.csv"),
        ("invite --name A --qr a.csv", "a.csv"),
        ("train --target pss --json a.csv", "a.csv"),
        ("batch in --out .", "days.csv"),
        ("demo --no-window --out .", "simulated-diary.csv"),
    ],
)
def test_a_command_refuses_before_it_writes_anything(command, victim, capsys):
    Path(victim).write_text(BEATS)
    before = files()
    assert main(command.split()) == 1
    assert f"{victim}: it exists and is not" in capsys.readouterr().err
    assert files() == before


def test_a_database_that_the_command_would_create_is_no_output(capsys):
    assert main(["invite", "--name", "A", "--qr", "practice.sqlite"]) == 1
    assert "named twice" in capsys.readouterr().err


def test_a_databases_log_is_no_output():
    with closing(sqlite3.connect("p")) as database:
        database.execute("create table t (a)")
    with pytest.raises(OutputError, match="belongs to the database"):
        guard_output("p-wal", kinds.JSON)


def test_links_and_spellings_are_the_same_file():
    Path("a.pdf").write_bytes(b"%PDF-")
    Path("hard").hardlink_to("a.pdf")
    for name in ("hard", "in/../a.pdf"):
        with pytest.raises(OutputError, match="named twice"):
            guard_output(name, kinds.PDF, ["a.pdf"])
    with pytest.raises(OutputError, match="named twice"):
        guard_outputs([("new", kinds.PDF), ("in/../new", kinds.JSON)])


def test_so_is_a_symbolic_link():
    Path("a.pdf").write_bytes(b"%PDF-")
    symbolic_link(Path("soft"), "a.pdf")
    with pytest.raises(OutputError, match="named twice"):
        guard_output("soft", kinds.PDF, ["a.pdf"])


@pytest.mark.parametrize(
    "command",
    [
        "inspect in/b.csv --json in/new.json",
        "analyse in/b.csv --json j --days d --minutes m --epochs e --pdf p",
        "analyse in/b.csv --days d.xlsx --minutes m.xlsx --epochs e.xlsx",
        "protocol --out p",
        "texts --out t",
    ],
)
def test_a_command_can_be_run_again(command):
    assert [main(command.split()), main(command.split())] == [0, 0]


def test_the_library_refuses_too():
    with pytest.raises(restwell.RestwellError, match="is not a PDF"):
        restwell.analyse("in/b.csv").pdf("in/b.csv")
    assert Path("in/b.csv").read_text() == BEATS


def test_a_save_dialog_says_why_and_gives_no_path(monkeypatch):
    from app.ui.toolkit import messages

    said = []
    monkeypatch.setattr(messages.QFileDialog, "getSaveFileName", lambda *_: ("in/b.csv", ""))
    monkeypatch.setattr(messages, "complain", lambda _, error: said.append(str(error)))
    assert messages.file_to_save(None, "Export", "days", ".csv") is None
    assert str(Path("in/b.csv")) in said[0]
