"""Write a made-up sample of every format: `python -m tests.devices.every_format DIR`."""

import sys
from pathlib import Path

from tests.calendars import calendar, event
from tests.devices import fits, recorders, samples, watches

CASES = Path(__file__).parents[1] / "cases"
DIARY = [["start", "end", "context"], ["2026-03-14T09:00", "2026-03-14T16:00", "työ"]]


def records():
    alone = {name: content for name, (_, content) in samples.FILES.items()} | fits.FITS
    alone |= {
        "labfront.csv": (CASES / "labfront_bbi.csv").read_bytes(),
        "ECG.wav": recorders.wav(recorders.packed("<i2", recorders.ECG)),
        "photo.png": b"\x89PNG\r\n\x1a\n",
    }
    found = {f"beats-{name}": {name: content} for name, content in alone.items()}
    found["beats-100.atr"]["100.hea"] = samples.HEADER
    found["beats-own.csv"] |= {
        "motion.csv": samples.lines("timestamp,x,y,z", *samples.rows(samples.ISO + ",{s},0,9.8")),
        "diary.xlsx": samples.workbook(diary=DIARY),
        "calendar.ics": calendar(event("Työ", "0314T0900", "0314T1000", "RRULE:FREQ=DAILY")),
    }
    found |= {f"rates-{name}": {name: content} for name, content in watches.FILES.items()}
    return found | recorders.RECORDS


def write(folder):
    for record, files in records().items():
        for name, content in files.items():
            (path := folder / record / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(recorders.as_bytes(content))


if __name__ == "__main__":
    write(Path(sys.argv[1]))
