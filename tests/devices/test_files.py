import gzip
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from analysis.clock import Clock
from devices.errors import FileError, StartUnknownError
from devices.files.diary import read_diary
from devices.files.measurement import read_measurement
from devices.files.motion import read_motion
from tests.builders import at, hours

NINE = datetime(2026, 3, 2, 9)


def stamped(first, count):
    rows = [f"{(first + timedelta(seconds=i)).isoformat()},1000" for i in range(count)]
    return "\n".join(["timestamp,rr_ms", *rows])


@pytest.mark.parametrize("start", ["02.03.2026 09:00.00", "02.03.2026 09:00:00"])
def test_sdf_in_latin_1_with_a_filler(file, start):
    text = f"[HEADER]\r\nNOTES=yö\r\nSTARTTIME={start}\r\n[CUSTOM1]\r\n800\r\n10004\r\n900\r\n"
    recording = read_measurement([file(text.encode("latin-1"))])
    assert recording.times_s - at(9) == pytest.approx([0.8, 10.804, 11.704])


@pytest.mark.parametrize("text", ["800\n810\n", "RR\n0.8\n\n0.81\n", "\ufeff800\r810"])
def test_plain_intervals_packed_or_not(file, text):
    for content in (text, gzip.compress(text.encode())):
        assert read_measurement([file(content)], start=NINE).rr_ms == pytest.approx([800, 810])


def test_plain_intervals_need_a_start(file):
    with pytest.raises(StartUnknownError, match="--start"):
        read_measurement([file("800\n810\n")])


def test_corrupt_values_do_not_move_the_clock(file):
    recording = read_measurement([file("800\n0\n1878949389\n810\n820")], start=NINE)
    assert recording.span.end_s - at(9) == pytest.approx(2.43)


def test_files_are_joined_in_order_without_doubling(file):
    later = file(stamped(NINE + timedelta(seconds=50), 100), "b.csv")
    recording = read_measurement([later, file(stamped(NINE, 100), "a.csv"), later])
    assert np.diff(recording.times_s).tolist() == [1] * 149


def test_stamps_across_the_end_of_summer_time(file):
    before = stamped(datetime(2026, 10, 25, 3), 3600)
    path = file(before + stamped(datetime(2026, 10, 25, 3), 7200).removeprefix("timestamp,rr_ms"))
    with pytest.raises(FileError, match="--timezone"):
        read_measurement([path])
    recording = read_measurement([path], zone=ZoneInfo("Europe/Helsinki"))
    assert set(np.diff(recording.times_s)) == {1}


def test_stamps_with_offsets_keep_their_local_time(file):
    rows = "timestamp,rr_ms\n2026-03-29T02:59:59+02:00,1000\n2026-03-29T04:00:00+03:00,1000\n"
    recording = read_measurement([file(rows)])
    assert recording.clock.iso(recording.start_s) == "2026-03-29T02:59:59+02:00"
    assert recording.span.end_s - recording.start_s == 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (b"\x89PNG\0\0\1", "no text file"),
        (b"\x1f\x8b\x08nonsense", "compression"),
        ("Dear coach,\nhello", "not in a format"),
        ("62\n63\n61\n", "heart rates"),
        ("800\n8l0\n", "8l0"),
        ("800\n0.81\n" * 9, "some in milliseconds"),
        ("800\ninf\n810\n", "inf"),
        ("[HEADER]\n[CUSTOM1]\n", "no intervals"),
        ("[HEADER]\nSTARTTIME=32.13.2026 1:1.1\n[CUSTOM1]\n800", "STARTTIME"),
        ("timestamp,rr_ms\n", "no intervals"),
        ("timestamp,rr_ms\n2026-03-02T09:00:00,800\nnoon,800", "noon"),
        ("timestamp,counts\n2026-03-02T09:00:00,8", "motion"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(file, content, cause):
    with pytest.raises(FileError, match=f"Cannot read .*file.txt.*{cause}"):
        read_measurement([file(content)], start=NINE)


@pytest.mark.parametrize("unit", [1, 9.81, 1000])
def test_acceleration_in_any_unit_gives_the_same_motion(file, unit):
    shaken = [0.2 * unit * (-1) ** i * (i >= 150) for i in range(200)]
    rows = [f"{NINE + timedelta(seconds=i / 10)},{x},0,{unit}" for i, x in enumerate(shaken)]
    motion = read_motion(file("\n".join(["timestamp,x,y,z", *rows])), Clock())
    assert motion.amount == pytest.approx([0, 0, 0, 0.19], abs=0.005)


def test_diary(file):
    text = "start,end,context,amount\n2026-03-02T23:00,2026-03-03T07:00,Sleep,\n"
    text += "2026-03-02T21:00,,alcohol,2.5"
    night, drink = read_diary(file(text), Clock())
    assert (night.context, night.period, night.amount) == ("sleep", hours(23, 31), None)
    assert (drink.period, drink.amount) == (hours(21, 21), 2.5)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2026-03-02T23:00,2026-03-02T07:00,sleep,", "ends before it starts"),
        ("2026-03-02T23:00,,sleep,", "needs an end"),
        ("2026-03-02T21:00,,alcohol,", "number of units"),
        ("2026-03-02T21:00,,alcohol,some", "'some'"),
        ("evening,,work,", "'evening'"),
    ],
)
def test_a_bad_diary_entry_is_named(file, row, cause):
    with pytest.raises(FileError, match=cause):
        read_diary(file(f"start,end,context,amount\n{row}"), Clock())
