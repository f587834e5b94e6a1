"""The formats of recorders, and the ways in which their real files differ."""

import gzip
import json
import re
import struct
import subprocess
import sys
from datetime import UTC, timedelta

import numpy as np
import pytest

from analysis.clock import Clock
from devices.errors import FileError, LimitError, NoBeatsError, Question
from devices.files import avro, limits, tracks
from devices.files.measurement import read_measurement
from devices.files.motion import read_motion
from devices.files.reading import read_files
from devices.files.source import in_memory
from tests.devices import recorders as made
from tests.devices.recorders import BEATS, BEATS_S, ECG, HZ, NOISE, RECORDS, RR, entry, packed
from tests.devices.samples import NINE, UNIX_S, lines, zipped

OPTICAL, MOVING = (
    {"polar-247-ppi", "embraceplus"},
    {"hexoskin", "unisens", "opensignals", "embraceplus"},
)
PACKINGS = {
    "folder": lambda files: files,
    "gzipped": lambda files: {
        f"{n}.gz": gzip.compress(made.as_bytes(c), 1) for n, c in files.items()
    },
    "zip": lambda files: {"all.zip": zipped({f"record/{n}": c for n, c in files.items()})},
    "tar": lambda files: {"all.tar.gz": made.tarred(files)},
}
SAME = pytest.approx(RR, abs=1.5)


def given(files):
    return in_memory((name, made.as_bytes(content)) for name, content in files.items())


def read(files, **choices):
    return read_measurement(given(files), zone=UTC, choices=choices)


@pytest.fixture
def folder(file, tmp_path):
    def write(files):
        for name, content in files.items():
            file(content, f"files/{name}")
        return tmp_path / "files"

    return write


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.parametrize("kind", RECORDS)
def test_a_record_gives_its_beats_once_at_their_time(folder, monkeypatch, kind, packing):
    if packing == "zip":
        monkeypatch.setattr(tracks, "PIECE_BYTES", 5000)
    path = folder(PACKINGS[packing](RECORDS[kind]))
    if packing == "folder":
        assert [contents.format for contents in read_files([path])[0]] == [kind]
    recording = read_measurement([path], zone=UTC)
    assert recording.rr_ms == SAME
    late_s = BEATS_S[0] * (kind == "polar-247-ppi")
    assert recording.times_s - UNIX_S + late_s == pytest.approx(BEATS_S[1:], abs=0.01)
    assert (recording.optical, recording.warnings) == (kind in OPTICAL, ())
    assert not recording.after_gap[1:].any()
    if kind in MOVING:
        assert recording.motion.amount == pytest.approx([0] * 3 + [0.34] * 3, abs=0.02)
        assert recording.motion.times_s[0] == pytest.approx(UNIX_S + 2.5, abs=0.01)


@pytest.mark.parametrize("kind", sorted(MOVING))
def test_a_record_serves_as_a_file_of_motion(folder, kind):
    assert len(read_motion(folder(RECORDS[kind]), Clock(UTC)).amount) == 6


@pytest.mark.parametrize(
    ("kind", "name", "lost"),
    [
        *(("bdf", "a.bdf", 9001), ("ishne", "a.ecg", 6001), ("ishne-beats", "a.ann", 41)),
        *(
            ("unisens", "ecg.bin", 3001),
            ("opensignals", "a.txt", 40_003),
            ("biopac", "a.acq", 7001),
        ),
        *(("kubios", "a_hrv.txt", 600), ("polar-247-ppi", "ppi_samples_2026_3_1.json", 600)),
        *(("embraceplus", "b.avro", 60), ("wfdb", "leads.dat", 6001)),
    ],
)
def test_a_file_cut_short_gives_what_it_holds(kind, name, lost):
    files = given(RECORDS[kind] | {name: RECORDS[kind][name][:-lost]})
    recording = read_measurement(files, start=NINE)
    assert 15 < (count := len(recording.rr_ms)) < len(RR)
    assert recording.rr_ms == pytest.approx(RR[:count], abs=1.5)
    assert "cut short" in str(recording.warnings)


