"""Files that clients often bring, and that hold no intervals."""

import re

from analysis.messages import phrase
from devices.errors import with_advice
from devices.files.contents import HOW_TO_RECORD, Contents
from devices.files.source import Source

RATES = "heart rates alone, which have no HRV"  # untranslated
LITTER = b"\x00\x05\x16\x07"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"
# The format, what gives it away, and what it holds.
KINDS = (
    (
        "apple-health",
        r"<!DOCTYPE HealthData|<HealthData|<ClinicalDocument",
        phrase("Apple Health's heart rates alone, which have no HRV"),
    ),
    (
        "apple-ecg",
        r"(?m)^Recorded Date[,;].*\nClassification[,;]",
        phrase("half a minute of a watch's ECG"),
    ),
    (
        "workout",
        r"<TrainingCenterDatabase|<gpx[\s>]",
        phrase("a route with heart rates alone, which have no HRV"),
    ),
    (
        "fitbit",
        r'"bpm"\s*:|"activities-heart',
        phrase("Fitbit's heart rates alone, which have no HRV"),
    ),
)


def matches(source: Source) -> bool:
    return _recognised(source) is not None


def read(source: Source) -> Contents:
    name, instead = _recognised(source) or ("", "")
    return Contents(name, instead=instead)


def _recognised(source: Source) -> tuple[str, str] | None:
    if source.head.startswith(LITTER):
        name = source.file_name.removeprefix("._")
        return "litter", with_advice(
            phrase("it holds macOS's notes about another file"),
            phrase("Bring {name} itself", name=name),
        )
    if source.head.startswith(OLD_OFFICE):
        return "old-office", with_advice(
            phrase("it is an old or locked Office file"), phrase("Save it as .xlsx or CSV")
        )
    for name, sign, holds in KINDS:
        if re.search(sign, source.head_text[:8000]):
            return name, with_advice(phrase("it holds {contents}", contents=holds), HOW_TO_RECORD)
    return None
