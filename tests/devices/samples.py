"""A small made-up file of each format, all with the same beats. They prove plumbing only."""

import io
import json
import struct
import zipfile
from datetime import UTC, datetime, timedelta

import numpy as np

NINE = datetime(2026, 3, 14, 9)
UNIX_S = NINE.replace(tzinfo=UTC).timestamp()
RR = np.round(930 + 90 * np.sin(np.arange(60)) + np.random.default_rng(1).normal(0, 15, 60))
RR = RR.astype(int).tolist()
ENDS_S = (np.cumsum(RR) - RR[0]) / 1000
ENDS = [NINE + timedelta(seconds=s) for s in ENDS_S]


def lines(*rows):
    return "\n".join(map(str, rows)) + "\n"


def rows(pattern):
    """Fill a pattern for each beat: `t` is its time, `u` Unix time and `e` seconds elapsed."""
    return [
        pattern.format(
            t=t, u=UNIX_S + e, ms=round(1000 * (UNIX_S + e)), e=e, rr=rr, s=rr / 1000, n=n
        )
        for n, (t, e, rr) in enumerate(zip(ENDS, ENDS_S, RR, strict=True), start=1)
    ]


ISO = "{t:%Y-%m-%dT%H:%M:%S.%f}"


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def workbook(**sheets):
    from openpyxl import Workbook

    book, buffer = Workbook(), io.BytesIO()
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        for row in table:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def fit(messages):
    """Write records, given as seconds from the start, and `hrv` messages, given as lists."""
    from fitdecode.utils import compute_crc

    body = b""
    for message in messages:
        if isinstance(message, list):
            body += struct.pack("<BBBHBBBB", 0x40, 0, 0, 78, 1, 0, 2 * len(message), 0x84)
            body += struct.pack(f"<B{len(message)}H", 0, *message)
        else:
            body += struct.pack("<BBBHBBBB", 0x40, 0, 0, 20, 1, 253, 4, 0x86)
            body += struct.pack("<BI", 0, int(UNIX_S - 631_065_600 + message))
    data = struct.pack("<BBHI4s", 12, 16, 2000, len(body), b".FIT") + body
    return data + struct.pack("<H", compute_crc(data))


def edf(**signals):
    """Write signals, each given as its samples and its rate."""
    import edfio

    channels = [
        edfio.EdfSignal(np.asarray(x, float), hz, label=n) for n, (x, hz) in signals.items()
    ]
    dated = edfio.Recording(startdate=NINE.date())
    return edfio.Edf(channels, starttime=NINE.time(), recording=dated).to_bytes()


def faros():
    marks = np.zeros(300)
    marks[np.round(ENDS_S * 5).astype(int)] = RR
    return edf(HRV=(marks, 5))


def annotations():
    words = [1 << 10 | 5, 28 << 10, 63 << 10 | 2, 0x4E28]  # a beat, and a note of the rhythm
    for rr in RR:
        words += [14 << 10 | 100, 5 << 10 | rr - 100]  # a mark of noise before each beat
    return struct.pack(f"<{len(words) + 1}H", *words, 0)


def wave(kind, rate_hz, beats_s, length_s):
    """Return an ECG or a pulse wave with a little noise and drift."""
    parts = {
        "ecg": [
            (-0.16, 0.025, 0.1),
            (-0.03, 0.01, -0.1),
            (0, 0.011, 1),
            (0.03, 0.01, -0.2),
            (0.22, 0.045, 0.3),
        ],
        "ppg": [(0.08, 0.06, 1), (0.2, 0.09, 0.6), (0.4, 0.12, 0.35)],
    }[kind]
    times_s = np.arange(round(length_s * rate_hz)) / rate_hz
    samples = 0.2 * np.sin(times_s) + np.random.default_rng(2).normal(0, 0.01, len(times_s))
    after = np.searchsorted(beats_s, times_s)
    padded_s = np.concatenate([[-9], beats_s, [length_s + 9]])
    for since_s in (times_s - padded_s[after], times_s - padded_s[after + 1]):
        samples += sum(
            size * np.exp(-0.5 * ((since_s - at) / width) ** 2) for at, width, size in parts
        )
    return samples


