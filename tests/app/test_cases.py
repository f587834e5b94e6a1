"""Inputs that once gave a wrong verdict or a wrong referral, through the command line."""

import json

import pytest

from analysis.protocol.parsing import default_text
from tests.builders import CASES, pdf_pages


@pytest.fixture
def analysed(restwell):
    def run(*arguments):
        status, out, err = restwell("analyse", *arguments, "--json", "-")
        assert status == 0, err
        return json.loads(out)

    return run


def test_a_night_of_two_and_a_half_hours_is_not_green(analysed, demo_files, tmp_path):
    diary, pdf = CASES / "diary-short-night.csv", tmp_path / "report.pdf"
    result = analysed(demo_files.beats, "--sex", "female", "--diary", diary, "--pdf", pdf)
    first, _, day = result["days"]
    assert (day["state"], day["matrix_light"], day["light"]) == (1, "green", "yellow")
    assert (day["headline"], day["guards"]) == ("Short night", ["short_night"])
    assert any("the heart looks asleep for 7.5 h" in warning for warning in result["warnings"])
    assert [sleep["start"][11:16] for sleep in first["other_sleep"]] == ["20:38"]
    page = pdf_pages(pdf.read_bytes())[0]
    assert "Yellow: Short night" in page
    assert "and 38 min of other sleep" in page
    assert "in balance" not in page


def test_a_bedtime_after_a_doze_stands(analysed, demo_files):
    diary = CASES / "diary-bedtime-after-doze.csv"
    day = analysed(demo_files.beats, "--sex", "female", "--diary", diary)["days"][1]
    assert day["sleep"] == {
        "start": "2026-03-03T22:10:00",
        "end": "2026-03-04T07:18:00",
        "source": "diary",
    }
    assert (day["light"], day["state"], day["other_sleep"][0]["source"]) == (
        "yellow",
        4,
        "detected",
    )


def test_a_diary_says_how_severe_an_illness_was(analysed, restwell, demo_files, tmp_path):
    rows = "start,end,context,amount\n2026-03-02 20:00,,illness,Mild\n2026-03-04 20:00,,illness,"
    (diary := tmp_path / "diary.csv").write_text(rows)
    days = analysed(demo_files.beats, "--diary", diary)["days"]
    assert [day["illness_points"] for day in days] == [20, 0, 40]
    diary.write_text(rows + "awful")
    assert "mild, moderate or severe" in restwell("analyse", demo_files.beats, "--diary", diary)[2]


@pytest.mark.parametrize(("age", "told"), [(17, True), (18, False)])
def test_a_minor_is_told_that_the_bands_are_for_adults(analysed, tmp_path, age, told):
    pdfs = "--pdf", tmp_path / "client.pdf", "--specialist-pdf", tmp_path / "specialist.pdf"
    result = analysed(CASES / "clean_5_minutes.txt", "--age", age, *pdfs)
    places = [" ".join(result["warnings"]), *(pdf_pages(p.read_bytes())[0] for p in pdfs[1::2])]
    assert ["for adults" in place for place in places] == [told] * 3


@pytest.mark.parametrize(
    ("name", "lost_pct"), [("clean_5_minutes.txt", 0), ("third_of_beats_absent.csv", 30)]
)
def test_artefacts_and_lost_beats_tell_the_truth(analysed, name, lost_pct):
    result = analysed(CASES / name)
    assert result["recording"]["artefact_pct"] == 0
    assert result["recording"]["lost_beats_pct"] == pytest.approx(lost_pct, abs=0.5)
    assert any("beats are missing" in warning for warning in result["warnings"]) == bool(lost_pct)


def test_a_detected_night_does_not_begin_in_a_gap(analysed):
    [day] = analysed(CASES / "sleep_after_long_gap.txt.gz")["days"]
    assert (day["sleep"]["start"], day["partial_night"]) == ("2026-03-03T01:06:00", True)


def test_a_moving_wrist_is_no_fibrillation(analysed, tmp_path):
    folder = CASES / "wrist_motion_noise"
    moving, unknown = (analysed(path)["screening"] for path in (folder, folder / "ppi.csv"))
    assert (moving["refer"], moving["irregular_rhythm_pct"], moving["notes"]) == (False, 0, [])
    assert not unknown["refer"]
    assert "outside known rest" in unknown["notes"][0]
    (diary := tmp_path / "diary.csv").write_text(
        "start,end,context\n2026-03-02 22:30,2026-03-02 23:10,rest"
    )
    assert analysed(folder / "ppi.csv", "--diary", diary)["screening"]["grounds"] == ["rhythm"]


def test_fainting_refers_and_heads_both_reports(analysed, tmp_path):
    pdfs = "--pdf", tmp_path / "client.pdf", "--specialist-pdf", tmp_path / "specialist.pdf"
    said = (
        "--symptom",
        "No chest pain. Fainted twice last week",
        "--medication",
        "bisoprolol never missed",
    )
    screening = analysed(CASES / "clean_5_minutes.txt", *said, *pdfs)["screening"]
    understood = {each["term"]: each["counts"] for each in screening["understood"]}
    assert understood == {"chest_pain": False, "fainting": True, "beta_blocker": True}
    assert screening["refer"]
    client, specialist = (pdf_pages(path.read_bytes())[0] for path in pdfs[1::2])
    assert client.index("you reported fainting.") < client.index("Grey: ")
    assert "heart rate or rhythm" not in client
    assert specialist.index("Refer to a physician") < specialist.index("Profile")


def test_tiredness_with_a_slow_rate_in_sleep_is_a_note(analysed, demo_files, tmp_path):
    pdf = tmp_path / "specialist.pdf"
    screening = analysed(demo_files.beats, "--symptom", "Tired", "--specialist-pdf", pdf)[
        "screening"
    ]
    assert (screening["refer"], screening["resting_rate"]["slow"]["ordinary_sleep"]) == (
        False,
        True,
    )
    assert "slow only in sleep" in screening["notes"][0]
    assert "Bradycardia" not in " ".join(pdf_pages(pdf.read_bytes()))


def test_one_day_in_a_referring_state_refers(analysed, demo_files, tmp_path):
    name = 'name = "Delayed night recovery"'
    (protocol := tmp_path / "ours.toml").write_text(
        default_text().replace(name, f"{name}\nrefer = true")
    )
    result = analysed(demo_files.beats, "--protocol", protocol)
    assert result["summary"]["state"] != 4
    [reason] = result["screening"]["reasons_to_refer"]
    assert reason.startswith("Day 2: state 4")


def test_a_diary_in_an_asian_code_page_is_asked_about_and_not_garbled(analysed, restwell, tmp_path):
    beats, rows = (
        CASES / "clean_5_minutes.txt",
        "start,end,context\n2026-03-02 22:30,2026-03-02 22:34,",
    )
    (diary := tmp_path / "diary.csv").write_bytes(f"{rows}회의 시간".encode("cp949"))
    assert "--encoding" in restwell("analyse", beats, "--diary", diary)[2]
    assert (
        analysed(beats, "--diary", diary, "--encoding", "cp949")["contexts"][0]["context"]
        == "회의 시간"
    )
