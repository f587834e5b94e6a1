"""Whatever the bytes, each reader gives a sound result or an error meant for the user."""

import gzip
import os
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from analysis.clock import Clock
from devices.errors import FileError
from devices.files.diary import read_diary, split_diaries
from devices.files.measurement import read_measurement
from devices.files.motion import read_motion
from tests.devices.fits import FITS
from tests.devices.samples import ENDS_S, FILES, ISO, NINE, UNIX_S, edf, lines, rows, wave, zipped

SAMPLES = {name: content for name, (_, content) in FILES.items()} | {
    **FITS,
    "all.zip": zipped({"a.sdf": FILES["a.sdf"][1], "own.csv": FILES["own.csv"][1]}),
    "a.gz": gzip.compress(FILES["own.csv"][1].encode(), mtime=0),
    "spaced.txt": lines("time rr", *rows("{t:%d/%m/%y %H:%M:%S} {s}")),
    "unnamed.csv": lines(*rows("{e:.3f},{rr},64")),
    "ecg.edf": edf(ECG=(wave("ecg", 100, ENDS_S, 8), 100), **{a: (np.ones(80), 10) for a in "XYZ"}),
    "ecg.csv": lines(
        "t,ecg", *(f"{n / 100},{x:.2f}" for n, x in enumerate(wave("ecg", 100, ENDS_S, 8)))
    ),
    "BVP.csv": lines(UNIX_S, 64, *wave("ppg", 64, ENDS_S, 9).round(2)),
    "ACC.csv": lines(f"{UNIX_S},{UNIX_S},{UNIX_S}", "32,32,32", *rows("{n},0,64")),
    "counts.csv": lines("timestamp,counts", *rows(ISO + ",{n}")),
    "xyz.csv": lines("timestamp,x,y,z", *rows("{ms},{s},0,1")),
    "diary.csv": lines("start,end,context,amount", *rows("{t:%d.%m.%Y %H:%M},23:00,work,{n}")[:4]),
    "nothing": "",
}
TOKENS = [
    "\n",
    ",",
    ";",
    '"',
    "-",
    ".",
    " ",
    "#",
    "[",
    "0",
    "9" * 19,
    "1e308",
    "nan",
    "\0",
    "٣",
    "Z",
]
PIECES = st.binary(max_size=12) | st.sampled_from([token.encode() for token in TOKENS])
# Where, how much to take out, and what to put in. Headers get their share of the damage.
EDITS = st.tuples(st.floats(0, 1) | st.floats(0, 0.1), st.sampled_from([0, 1, 5, 60, None]), PIECES)


def damaged(data, edits, kept):
    for share, length, piece in edits:
        at = int(share * len(data))
        data = data[:at] + piece + data[at + (len(piece) if length is None else length) :]
    return data[: int(kept * len(data))]


@pytest.mark.parametrize("name", SAMPLES)
@settings(
    max_examples=int(os.environ.get("RESTWELL_EXAMPLES", 25)),
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
@given(
    edits=st.lists(EDITS, max_size=4),
    kept=st.just(1) | st.floats(0, 1),
    tail=st.just(b"") | st.binary(),
)
def test_damaged_or_arbitrary_bytes(file, name, edits, kept, tail):
    content = SAMPLES[name]
    data = content.encode() if isinstance(content, str) else content
    path = file(damaged(data, edits, kept) + tail, name)
    with suppress(FileError):
        recording = read_measurement([path], start=NINE)
        assert len(recording.times_s) == len(recording.rr_ms) == len(recording.after_gap) > 0
        assert np.isfinite(recording.rr_ms).all()
        assert (np.diff(recording.times_s, prepend=recording.start_s) >= 0).all()
        assert recording.span.hours <= 2400
    with suppress(FileError):
        assert np.isfinite(read_motion(path, Clock()).times_s).all()
    with suppress(FileError):
        assert all(entry.period.hours >= 0 for entry in read_diary(path, Clock()))
    assert split_diaries([path]) in (([path], []), ([], [path]))


@pytest.mark.parametrize("space", ["\x0b", "\x0c", "\u2003"])
def test_a_file_of_only_a_rare_space_is_refused(file, space):
    with pytest.raises(FileError):
        read_measurement([file(space)], start=NINE)


@pytest.mark.parametrize("word", ["rr", "ecg", "ppg"])
def test_a_long_heading_does_not_hang(file, word):
    heading = f"{word} {'1234' * 18} x"
    assert read_measurement([file(lines(heading, 800, 810))], start=NINE).rr_ms.tolist() == [
        800,
        810,
    ]
