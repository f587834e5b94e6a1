import csv
import io
import json
import shutil

import openpyxl
import pytest

from app.reports.spreadsheet import as_xlsx
from tests.builders import pdf_pages


def test_days_and_minutes_as_csv_and_xlsx_keep_a_formula_as_text(restwell, demo_files, tmp_path):
    given = ("analyse", demo_files.beats, "--diary", demo_files.diary, "--name", "=1+1")
    restwell(
        *given,
        "--days",
        tmp_path / "d.xlsx",
        "--minutes",
        tmp_path / "m.xlsx",
        "--json",
        tmp_path / "a.json",
    )
    result = json.loads((tmp_path / "a.json").read_text())
    header, *rows = openpyxl.load_workbook(tmp_path / "d.xlsx").active.iter_rows()
    assert (rows[0][0].value, rows[0][0].data_type) == ("=1+1", "s")
    column = [cell.value for cell in header].index("night_rmssd_ms")
    expected = [day["variables"]["night_rmssd_ms"] for day in [*result["days"], result["summary"]]]
    assert [row[column].value for row in rows] == pytest.approx(expected, abs=0.005)
    assert openpyxl.load_workbook(tmp_path / "m.xlsx").active.max_row == 72 * 60 + 1

    days = list(csv.DictReader(io.StringIO(restwell(*given, "--days", "-")[1])))
    assert [(d["name"], d["light"]) for d in days[:2]] == [("'=1+1", "green"), ("'=1+1", "yellow")]


def test_epochs_fill_each_night_and_agree_with_the_json(restwell, demo_files, tmp_path):
    out = restwell(
        "analyse",
        demo_files.beats,
        "--diary",
        demo_files.diary,
        "--epochs",
        "-",
        "--json",
        tmp_path / "a.json",
    )[1]
    epochs = list(csv.DictReader(io.StringIO(out)))
    for day in json.loads((tmp_path / "a.json").read_text())["days"]:
        night = [e for e in epochs if day["sleep"]["start"] <= e["start"] < day["sleep"]["end"]]
        assert night[0]["start"] == day["sleep"]["start"]
        assert len(night) == round(120 * day["variables"]["sleep_hours"])
        assert sum(e["stage"] == "deep" for e in night) / 2 == day["sleep_stages"]["deep_min"]
    assert {e["stage"] for e in epochs} <= {"wake", "light", "deep", "rem", "unknown"}


def test_one_bad_file_does_not_stop_a_batch(restwell, demo_files, tmp_path):
    (folder := tmp_path / "in" / "with diary").mkdir(parents=True)
    for path in (demo_files.beats, demo_files.diary):
        shutil.copy(path, folder)
    shutil.copy(demo_files.beats, tmp_path / "in/alone.sdf")
    (tmp_path / "in/bad.txt").write_text("Dear coach")
    status, out, err = restwell("batch", tmp_path / "in", "--out", tmp_path / "out")
    assert (status, out[:15]) == (1, "2 of 3 assessed")
    assert "[3/3]" in err
    assert "bad: Cannot read bad.txt" in err
    assert "alone" in pdf_pages((tmp_path / "out/alone.pdf").read_bytes())[0]
    days = list(csv.DictReader(io.StringIO((tmp_path / "out/days.csv").read_text())))
    assert [(d["name"], d["sleep_source"]) for d in days[::4]] == [
        ("alone", "detected"),
        ("with diary", "diary"),
    ]


def test_a_workbook_needs_no_temporary_file_and_keeps_text_as_text(monkeypatch):
    row = ("<r><t>a</t></r>", "{=1+1}", "http://example.org", "_x0041_", True, None, 1.5)
    with monkeypatch.context() as patch:
        patch.setattr("tempfile.tempdir", "/no/such/folder")
        content = as_xlsx({"a": [row]})
    assert next(openpyxl.load_workbook(io.BytesIO(content))["a"].values) == row
