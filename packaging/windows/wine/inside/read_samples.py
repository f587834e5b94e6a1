"""Print, as JSON, what Restwell reads from each subfolder. It runs on both systems."""

import json
import sys
from pathlib import Path
from zoneinfo import ZoneInfo

from analysis.clock import Clock, Period
from devices.files.diary import read_diary
from devices.files.ical.reading import read_calendar
from devices.files.rates.exports import narrowed
from devices.files.rates.reading import has_rates, series_in
from devices.files.reading import read_files

CLOCK = Clock(ZoneInfo("Europe/Helsinki"))
MARCH_2026 = Period(1_772_323_200, 1_775_001_600)


def contents(folder: Path) -> object:
    files, unread = read_files(paths := narrowed([folder], {}))
    rates = series_in(paths, files, {}) if any(map(has_rates, files)) else []
    return {
        "files": [
            [file.name, file.format, str(file.start), file.rr_ms.tolist(), file.warnings]
            for file in files
        ],
        "unread": [[file.name, str(file.error)] for file in unread],
        "rates": [each.bpm.tolist() for _, series in rates for each in series],
        "diaries": [repr(read_diary(path, CLOCK)) for path in folder.glob("diary.*")],
        "calendars": [
            repr(read_calendar(path, CLOCK, MARCH_2026)) for path in folder.glob("*.ics")
        ],
    }


if __name__ == "__main__":
    print(json.dumps({folder.name: contents(folder) for folder in Path(sys.argv[1]).iterdir()}))
