"""Tables as people save them give the clean file's result, or a question."""

import json
from datetime import datetime

import numpy as np
import pytest

from analysis.clock import Clock
from devices.errors import FileError, Question, StartUnknownError
from devices.files.diary import read_diary, split_diaries
from devices.files.measurement import read_measurement
from devices.files.motion import read_motion
from tests.builders import hours
from tests.devices.samples import ENDS_S, FILES, ISO, NINE, RR, UNIX_S, lines, rows, wave, workbook

CLEAN = lines("timestamp,rr_ms", *rows(ISO + ",{rr}"))
DIARY = lines(
    "start,end,context,amount",
    "2026-03-14T21:00,,alcohol,2.5",
    "2026-03-14T23:00,2026-03-15T07:00,sleep,",
    "2026-03-15T09:00,2026-03-15T16:00,työ,",
)
MOTION = lines("timestamp,x,y,z", *rows(ISO + ",{s},0.5,-9.81"))
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 with no bom": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "cr": lambda text: text.replace("\n", "\r"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "capitals": str.upper,
    "title": lambda text: "Client A, March\nAge,45\n\n" + text,
    "blank rows": lambda text: text.replace("\n", "\n\n,,,\n"),
    "padded": lambda text: text.replace(",", " , "),
    "quoted": lambda text: lines(*('"' + s.replace(",", '","') + '"' for s in text.splitlines())),
    "xlsx": lambda text: workbook(sheet=[line.split(",") for line in text.splitlines()]),
    "all in the first column": lambda text: workbook(sheet=[[s] for s in text.splitlines()]),
    "header again": lambda text: text + text.partition("\n")[0],
}


@pytest.mark.parametrize("way", SAVED)
def test_each_way_of_saving_gives_the_same(file, way):
    def read(save):
        beats = read_measurement([file(save(CLEAN))])
        motion = read_motion(file(save(MOTION)), Clock())
        arrays = (beats.rr_ms, beats.times_s, motion.times_s, motion.amount)
        return [array.tolist() for array in arrays], read_diary(file(save(DIARY)), Clock())

    assert read(SAVED[way]) == read(str)


@pytest.mark.parametrize(
    "spelling",
    [
        "{t:%d.%m.%Y %H:%M:%S}",
        "{t.day}.{t.month}.{t:%y} {t.hour}.{t:%M.%S}",
        "{t:%m/%d/%Y %I:%M:%S %p}",
        "{t:%d/%m/%Y;%H:%M:%S}",
        "{t:%Y/%m/%d %H:%M:%S}",
        "{t:%d-%b-%Y %H:%M:%S}",
        "{t:%A, %B %d, %Y %H:%M:%S}",
        "{t:%Y%m%dT%H%M%S}",
        "{t:%Y%m%d%H%M%S}",
        "{t:%Y-%m-%d %H:%M:%S} +0000",
        "{u:.0f}",
        "{ms}000",
    ],
)
def test_dates_in_any_spelling(file, spelling):
    header = "Date;Time;RR" if ";" in spelling else "Time;RR"
    recording = read_measurement([file(lines(header, *rows(spelling + ";{rr}")))])
    assert recording.clock.iso(recording.start_s).startswith("2026-03-14T09:00:00")
    assert recording.times_s - recording.start_s == pytest.approx(ENDS_S, abs=1.01)


def test_a_spreadsheets_day_numbers(file):
    days = (UNIX_S + ENDS_S) / 86400 + 25569
    text = lines("Time,RR", *(f"{day:.9f},{rr}" for day, rr in zip(days, RR, strict=True)))
    assert read_measurement([file(text)]).times_s - UNIX_S == pytest.approx(ENDS_S, abs=0.002)


@pytest.mark.parametrize(
    "text",
    [
        lines(*rows("{s}")).replace(".", ","),
        lines("RR, ms", *rows("{rr},0")),
        lines(*rows("{rr:,}")),
        lines(*rows("{rr:,}")).replace(",", "."),
        lines(*rows("{rr:,}")).replace(",", " "),
        lines(*rows("{rr} ms")),
        lines("Subject", 1042, "RR", *RR),
        lines(*rows("{n},{rr}")),
        lines(*rows("{e:.3f}  {s}")),
        lines(*rows("{e:.3f} {s}")).replace(".", ","),
        lines(*rows("{rr}\t{e:.3f}")),
        lines("Time (s)  RR (s)", *rows("{e:.3f}  {s}")),
        lines("when,beat length,altitude", *rows("{e:.3f},{rr},350")),
        lines("hr,rr_s,rr_ms", *rows("64,{s},{rr}")),
        lines("Time,RR", "s,ms", *rows("{e:.3f},{rr}"), "Total,55934"),
        lines("beat times", "-0.935", *rows("{e:.3f}")),
        lines("hr,rr", *(f'64,"{RR[i : i + 2]}"' for i in range(0, 60, 2))),
        ", ".join(map(str, RR)),
    ],
)
def test_tables_that_no_reader_knows(file, text):
    recording = read_measurement([file(text)], start=NINE)
    assert recording.rr_ms == pytest.approx(RR)
    assert recording.times_s - UNIX_S == pytest.approx(np.cumsum(RR) / 1000, abs=0.002)


def test_the_newest_row_may_come_first(file):
    text = lines("timestamp,rr_ms", *reversed(rows(ISO + ",{rr}")))
    assert read_measurement([file(text)]).rr_ms.tolist() == RR