def test_rare_libraries_are_loaded_only_for_their_files(file):
    script = "import sys, app.cli; app.cli.main(['inspect', sys.argv[1]]); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script, file(lines(*RR))], capture_output=True)
    assert b"devices.files.reading" in (loaded := done.stdout.split())
    assert not {b"wfdb", b"edfio", b"fastavro", b"bioread"} & {*loaded}


def test_only_channels_with_beats_are_offered():
    files = {"a.bdf": made.bdf(EXG1=NOISE, EXG2=ECG, Status=ECG)}
    with pytest.raises(Question) as asked:
        read(files)
    assert asked.value.options == (("2", "EXG2"),)
    assert read(files, column="exg2").rr_ms == SAME
    with pytest.raises(NoBeatsError, match="it holds EXG1, and no ECG"):
        read({"a.bdf": made.bdf(EXG1=NOISE)})


def test_an_interrupted_bdf_keeps_its_pause():
    content = made.bdf([], ECG=ECG).replace(b"BDF+C", b"BDF+D")
    for second in range(15, 30):
        content = content.replace(b"+%d\x14\x14" % second, b"+%d\x14\x14" % (second + 50))
    assert read({"a.bdf": content}).span.end_s - UNIX_S == pytest.approx(BEATS_S[-1] + 50, abs=0.01)


@pytest.mark.parametrize(
    ("start", "given_start", "first"),
    [("9:00:00 14/03/2026", None, 1200), ("9:00:00", NINE.replace(hour=0), 0), ("", NINE, 0)],
)
def test_wfdb_keeps_the_time_before_its_first_beat(start, given_start, first):
    files = {"a.hea": f"a 0 {HZ} 0 {start}", "a.atr": made.wfdb_beats(1200 * HZ + BEATS[0])}
    recording = read_measurement(given(files), start=given_start, zone=UTC)
    assert recording.times_s - UNIX_S == pytest.approx(1200 + BEATS_S[1:])
    assert recording.start_s == UNIX_S + first


def test_wfdb_passes_over_annotations_of_rhythm_alone():
    rhythm = struct.pack("<HH4sH", 28 << 10, 63 << 10 | 4, b"(AFL", 0)
    files = {"a.hea": made.wfdb_header("a"), "a.atr": rhythm, "a.qrs": made.wfdb_beats()}
    assert (read(files).rr_ms.tolist(), read(files).warnings) == (RR, ())
    assert read_measurement(given(files)[:1]).rr_ms.tolist() == RR


@pytest.mark.parametrize("form", ["212", "24", "32", "80"])
def test_wfdb_signals_as_the_package_writes_them(tmp_path, monkeypatch, form):
    import wfdb

    monkeypatch.setattr(tracks, "PIECE_BYTES", 1000)
    values = np.column_stack([NOISE, ECG, NOISE]) // (5 if form == "80" else 1)
    stated = {"fmt": [form] * 3, "adc_gain": [200] * 3, "baseline": [0] * 3, "base_datetime": NINE}
    wfdb.wrsamp(
        "a", HZ, ["mV"] * 3, ["ABP", "II", "Resp"], d_signal=values, write_dir=tmp_path, **stated
    )
    assert read_measurement([tmp_path / "a.dat"]).rr_ms == SAME


