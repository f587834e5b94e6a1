"""WFDB annotations in the MIT format, with the `.hea` file that gives their rate and start.

The `wfdb` package reads only sound files that lie unpacked on a disk, so it serves the tests.
"""

import re
from contextlib import suppress
from datetime import datetime, time

import numpy as np

from analysis.arrays import Floats
from analysis.messages import phrase
from devices.errors import with_advice
from devices.files.contents import Contents
from devices.files.source import CUT_SHORT, Source
from devices.files.units import USUAL_MS, sample_rate_hz, usual

# The most trusted first.
ANNOTATORS = ("atr", "ecg", "qrsc", "qrs", "wqrs", "gqrs", "sqrs", "xqrs", "ann")
# Every kind of beat counts alike. The other codes mark noise, rhythms and waves.
BEAT_CODES = (*range(1, 14), 25, 30, 34, 35, 38, 41)
SKIP, AUX = 59, 63
DEFAULT_HZ = 250.0
RECORD_LINE = re.compile(
    r"[\w-]+(/\d+)?\s+\d+(\s+(?P<hz>\d+\.?\d*)\S*(\s+\d+(?P<start>\s.*)?)?)?\s*"
)
RESOLUTION = re.compile(rb"## time resolution: (\d{1,6}(\.\d+)?)")


def matches(source: Source) -> bool:
    if _ending(source) == "hea":
        return _record_line(source) is not None
    if _ending(source) == "dat" and not source.head_text:
        return _companion(source, "hea") is not None
    codes = np.frombuffer(source.head, "<u2", len(source.head) // 2) >> 10
    named = _ending(source) in ANNOTATORS or _companion(source, "hea") is not None
    # Digits, too, would pass for beats; but no text is made of the code of a normal one.
    if len(codes) < 2 or (source.head_text and not (named and b"\0" in source.head)):
        return False
    return bool(np.isin(codes, BEAT_CODES).mean() > 0.2 if named else (codes == 1).mean() > 0.6)


def read(source: Source) -> Contents:
    if _ending(source) in ("hea", "dat"):
        if _ending(source) == "hea" and (beats := annotations_beside(source)):
            beats.warnings = source.warnings
            return _annotations(beats)
        instead = with_advice(
            phrase("it is part of a WFDB record"),
            phrase("Bring the beats (.atr, .ecg or .qrs) with the .hea"),
        )
        return Contents("wfdb", instead=instead)
    return _annotations(source)


def without_repeats(sources: list[Source]) -> list[Source]:
    """Keep one file of each record: its others tell of the same beats."""
    order = (*ANNOTATORS, "hea", "dat")
    parts = [source for source in sources if _ending(source) in order and matches(source)]
    best: dict[tuple[str, bytes], Source] = {}
    for source in sorted(parts, key=lambda source: order.index(_ending(source))):
        header = _companion(source, "hea")
        record = source.name.removesuffix(".gz").rpartition(".")[0]
        best.setdefault((record, header.head if header else b""), source)
    return [source for source in sources if source not in parts or source in best.values()]


def annotations_beside(source: Source) -> Source | None:
    return next(filter(None, (_companion(source, ending) for ending in ANNOTATORS)), None)


def _ending(source: Source) -> str:
    return source.file_name.rpartition(".")[2].lower()


def _companion(source: Source, ending: str) -> Source | None:
    stem = source.file_name.rpartition(".")[0]
    names = (f"{stem}.{ending}", f"{stem}.{ending}.gz", f"{stem}.{ending.upper()}")
    return next(filter(None, map(source.beside, names)), None)


def _record_line(header: Source) -> re.Match[str] | None:
    lines = (line.strip() for line in header.head_text.split("\n"))
    return RECORD_LINE.fullmatch(next((s for s in lines if s and not s.startswith("#")), "")[:200])


def _annotations(source: Source) -> Contents:
    header = _companion(source, "hea")
    record = _record_line(header) if header else None
    if stated := RESOLUTION.search(source.head[:200]):
        rate_hz = float(stated[1])
    elif record:
        rate_hz = float(record["hz"] or DEFAULT_HZ)
    else:
        question = phrase(
            "its .hea file is not beside it, so how many samples a second were taken?"
        )
        rate_hz = sample_rate_hz(source, "", question=question)
    rr_ms = np.diff(np.unique(_beat_samples(source))) * 1000 / (rate_hz or DEFAULT_HZ)
    if not USUAL_MS[0] <= usual(rr_ms) <= USUAL_MS[1]:
        raise source.no_beats(
            with_advice(
                phrase("its annotations are not heartbeats"),
                phrase("Bring the .atr, .ecg or .qrs file"),
            )
        )
    return Contents("wfdb", rr_ms, _start(record["start"] or "") if record else None)


def _beat_samples(source: Source) -> Floats:
    """Each word is a code and a step. Two codes are followed by words that are neither."""
    words = np.frombuffer(source.data, "<u2", len(source.data) // 2)
    codes = words >> 10
    steps = np.where(codes < SKIP, words & 1023, 0).astype(np.float64)
    is_beat = np.isin(codes, BEAT_CODES)
    next_word, end = 0, None
    for at in np.flatnonzero((codes == SKIP) | (codes == AUX) | (words == 0)).tolist():
        if at < next_word:
            continue
        if not words[at]:
            end = at
            break
        next_word = at + 1 + (2 if codes[at] == SKIP else (int(words[at] & 1023) + 1) // 2)
        steps[at:next_word], is_beat[at:next_word] = 0, False
        if codes[at] == SKIP and next_word <= len(words):
            steps[at] = int(words[at + 1].astype(np.int16)) * 65536 + int(words[at + 2])
    if end is None:
        source.warn(CUT_SHORT)
    samples: Floats = np.cumsum(steps[:end])[is_beat[:end]]
    return samples


def _start(text: str) -> datetime | time | None:
    text = " ".join(re.sub(r"\.\d+", "", text).split())
    with suppress(ValueError):
        if 1971 <= (moment := datetime.strptime(text, "%H:%M:%S %d/%m/%Y")).year <= 2200:
            return moment
    with suppress(ValueError):
        return datetime.strptime(text.partition(" ")[0], "%H:%M:%S").time()
    return None
