"""Joining, clocks, fillers, limits and progress."""

import gzip
import io
import json
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from analysis.beats.cleaning import clean_beats
from devices.errors import FileError, LimitError, NoBeatsError, StartUnknownError
from devices.files import limits, source
from devices.files.measurement import read_measurement
from devices.files.reading import read_source
from tests.builders import sinus
from tests.devices.samples import FILES, ISO, NINE, RR, UNIX_S, lines, rows, zipped

HELSINKI = ZoneInfo("Europe/Helsinki")
BEATS = np.round(sinus(10) + np.random.default_rng(3).normal(0, 8, 600)).astype(int).tolist()
STAMPED = rows(ISO + ",{rr}")


def sdf(start, values):
    return lines("[HEADER]", f"STARTTIME={start:%d.%m.%Y %H:%M.%S}", "[CUSTOM1]", *values)


def length_s(recording):
    return recording.span.end_s - recording.start_s


@pytest.fixture
def in_helsinki(monkeypatch):
    monkeypatch.setattr("tzlocal.get_localzone", lambda: HELSINKI)


@pytest.mark.parametrize("packed", [False, True])
def test_a_folder_or_zip_is_joined_with_its_motion_and_without_its_litter(file, packed):
    files = {
        "a/day10.sdf": sdf(NINE + timedelta(hours=1), RR),
        "a/day2.sdf": sdf(NINE, RR),
        "a/motion.csv": lines("timestamp,counts", *rows(ISO + ",{n}")),
        "a/readme.txt": "Worn on the left side.",
        "a/._day2.sdf": b"\x00\x05\x16\x07",
    }
    written = [file(content, name) for name, content in files.items()]
    recording = read_measurement([file(zipped(files), "all") if packed else written[0].parent])
    assert recording.rr_ms.tolist() == RR + RR
    assert np.flatnonzero(recording.after_gap).tolist() == [60]
    assert recording.motion.amount.tolist() == list(range(1, 61))
    assert ["readme.txt was skipped" in warning for warning in recording.warnings] == [True]


def test_a_damaged_file_beside_good_ones_is_not_passed_over(file):
    with pytest.raises(FileError, match=r"b\.sdf.*8l0"):
        read_measurement([file(sdf(NINE, RR), "a.sdf"), file(sdf(NINE, [800, "8l0"]), "b.sdf")])


def test_files_without_beats_say_what_each_holds(file):
    paths = [file("62\n63\n61\n", "a"), file(lines("timestamp,counts", f"{NINE},8"), "b")]
    with pytest.raises(NoBeatsError, match=r"None of the 2 files.*heart rates.*motion"):
        read_measurement(paths)


@pytest.mark.parametrize(
    "contents",
    [
        [lines(*RR), lines(*RR)],
        [lines(*RR[:40]), lines(*RR[20:])],
        [sdf(NINE, RR), lines(*RR)],
        [FILES["a.hrm"][1], sdf(NINE, RR[:30])],
        [lines("timestamp,rr_ms", *STAMPED, *STAMPED)],
        [lines("timestamp,rr_ms", *STAMPED[:40], *STAMPED[30:])],
        [lines("timestamp,rr_ms", *np.repeat(STAMPED, 2))],
    ],
)
def test_beats_that_arrive_twice_count_once(file, contents):
    paths = [file(content, f"part{n}") for n, content in enumerate(contents)]
    recording = read_measurement(paths, start=NINE)
    assert recording.rr_ms.tolist() == RR
    assert any("twice" in warning or "repeats" in warning for warning in recording.warnings)


def test_equal_beats_of_one_packet_are_both_kept(file):
    packets = [f"{UNIX_S + n // 2},{495 + n // 2 % 10}" for n in range(400)]
    assert len(read_measurement([file(lines("timestamp,rr_ms", *packets))]).rr_ms) == 400


def test_intervals_that_outlast_their_stamps_are_refused(file):
    crowded = [f"{UNIX_S + n / 2},{rr}" for n, rr in enumerate(BEATS)]
    with pytest.raises(FileError, match="add up to 10 minutes"):
        read_measurement([file(lines("timestamp,rr_ms", *crowded))])


def test_a_second_device_fills_the_hole_of_the_first(file):
    first = sdf(NINE, [*BEATS[:200], 100_000, *BEATS[300:]])
    recording = read_measurement([file(first, "a"), file(sdf(NINE, BEATS[:-1]), "b")])
    assert 597 <= (recording.rr_ms < 2000).sum() <= 600
    assert (np.diff(recording.times_s) >= 0).all()