# A name, its format and its content. Each has the intervals RR.
FILES = {
    "a.sdf": (
        "firstbeat-sdf",
        lines("[HEADER]", "STARTTIME=14.03.2026 09:00.00", "[POINTS]", "[CUSTOM1]", *RR),
    ),
    "a_IBI.csv": (
        "firstbeat-ibi",
        lines(
            "\ufeffVersion 4.7.3",
            "Start time: 14.03.2026 09:00:00",
            "",
            "VECTORS",
            "RRVector;ArtifactCorrectedRRVector;RawArtifactVector",
            *rows("{rr};900;0")[:50],
            *rows("{rr};;")[50:],
        ),
    ),
    "b_IBI.csv": (
        "firstbeat-ibi",
        lines(
            "Start time: 14.03.2026 09:00:00",
            "RR;Artifact corrected RR;",
            *rows("{rr};900;"),
            ";900;",
        ),
    ),
    "polar_RR.txt": ("polar-rr", lines("Phone timestamp;RR-interval [ms]", *rows(ISO + ";{rr}"))),
    "polar_PPI.txt": (
        "polar-ppi",
        lines(
            "Phone timestamp;PP-interval [ms];error estimate [ms];blocker;contact;contact;hr [bpm]",
            *rows(ISO + ";{rr};10;0;1;1;64"),
        ),
    ),
    "flow.csv": ("polar-flow-csv", lines("duration,offline", *rows("{rr},false"))),
    "training-session.json": (
        "polar-flow-json",
        json.dumps(
            {
                "exercises": [
                    {
                        "startTime": "2026-03-14T09:00:00.000",
                        "samples": {
                            "rr": [{"duration": d, "offline": False} for d in rows("PT{s}S")]
                        },
                    }
                ]
            }
        ),
    ),
    "a.hrm": (
        "polar-hrm",
        lines(
            "[Params]", "Date=20260314", "StartTime=9:00:00.0", "Interval=238", "", "[HRData]", *RR
        ),
    ),
    "2026-03-14 09-00-00.txt": ("elite-hrv", lines(*RR)),
    "logger.csv": (
        "hrv-logger",
        lines("timestamp, rr, since_start ", "", *rows("{ms},{rr},{n}000")).replace("\n", "\r"),
    ),
    "plain.txt": ("plain", lines(*rows("{s}"))),
    "list.json": ("plain", json.dumps(RR)),
    "own.csv": ("timestamp-rr", lines("timestamp,rr_ms", *rows(ISO + "+02:00,{rr}"))),
    "book.xlsx": (
        "timestamp-rr",
        workbook(
            notes=[["Client A"]], beats=[["Night"], [], ["Time", "RR"], *zip(ENDS, RR, strict=True)]
        ),
    ),
    "a.fit": (
        "fit",
        fit([0, *(m for e, rr in zip(ENDS_S, RR, strict=True) for m in ([rr], e + 1))]),
    ),
    "a.sml": (
        "suunto-xml",
        "<sml><DeviceLog><Header><DateTime>2026-03-14T09:00:00</DateTime></Header>\n"
        f"<R-R>\n<Data>{' '.join(rows('{rr}'))}</Data></R-R></DeviceLog></sml>",
    ),
    "log.xml": (
        "suunto-xml",
        '<?xml version="1.0"?>\n<header><DateTime>2026-03-14T09:00:00</DateTime></header>\n'
        f"<samples></samples>\n<IBI>{' '.join(rows('{rr}'))}</IBI>",
    ),
    "suunto.json": (
        "suunto-json",
        json.dumps(
            {
                "DeviceLog": {
                    "Header": {"DateTime": "2026-03-14T09:00:00.000+02:00"},
                    "R-R": {"Data": RR},
                }
            }
        ),
    ),
    "HR-2026_03_14-09_00_00.csv": (
        "movesense-rr",
        lines("Heart rate" + " " * 60, "Average,RRData", *rows("64.5,{rr}")),
    ),
    "OpenHRV.csv": (
        "openhrv",
        lines(
            "event,value,timestamp",
            f"Sensor,strap,{NINE}",
            *rows(f"InterBeatInterval,{{rr}},{ISO}\nMeanHrv,410.5,{ISO}"),
        ),
    ),
    "IBI.csv": ("e4-ibi", lines(f"{UNIX_S:f}, IBI", *rows("{e:f},{s:f}"))),
    "faros.edf": ("edf", faros()),
    "100.atr": ("wfdb", annotations()),
}
HEADER = "100 1 1000 60000 9:00:00 14/03/2026\n"
UNDATED = {"flow.csv", "plain.txt", "list.json"}