@pytest.mark.parametrize(
    ("form", "data", "frames"),
    [
        ("61", packed(">i2", ECG), 6000),
        ("160", packed("<u2", ECG + 32768), 0),
        ("16+7", bytes(7) + packed("<i2", ECG), 6000),
        ("8", packed("i1", np.diff(ECG // 2, prepend=0)), 6000),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_wfdb_formats(monkeypatch, form, data, frames):
    monkeypatch.setattr(tracks, "PIECE_BYTES", 1000)
    header = made.wfdb_header("a", f"a.dat {form} 200 16 0 0 0 0 ECG", frames=frames)
    assert read({"a.hea": header, "a.dat": data}).rr_ms == SAME


def test_wfdb_with_several_samples_in_a_frame():
    header = lines("a 2 50 1500 9:00:00 14/03/2026", "a.dat 16x4 1 16 0 0 0 0 II", "a.dat 16")
    data = packed("<i2", ECG.reshape(-1, 4), NOISE[::4])
    assert read({"a.hea": header, "a.dat": data}).rr_ms == SAME


def test_wfdb_segments_are_one_record_with_their_pauses():
    files = {
        "a.hea": lines(
            "a/4 1 200 32000 9:00:00 14/03/2026", "a_0 0", "a_1 6000", "~ 20000", "a_2 6000"
        )
    }
    for name in ("a_1", "a_2"):
        files[f"{name}.hea"] = lines(f"{name} 1 200 6000", f"{name}.dat 16 1 16 0 0 0 0 II")
        files[f"{name}.dat"] = packed("<i2", ECG)
    recording = read(files)
    assert (recording.rr_ms, recording.warnings) == (pytest.approx(RR * 2, abs=1.5), ())
    assert recording.span.end_s - UNIX_S == pytest.approx(130 + BEATS_S[-1], abs=0.01)


@pytest.mark.parametrize("name", ["../out.dat", "{top}/out.dat", "in/../../out.dat", "..\\out.dat"])
def test_a_header_does_not_lead_out_of_its_folder(file, tmp_path, name):
    name = name.format(top=tmp_path)
    file(packed("<i2", ECG), "out.dat")
    file("", "a/in/nothing")
    # A header's fields are parted by spaces, which the temporary folder's path may have.
    error, cause = (FileError, "is damaged") if " " in name else (NoBeatsError, "is not beside it")
    with pytest.raises(error, match=cause):
        read_files([file(made.wfdb_header("a", f"{name} 16 1 16 0 0 0 0 ECG"), "a/a.hea")])
    with pytest.raises(NoBeatsError, match="none of the files that it lists"):
        read_files([file(made.unisens(made.ECG_ENTRY.replace("ecg.bin", name)), "a/unisens.xml")])


def test_the_wfdb_package_is_never_given_a_name_to_open(folder, monkeypatch):
    monkeypatch.setattr("fsspec.open", None)
    monkeypatch.setattr("wfdb.io._url.openurl", None)
    assert read_measurement([folder(RECORDS["wfdb"])]).rr_ms == SAME
    assert read(RECORDS["wfdb"] | {"a.qrs": made.wfdb_beats()}).rr_ms.tolist() == RR
    with pytest.raises(NoBeatsError, match="is not beside it"):
        read({"a.hea": made.wfdb_header("a", "memory://a.dat 16 1 16 0 0 0 0 ECG")})


def test_ishne_counts_samples_either_way_and_marks_a_faulty_lead():
    faulty = np.where(abs(np.arange(len(ECG)) - 3000) < 200, -32768, ECG)
    recording = read({"a": made.ishne(b"ISHNE1.0", packed("<i2", faulty, NOISE), 2, 2 * len(ECG))})
    assert (recording.after_gap.sum(), "cut short" in str(recording.warnings)) == (1, False)


def test_an_ishne_timeout_is_time_and_an_artefact_is_no_beat():
    marks = [(b"N", 200)] * 4 + [(b"!", 65535), (b"V", 65), (b"N", 180), (b"X", 50), (b"N", 140)]
    recording = read({"a.ann": made.ishne_beats([*marks, (b"S", 190)])})
    assert recording.rr_ms.tolist() == [1000, 1000, 1000, 328_000, 900, 950]
    assert recording.after_gap.tolist() == [False] * 5 + [True]


@pytest.mark.parametrize(
    "content",
    [
        made.wav(packed("u1", ECG // 5 + 128), bits=8),
        made.wav(packed(">i2", ECG), order=">"),
        made.wav(packed("<i2", NOISE, ECG), channels=2, size=0),
        made.wav((ECG * 999).astype("<i4").view("u1").reshape(-1, 4)[:, :3].tobytes(), bits=24),
        made.wav(packed("<f4", ECG / 999), bits=32, kind=3) + b"LIST" + bytes(5000),
    ],
    ids=range(5),
)
def test_a_wav_of_any_kind_of_number(content):
    for name, choices in (("Client 12 ecg.wav", {}), ("a.wav", {"signal": "ecg"})):
        [found], _ = read_files(given({name: content}), choices)
        assert (found.rr_ms, found.optical, found.warnings) == (SAME, False, ())


def test_a_wav_of_a_pulse_wave_is_optical_and_sound_is_refused():
    content = made.wav(packed("<f4", made.PPG), 64, 32, kind=3)
    assert read_files(given({"PPG.wav": content}))[0][0].optical
    with pytest.raises(NoBeatsError, match="WAV file of sound"):
        read({"voice.wav": content})


@pytest.mark.parametrize(
    ("header", "times", "unit_ms"),
    [
        ([], BEATS_S, 1000),
        (["time [s],RR_interval [s/1000](/api/datatype/18/)"], BEATS_S, 1),
        (["time [s/256],RR_interval [s/256]"], (UNIX_S + BEATS_S) * 256, 1000 / 256),
    ],
)
def test_hexoskin_intervals_in_each_unit(header, times, unit_ms):
    rows = lines(*header, *map("{},{}".format, times, np.array([0, *RR]) / unit_ms))
    recording = read(RECORDS["hexoskin"] | {"RR_interval.csv": rows})
    assert recording.rr_ms == pytest.approx(RR)
    assert recording.times_s - UNIX_S == pytest.approx(BEATS_S[1:], abs=0.001)
    assert recording.motion.times_s[0] - UNIX_S == pytest.approx(2.5)


def test_hexoskin_falls_back_on_its_ecg_and_names_its_other_files(folder):
    files = RECORDS["hexoskin"] | {"RR_interval.csv": "time [s],RR_interval [s/256]\n"}
    assert read(files).rr_ms == SAME
    assert read(files | {"RR_interval.csv": ""}).rr_ms == SAME
    del files["ECG_I.wav"]
    assert (
        read(files | {"ECG_I.csv": lines(*map("{},{}".format, np.arange(6000) / HZ, ECG))}).rr_ms
        == SAME
    )
    with pytest.raises(NoBeatsError, match="another of a Hexoskin's measures"):
        read_measurement([folder(files) / "NN_interval.csv"])


@pytest.mark.parametrize(
    ("described", "content"),
    [
        (entry("signal", "ecg.a", made.BIG, "ab", dataType="int32"), packed(">i4", NOISE, ECG)),
        (entry("signal", "ecg.a", made.LITTLE, "a", dataType="double"), packed("<f8", ECG / 9)),
        (entry("signal", "ecg.a", made.BIG, "a", dataType="uint16"), packed(">u2", ECG + 32700)),
        (
            entry("signal", "ecg.a", made.CSV.replace(";", ","), "ab"),
            lines(*map("{},{}".format, NOISE % 2, ECG + 500)),
        ),
        (
            entry("event", "qrs.a", made.CSV, sampleRate=1000),
            lines(*(f"{5 * n};N;\n{5 * n + 200};+;(N" for n in BEATS)),
        ),
        (
            entry("values", "nn_live.a", made.CSV, ["nn"], unit="ms"),
            lines(*map("{};{}".format, BEATS[1:], RR)),
        ),
        (
            entry("values", "nn_live.a", made.LITTLE, ["nn"], unit="ms", dataType="int16"),
            b"".join(map(struct.Struct("<qh").pack, BEATS[1:], RR)),
        ),
    ],
    ids=range(7),
)
def test_each_kind_of_unisens_entry(described, content):
    recording = read({"unisens.xml": made.unisens(described), described.split('"')[1]: content})
    assert recording.rr_ms == SAME
    assert recording.times_s - UNIX_S == pytest.approx(BEATS_S[1:], abs=0.01)


@pytest.mark.parametrize(("count", "detected"), [(31, False), (9, True)])
def test_unisens_beats_are_preferred_unless_they_are_an_excerpt(count, detected):
    index = made.unisens(made.ECG_ENTRY, entry("event", "t.csv", made.CSV, contentClass="TRIGGER"))
    files = {"unisens.xml": index, "ecg.bin": packed("<i2", ECG)}
    [found], _ = read_files(given(files | {"t.csv": lines(*(f"{n};N" for n in BEATS[:count]))}))
    assert (found.rr_ms, found.detected) == (SAME, detected)


def test_a_damaged_list_of_beats_is_told_of():
    files = {"unisens.xml": made.unisens(entry("event", "qrs.csv", made.CSV))}
    rows = [f"{n};N" for n in BEATS]
    assert "1 row lacks a value" in str(read(files | {"qrs.CSV": lines("NaN;N", *rows)}).warnings)
    with pytest.raises(FileError, match="row 1 is 'about 3', not a number"):
        read(files | {"qrs.csv": lines("about 3;N", *rows)})


def test_unisens_entities_are_not_expanded():
    index = made.unisens("&a;").replace("\n", '\n<!DOCTYPE u [<!ENTITY a "b">]>')
    with pytest.raises(FileError, match="XML entities"):
        read({"unisens.xml": index})


def test_opensignals_keeps_time_over_lost_samples():
    recording = read({"a.txt": made.opensignals(["ECG"], [ECG], lost=range(3000, 3010))})
    assert recording.after_gap.sum() == 1
    assert recording.span.end_s - UNIX_S == pytest.approx(BEATS_S[-1], abs=0.005)


def test_opensignals_of_two_devices():
    title, header, end, *rows = made.opensignals(["RAW"], [NOISE]).splitlines()
    first = json.loads(header[2:])["00:00"]
    devices = {"b": first | {"position": 1, "sensor": ["ECG"]}, "a": first}
    rows = map("{}0\t0\t{}".format, rows, ECG)
    assert read({"a.txt": lines(title, f"# {json.dumps(devices)}", end, *rows)}).rr_ms == SAME


def test_kubios_samples_are_joined_without_doubling_a_beat():
    content = made.kubios(
        range(20, 30), range(10), range(5, 15), separator=";", correction="Automatic"
    )
    recording = read({"a.txt": content})
    assert recording.rr_ms.tolist() == RR[:15] + RR[20:]
    assert np.flatnonzero(recording.after_gap).tolist() == [15]
    assert "Kubios has corrected its beats (Automatic)" in str(recording.warnings)
    with pytest.raises(NoBeatsError, match="results without the intervals"):
        read({"a.txt": content.partition(b"RR INTERVAL")[0]})


def test_kubios_times_of_day_count_from_its_start():
    content = re.sub(rb"(?m)^( +, +)(\d+\.)", rb"\g<1>09:00:\2", made.kubios(range(10, 30)))
    assert read({"a.txt": content}).times_s - UNIX_S == pytest.approx(BEATS_S[11:])


def test_embraceplus_keeps_its_zone_and_its_wearers_apart():
    assert read_files(given(RECORDS["embraceplus"]))[0][0].start.utcoffset() == timedelta(hours=2)
    files = RECORDS["embraceplus"] | {"b.avro": made.embraceplus(15, wearer="13")}
    assert len(read_files(given(files))[0]) == 2
    twice = RECORDS["embraceplus"] | {"c.avro": made.embraceplus(15)}
    assert read(twice).rr_ms == pytest.approx(RR)


def test_embraceplus_without_peaks_gives_those_of_its_pulse_wave():
    [found], _ = read_files(given({"a.avro": made.embraceplus(peaks_s=())}))
    assert (found.rr_ms, found.optical) == (pytest.approx(RR, abs=8), True)


@pytest.mark.parametrize("items", ["null", made.record_of("Empty"), "Session"])
def test_an_avro_schema_that_could_go_on_for_ever_is_refused(items):
    schema = made.record_of("Session", rawData={"type": "array", "items": items})
    with pytest.raises(FileError, match="Avro data are damaged"):
        read({"a.avro": made.avro(schema, [{"rawData": []}])})


def test_an_avro_block_is_unpacked_no_further_than_its_limit(monkeypatch):
    monkeypatch.setattr(avro, "LARGEST_BLOCK", 100_000)
    with pytest.raises(LimitError, match=r"limit of 0\.1 MB"):
        read({"a.avro": made.avro(made.record_of("A", a="bytes"), [{"a": bytes(200_000)}])})


def test_a_long_polar_export_asks_for_its_days(restwell, folder):
    files = {
        f"ppi_samples_2026_{n}_1.json": [made.polar_day(n), made.polar_day(n + 1)]
        for n in (0, 60, 120)
    }
    path = folder({name: json.dumps(days) for name, days in files.items()})
    assert (
        "122 days, and the limit is 100 days. Choose with --first-day"
        in restwell("inspect", path)[2]
    )
    out = restwell(
        "inspect", path, "--first-day", "2026-03-15", "--last-day", "2026-05-13", "--json", "-"
    )[1]
    assert (json.loads(out)["intervals"], json.loads(out)["start"]) == (60, "2026-03-15T09:00:00")
    assert "no beats on those days" in restwell("inspect", path, "--first-day", "2027-01-01")[2]
    assert "year-month-day" in restwell("inspect", path, "--last-day", "3.4.")[2]


def test_two_polar_watches_at_once_give_each_beat_once():
    days = [made.polar_day(0, [range(5, 12), range(29, -1, -1)]), made.polar_day(0, after_s=90)]
    for day in days:
        day["devicePpiSamplesList"].append({"deviceId": "9", "ppiSamples": []})
    recording = read({"a.json": json.dumps(days)})
    assert (recording.rr_ms.tolist(), recording.after_gap.sum()) == (RR * 2, 1)


@pytest.mark.parametrize(
    "form", [{"revision": 45, "order": "<"}, {"compressed": True}, {"markers": 2**31 - 1}]
)
def test_biopac_of_each_age_and_packing(form):
    assert read_files(given({"a.acq": made.biopac(**form)}))[0][0].rr_ms == SAME


def test_biopac_keeps_the_pause_between_its_segments():
    recording = read({"a.acq": made.biopac(segments=((0, 0), (3000, 615)))})
    assert recording.span.end_s - UNIX_S == pytest.approx(BEATS_S[-1] + 600, abs=0.01)


@pytest.mark.parametrize(
    "files",
    [
        {"a.acq": made.biopac(45, count=2**31 - 1)},
        {"a": made.ishne(b"ISHNE1.0", packed("<i2", ECG), count=2**31 - 1)},
        {"ecg.wav": made.wav(packed("<i2", ECG), size=2**32 - 2)},
        RECORDS["wfdb"] | {"a.hea": RECORDS["wfdb"]["a.hea"].replace("6000", "9" * 15)},
    ],
    ids=range(4),
)
def test_a_declared_size_is_not_believed(files):
    [found], _ = read_files(given(files))
    assert found.rr_ms[:25] == pytest.approx(RR[:25], abs=1.5)
    assert "cut short" in str(found.warnings)


@pytest.mark.parametrize("kind", RECORDS)
@pytest.mark.parametrize(
    ("limit", "value", "named"), [("MAX_DAYS", 1e-4, "spans"), ("MAX_BEATS", 20, "million beats")]
)
def test_the_limits_hold(monkeypatch, kind, limit, value, named):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(LimitError, match=named):
        read(RECORDS[kind])


@pytest.mark.parametrize(
    ("kind", "name", "limit"),
    [
        *(("bdf", "a.bdf", "2 GB"), ("ishne", "a.ecg", "2 GB"), ("unisens", "ecg.bin", "2 GB")),
        *(
            ("opensignals", "a.txt", "2 GB"),
            ("biopac", "a.acq", "2 GB"),
            ("wfdb", "leads.dat", "2 GB"),
        ),
        *(("ishne-beats", "a.ann", "500 MB"), ("hexoskin", "RR_interval.csv", "500 MB")),
        *(("kubios", "a_hrv.txt", "500 MB"), ("embraceplus", "a.avro", "500 MB")),
        ("polar-247-ppi", "ppi_samples_2026_3_1.json", "500 MB"),
    ],
)
def test_a_file_past_its_size_is_refused_unread(folder, kind, name, limit):
    path = folder(RECORDS[kind])
    with (path / name).open("r+b") as grown:
        grown.seek(2_000_000_000)  # Windows' truncate would write all the zeros
        grown.write(b"\0")
    with pytest.raises(LimitError, match=limit):
        read_files([path])
