import gzip
import json
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from analysis.clock import Clock
from devices.errors import FileError, NoBeatsError, Question
from devices.files.measurement import read_measurement
from devices.files.reading import read_files
from tests.devices.samples import (
    ENDS_S,
    FILES,
    ISO,
    NINE,
    RR,
    UNDATED,
    UNIX_S,
    annotations,
    fit,
    lines,
    rows,
)


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def length_s(recording):
    return recording.span.end_s - recording.start_s


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_its_beats_and_its_start(file, name, packed):
    format_name, content = FILES[name]
    path = file(gzip.compress(as_bytes(content)) if packed else content, name)
    [found], _ = read_files([path])
    assert (found.format, found.warnings) == (format_name, ())
    assert found.rr_ms == pytest.approx(RR, abs=0.02)
    if name in UNDATED:
        assert found.start is None
    else:
        assert abs(found.start.replace(tzinfo=None) - NINE) < timedelta(seconds=0.01)
    recording = read_measurement([path], start=None if found.start else NINE)
    assert not recording.after_gap.any()
    assert length_s(recording) == pytest.approx(ENDS_S[-1], abs=1.5)
    assert recording.optical == (format_name in ("polar-ppi", "e4-ibi"))


@pytest.mark.parametrize("name", ["a.sdf", "a.hrm", "a.fit", "a.sml", "faros.edf", "IBI.csv"])
def test_the_name_does_not_matter(file, name):
    assert read_files([file(FILES[name][1], "export")])[0][0].format == FILES[name][0]