@pytest.mark.parametrize("filler", [[10004] * 6, [50000], [500] * 100, [873] * 200])
def test_fillers_are_time_and_no_beats(file, filler):
    values = [*BEATS, *filler, *BEATS]
    recording = read_measurement([file(lines(*values))], start=NINE)
    beats = clean_beats(recording)
    assert length_s(recording) == pytest.approx(sum(values) / 1000)
    assert beats.rr_ms[beats.clean].tolist() == BEATS + BEATS
    assert beats.paired.sum() == 2 * len(BEATS) - 2


def test_more_fillers_than_beats(file):
    text = lines("RRVector;ArtifactCorrectedRRVector", *["50000;"] * 100, *rows("{rr};900"))
    assert read_measurement([file(text)], start=NINE).rr_ms[100:].tolist() == RR


def test_stamps_that_a_spreadsheet_rounded(file):
    def read(spelling):
        ends = (NINE + timedelta(milliseconds=int(ms)) for ms in np.cumsum(BEATS))
        stamped = (f"{end:{spelling}},{rr}" for end, rr in zip(ends, BEATS, strict=True))
        return read_measurement([file(lines("timestamp,rr_ms", *stamped))])

    off_s = read("%d.%m.%Y %H:%M").times_s - UNIX_S - np.cumsum(BEATS) / 1000
    assert np.abs(off_s).max() < 1.5
    with pytest.raises(StartUnknownError):
        read("%d.%m.%Y")


def test_a_zip_of_many_files(file):
    files = {f"{n}.json": '{"steps": 3}' for n in range(150)} | {"a.sdf": sdf(NINE, RR)}
    recording = read_measurement([file(zipped(files))])
    assert recording.rr_ms.tolist() == RR
    assert recording.warnings[-1] == "146 more files without beats were skipped."


def test_corrupt_values_are_artefacts_and_keep_the_length(file):
    recording = read_measurement([file(lines(*BEATS, 800, 0, 1878949389, 810))], start=NINE)
    assert np.flatnonzero(clean_beats(recording).flags == 1).tolist() == [601, 602]
    assert length_s(recording) == pytest.approx(sum(BEATS) / 1000 + 1.61)


@pytest.mark.parametrize(
    "content",
    [
        lines(800, 800, 10004, 1000, 1000),
        lines(800, 800, "NaN", 1000, 1000),
        lines("duration,offline", "800,false", "800,false", "900,true", "1000,false", "1000,false"),
        lines("time,rr", "0.8,800", "1.6,800", "2.5,", "3.5,1000", "4.5,1000"),
        lines("time,rr", "0.8,800", "1.6,800", "60,1000", "61,1000"),
    ],
)
def test_the_neighbours_of_a_gap_are_no_pair(file, content):
    assert clean_beats(read_measurement([file(content)], start=NINE)).rmssd_ms() == 0


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([1878949389, *BEATS], ""),
        ([0, *BEATS], ""),
        (RR[:5], "too short"),
        ([800] * 20_000, "filler"),
    ],
)
def test_odd_recordings_do_not_crash_the_analysis(file, restwell, values, cause):
    status, _, errors = restwell("analyse", file(lines(*values)), "--start", NINE.isoformat())
    assert status == bool(cause)
    assert cause in errors


@pytest.mark.parametrize("stamps", ["none", "local", "time of day", "offset", "unix"])
@pytest.mark.parametrize(("evening", "true_hours"), [((2026, 3, 28), 7), ((2026, 10, 24), 9)])
def test_a_night_across_a_change_of_the_clocks(file, restwell, evening, true_hours, stamps):
    """From 23:00 to 07:00 by the wall clock."""
    start = datetime(*evening, 23)
    rr_ms = np.tile([1480, 1500, 1520, 1500], true_hours * 600)
    ends_s = start.replace(tzinfo=HELSINKI).timestamp() + (np.cumsum(rr_ms) - rr_ms[0]) / 1000
    spell = {
        "local": lambda s: datetime.fromtimestamp(s, HELSINKI).replace(tzinfo=None).isoformat(),
        "time of day": lambda s: datetime.fromtimestamp(s, HELSINKI).time().isoformat(),
        "offset": lambda s: datetime.fromtimestamp(s, HELSINKI).isoformat(),
        "unix": str,
    }.get(stamps)
    stamped = (f"{spell(s)},{rr}" for s, rr in zip(ends_s, rr_ms, strict=True))
    path = file(lines("timestamp,rr_ms", *stamped) if spell else sdf(start, rr_ms))
    recording = read_measurement(
        [path],
        start=start if stamps == "time of day" else None,
        zone=None if stamps == "offset" else HELSINKI,
    )
    assert recording.span.hours == pytest.approx(true_hours, abs=0.001)
    assert recording.clock.hour_of_day(recording.span.end_s) == pytest.approx(7, abs=0.001)
    assert not recording.after_gap.any()
    if stamps == "local" and true_hours == 7:
        assert (
            "--timezone" in json.loads(restwell("analyse", path, "--json", "-")[1])["warnings"][0]
        )