@pytest.mark.parametrize(
    ("content", "flag", "answer"),
    [
        (lines("a,b", *rows("700,{rr}")), "column", "2"),
        (lines("RR1,RR2", *rows("700,{rr}")), "column", "2"),
        (lines("time,rr", *rows("03/04/2026 {t:%H:%M:%S},{rr}")), "date-order", "mdy"),
        (lines("utc,local time,rr", *rows("{u},2026-03-14 11:{t:%M:%S},{rr}")), "time-column", "2"),
        (lines("RR (samples)", *(rr / 2 for rr in RR)), "rate", "500"),
        (workbook(raw=[[rr] for rr in RR], edited=[[700 + rr] for rr in RR]), "sheet", "raw"),
    ],
)
def test_a_true_ambiguity_is_a_question(file, restwell, content, flag, answer):
    path = file(content)
    with pytest.raises(Question, match=f"--{flag}") as asked:
        read_measurement([path], start=NINE)
    question = asked.value
    assert answer in dict(question.options)
    assert bool(question.preview) == (flag != "sheet")
    assert read_measurement([path], start=NINE, choices={question.key: answer}).rr_ms.tolist() == RR
    assert restwell("inspect", path)[0] == 1
    output = restwell("inspect", path, f"--{flag}", answer, "--json", "-")[1]
    assert json.loads(output)["sum_s"] == sum(RR) / 1000


@pytest.mark.parametrize(
    ("pattern", "rate_hz"),
    [("{0}", 300), ("{1:%S.%f},{0}", 500), ("{1:%Y-%m-%dT%H:%M:%S},{0}", 500)],
)
def test_samples_are_not_read_as_milliseconds(file, pattern, rate_hz):
    ends = map(Clock().local, UNIX_S + ENDS_S)
    path = file(
        lines(*(pattern.format(rr * rate_hz / 1000, t) for rr, t in zip(RR, ends, strict=True)))
    )
    with pytest.raises(Question, match="--unit"):
        read_measurement([path], start=NINE)
    choices = {"unit": "samples", "rate": str(rate_hz)}
    assert read_measurement([path], start=NINE, choices=choices).rr_ms == pytest.approx(RR)


@pytest.mark.parametrize("kind", ["ecg", "ppg"])
@pytest.mark.parametrize("rate_hz", [100, 360])
def test_a_column_of_a_waveform_does_not_pass_as_intervals(file, kind, rate_hz):
    counts = np.round(950 + 200 * wave(kind, rate_hz, ENDS_S + 1, 57))
    with pytest.raises(Question, match="--signal"):
        read_measurement([file(lines(*counts))], start=NINE)


def test_each_ambiguous_file_of_a_folder_is_asked_about(file):
    for name, first in (("a", 0), ("b", 30), ("c", 0)):
        folder = file(lines("p,q", *rows("700,{rr}")[first:][:30]), name).parent
    choices = {}
    for answer in ("2", "2", "none"):
        with pytest.raises(Question) as asked:
            read_measurement([folder], start=NINE, choices=choices)
        choices[asked.value.key] = answer
    assert read_measurement([folder], start=NINE, choices=choices).rr_ms.tolist() == RR


def test_decimal_commas_between_commas_are_refused(file):
    with pytest.raises(FileError, match="decimal commas"):
        read_measurement([file(lines("timestamp,rr_ms", *rows("{ms},{s}")).replace(".", ","))])


def test_a_time_of_day_needs_a_date_and_wraps_at_midnight(file):
    text = lines("Phone timestamp;RR-interval [ms]", "23:59:59.200;800", "00:00:00.010;810")
    with pytest.raises(StartUnknownError, match="23:59:59"):
        read_measurement([file(text)])
    recording = read_measurement([file(text)], start=datetime(2026, 3, 14))
    assert recording.clock.iso(recording.span.end_s) == "2026-03-15T00:00:00"
    named = read_measurement([file(text, "Polar_H10_1A2B_20260314_235950_RR.txt")])
    assert named.times_s.tolist() == recording.times_s.tolist()


def test_a_diarys_dates_are_settled_by_each_other_or_by_the_recording(file):
    path = file(lines("start;end;context", "02/03/2026 09:00;02/03/2026 16:00;work"))
    with pytest.raises(Question, match="02 March 2026"):
        read_diary(path, Clock())
    assert read_diary(path, Clock(), near=hours(0, 72))[0].period == hours(9, 16)
    path = file(lines("start;end;context", "03/02/2026 23:00;03/03/2026 07:00;sleep"))
    assert read_diary(path, Clock())[0].period == hours(23, 31)


def test_a_diary_with_the_date_in_a_column_of_its_own(file):
    path = file(lines("Date;From;To;Activity", "2.3.2026;23.00;7.00;Sleep"))
    assert read_diary(path, Clock())[0].period == hours(23, 31)


def test_a_diary_in_another_code_page(file):
    path = file(DIARY.replace("työ", "работа в офисе").encode("cp1251"))
    assert read_diary(path, Clock())[2].context == "работа в офисе"


def test_diaries_are_told_from_other_files(file):
    diary, beats = file(DIARY, "client/notes.txt"), file(FILES["a.fit"][1], "client/a.fit")
    book, missing = file(SAVED["xlsx"](DIARY), "book"), diary.with_name("missing")
    assert split_diaries([beats, book, missing, diary]) == ([beats, missing], [book, diary])
    assert split_diaries([diary.parent]) == ([beats], [diary])