@pytest.mark.parametrize(
    "name",
    ["a.sdf", "own.csv", "a.fit", "a.sml", "suunto.json", "training-session.json", "100.atr"],
)
def test_a_file_cut_short_gives_what_it_holds_with_a_warning(file, name):
    content = as_bytes(FILES[name][1])
    content = gzip.compress(content, 0) if name == "a.sdf" else content
    recording = read_measurement([file(content[: len(content) * 3 // 4 + 1], name)])
    assert 20 < len(recording.rr_ms) < 50
    assert recording.rr_ms[:-1].tolist() == RR[: len(recording.rr_ms) - 1]
    assert any("cut short" in warning for warning in recording.warnings)


def test_a_plain_file_cut_within_a_number_says_so(file):
    recording = read_measurement([file(lines(*RR) + "9")], start=NINE)
    assert any("cut short" in warning for warning in recording.warnings)


def test_fit_messages_give_all_their_values_be_they_one_or_many(file):
    messages = [0, [800], 1, [810, 820, 65535, 65535, 65535], 2, [65535], [830, 65535], 3]
    assert read_measurement([file(fit(messages))]).rr_ms.tolist() == [800, 810, 820, 830]


def test_fit_intervals_are_anchored_to_the_records_around_them(file):
    seconds = [*range(100), *range(400, 500)]
    recording = read_measurement([file(fit([m for s in seconds for m in (s, [1000])] + [500]))])
    assert length_s(recording) == pytest.approx(500, abs=1)
    assert np.flatnonzero(recording.after_gap).tolist() == [pytest.approx(100, abs=1)]


def test_fit_intervals_written_after_all_records_run_from_the_start(file):
    recording = read_measurement([file(fit([*range(280), *([rr] for rr in RR * 5)]))])
    assert recording.times_s - UNIX_S == pytest.approx(np.cumsum(RR * 5) / 1000)


def test_arrival_times_are_not_beat_times(file):
    packets = [
        f"{1000 * int(UNIX_S + e // 3 * 3 + 3)},{rr},0" for e, rr in zip(ENDS_S, RR, strict=True)
    ]
    recording = read_measurement([file(lines("timestamp, rr, since_start", *packets))])
    assert np.diff(recording.times_s)[4:] == pytest.approx(np.array(RR[5:]) / 1000, abs=1e-3)
    assert not recording.after_gap.any()


@pytest.mark.parametrize(
    "content",
    [
        lines("duration,offline", "800,false", "900,TRUE", "810,false"),
        lines(
            "Phone timestamp;PP-interval [ms];blocker",
            "9:00:00;800;0",
            "9:00:00.9;900;1",
            "9:00:01.71;810;0",
        ),
        json.dumps(
            {
                "exercises": [
                    {
                        "samples": {
                            "rr": [{"duration": f"PT0.{n}S", "offline": n == 9} for n in (8, 9, 81)]
                        }
                    }
                ]
            }
        ),
    ],
)
def test_rows_that_the_device_rejects_are_time_and_no_beats(file, content):
    assert len(read_files([file(content)])[0][0].rr_ms) == 3
    recording = read_measurement([file(content)], start=NINE)
    assert (recording.rr_ms.tolist(), recording.after_gap.tolist()) == ([800, 810], [False, True])
    assert np.diff(recording.times_s) == pytest.approx([1.71])


def test_the_beats_that_an_e4_rejected_are_gaps(file):
    text = lines(f"{UNIX_S}, IBI", "10.0,0.8", "10.8,0.8", "13.0,1.0", "14.0,1.0")
    recording = read_measurement([file(text)])
    assert (recording.times_s - UNIX_S).tolist() == pytest.approx([10, 10.8, 13, 14])
    assert recording.after_gap.tolist() == [False, False, True, False]


def test_annotations_without_their_header_ask_for_the_rate(file):
    path = file(annotations(), "7.qrs")
    with pytest.raises(Question, match=r"\.hea.*--rate"):
        read_files([path])
    assert read_files([path], {"rate": "999.5"})[0][0].rr_ms == pytest.approx(np.array(RR) / 0.9995)


def test_a_record_with_two_annotators_is_read_once(file):
    file(annotations(), "100.qrs")
    assert read_measurement([file(annotations(), "100.atr").parent]).rr_ms.tolist() == RR


@pytest.mark.parametrize(
    ("at", "bent"),
    [
        (0, b"0\0\0\0\0\0\0\0"),
        (8, "Åsa ö".encode("latin-1")),
        (88, b" " * 80 + b"14/03/269:00:00 "),
        (184, b"0       "),
        (236, b"-1      "),
        (236, b"        "),
        (244, b"1,000   "),
    ],
)
def test_an_edf_header_may_bend_the_standard(file, at, bent):
    content = FILES["faros.edf"][1]
    recording = read_measurement([file(content[:at] + bent + content[at + len(bent) :] + b"\0")])
    assert recording.rr_ms == pytest.approx(RR, abs=0.02)
    assert recording.start_s == Clock().instant_s(NINE)


@pytest.mark.parametrize(
    "content",
    [
        lines(*[61, 62, 64, 63] * 20),
        lines("Phone timestamp;HR [bpm];HRV [ms]", *rows(ISO + ";64;{rr}")),
        lines("Time,HR (bpm),Altitude (m),Speed", *rows("{t:%H:%M:%S},64,{rr},3")),
        lines("[Params]", "Interval=5", "[HRData]", *[700] * 5),
        '[{"dateTime": "03/14/26 09:00:00", "value": {"bpm": 61, "confidence": 2}}]',
        '<?xml version="1.0"?>\n<!DOCTYPE HealthData [\n]>\n<HealthData locale="en_GB">',
        fit([0, 1, 2]),
    ],
)
def test_heart_rates_never_become_intervals(file, content, restwell):
    with pytest.raises(NoBeatsError, match=r"heart rates alone, which have no HRV\. \w+"):
        read_measurement([file(content)], start=NINE)
    status, output, errors = restwell("inspect", file(content), "--json", "-")
    assert (status, json.loads(output)["intervals"]) == (0, 0)
    assert "heart rates alone" in errors


def test_xml_entities_are_not_expanded(file):
    text = '<!DOCTYPE sml [<!ENTITY a "800 800">]><sml><R-R><Data>&a;</Data></R-R></sml>'
    with pytest.raises(FileError, match="entities"):
        read_files([file(text)])


def test_a_suunto_time_is_local_unless_it_ends_in_z(file):
    text = "<sml><UTC>2026-03-14T09:00:00{}</UTC><R-R><Data>800 810</Data></R-R></sml>"
    starts = [read_files([file(text.format(z))])[0][0].start for z in ("", "Z")]
    assert starts == [NINE, datetime(2026, 3, 14, 9, tzinfo=UTC)]


def test_reading_intervals_loads_no_heavy_library(file):
    paths = [str(file(FILES[name][1], name)) for name in ("a.sdf", "plain.txt", "own.csv")]
    heavy = {"pandas", "scipy", "sleepecg", "openpyxl", "fitdecode", "charset_normalizer"}
    code = (
        "import sys, pathlib; from devices.files.measurement import read_measurement as read\n"
        f"read([pathlib.Path(p) for p in {paths}]); print({heavy} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