@pytest.mark.usefixtures("in_helsinki")
def test_utc_is_shown_in_the_computers_zone_and_local_time_stays_as_it_is(file):
    recording = read_measurement([file(FILES["logger.csv"][1])])
    assert recording.clock.iso(recording.start_s) == "2026-03-14T11:00:00+02:00"
    assert read_measurement([file(FILES["logger.csv"][1])], zone=UTC).clock.zone == UTC
    motion = file(lines("timestamp,counts", *rows("{u},{n}")), "motion")
    recording = read_measurement([file(sdf(NINE + timedelta(hours=2), RR)), motion])
    assert recording.clock.zone is None
    assert recording.motion.times_s[0] == recording.start_s


def test_motion_from_another_day_is_left_out_with_a_warning(file):
    motion = file(lines("timestamp,counts", "2026-01-01T09:00,8"), "motion")
    recording = read_measurement([file(sdf(NINE, RR))], motion=motion)
    assert recording.motion is None
    assert "another time" in recording.warnings[0]


def test_the_size_limit_holds_after_unpacking(file):
    packed = gzip.compress(b"800\n810\n" * 125_000) * 501
    for content in (packed, zipped({"a.gz": packed})):
        with pytest.raises(LimitError, match="limit of 500 MB"):
            read_measurement([file(content)], start=NINE)


@pytest.mark.parametrize(
    ("head", "size", "limit"),
    [
        (sdf(NINE, RR * 400), 500_000_001, "500 MB"),
        (lines("time,ecg", *(f"{n / 250},{n % 7}" for n in range(9000))), 2_000_000_001, "2 GB"),
        (FILES["faros.edf"][1], 2_000_000_001, "2 GB"),
    ],
    ids=["intervals", "csv", "edf"],
)
def test_the_size_limits_are_named(head, size, limit):
    data = head.encode() if isinstance(head, str) else head
    with pytest.raises(LimitError, match=limit):
        read_source(source.Source("big", lambda: io.BytesIO(data), size))


@pytest.mark.parametrize("name", ["a.sdf", "plain.txt", "own.csv", "a.sml", "a.fit"])
def test_too_many_beats(file, monkeypatch, name):
    monkeypatch.setattr(limits, "MAX_BEATS", 50)
    with pytest.raises(LimitError, match="million beats"):
        read_measurement([file(FILES[name][1])], start=NINE)


@pytest.mark.parametrize(("days", "told"), [(101, "101.0"), (100, "100.1")])
def test_too_many_days(file, days, told):
    late = file(sdf(NINE + timedelta(days=days), RR), "late")
    with pytest.raises(LimitError, match=f"spans {told} days, and the limit is 100 days"):
        read_measurement([file(sdf(NINE, RR)), late])


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_edges_of_blocks_lose_nothing(file, monkeypatch, line_end):
    monkeypatch.setattr(source, "BLOCK_BYTES", 101)
    path = file(FILES["b_IBI.csv"][1].replace("\n", line_end).encode("utf-16"))
    assert read_measurement([path]).rr_ms.tolist() == RR


@pytest.mark.parametrize("name", ["a.sdf", "a.fit", "book.xlsx", "faros.edf"])
def test_progress_rises_to_one_and_can_cancel_at_any_point(file, name):
    paths, shares = [file(FILES[name][1], "a"), file(FILES[name][1], "b")], []
    read_measurement(paths, progress=shares.append)
    assert (shares[0], shares[-1], shares) == (0, 1, sorted(shares))
    for calls in range(len(shares)):
        left = iter(range(calls))

        def cancel(_, left=left):
            if next(left, None) is None:
                raise InterruptedError

        with pytest.raises(InterruptedError):
            read_measurement(paths, progress=cancel)
