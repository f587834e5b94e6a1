"""Make one recording out of the files of one measurement."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, tzinfo
from pathlib import Path

import numpy as np

from analysis.clock import Clock
from analysis.recording import Recording
from devices.errors import FileError, StartUnknownError
from devices.files.contents import Contents
from devices.files.intervals import read_intervals
from devices.files.motion import read_motion
from devices.joining import join
from devices.timing import elapsed_s, times_from_stamps

# Arrival times may swap by a moment. A longer step back means that the clock was set.
LONGEST_STEP_BACK_S = 60


def read_measurement(
    paths: Sequence[Path],
    *,
    start: datetime | None = None,
    zone: tzinfo | None = None,
    motion: Path | None = None,
    choices: Mapping[str, str] | None = None,
    progress: Callable[[float], None] | None = None,
) -> Recording:
    """Read and join files. A file with no start of its own follows the one named before it.

    Args:
        start: When the first file begins; it replaces the file's own start.
        zone: Where the recording was made. Without it, an offset in the files is used.
    """
    files = []
    for path in paths:
        files.append(read_intervals(path))
        if progress:
            progress(len(files) / len(paths))
    clock = Clock(zone or _stated_zone([start, *(contents.start for contents in files)]))
    parts: list[Recording] = []
    for path, contents in zip(paths, files, strict=True):
        if contents.start:
            start_s = clock.instant_s(contents.start)
        elif parts:
            start_s = parts[-1].span.end_s
        elif start:
            start_s = clock.instant_s(start)
        else:
            raise StartUnknownError(
                f"{path.name} does not say when it was recorded. Give the date and time of its "
                "start (on the command line: --start 2026-03-02T17:30)."
            )
        parts.append(_on_clock(path.name, contents, start_s, clock))
    recording = join(parts)
    if start and files[0].start:
        recording = _moved(recording, clock.instant_s(start) - recording.start_s)
    return replace(recording, motion=read_motion(motion, clock)) if motion else recording


def _stated_zone(moments: Sequence[datetime | None]) -> tzinfo | None:
    return next((moment.tzinfo for moment in moments if moment and moment.tzinfo), None)


def _on_clock(name: str, contents: Contents, start_s: float, clock: Clock) -> Recording:
    rr_ms = contents.rr_ms
    lengths_s = elapsed_s(rr_ms)
    if contents.stamps is None:
        times_s, after_gap = start_s + np.cumsum(lengths_s), np.zeros(len(rr_ms), dtype=bool)
    else:
        stamps_s = contents.stamps.instants_s(clock)
        latest_s = np.maximum.accumulate(stamps_s)
        back = np.flatnonzero(latest_s - stamps_s > LONGEST_STEP_BACK_S)
        if back.size:
            raise FileError(
                f"Cannot read {name}: its times step back at {clock.iso(latest_s[back[0]])}. "
                "If the clocks changed then, give the time zone (--timezone Europe/Helsinki)."
            )
        times_s, after_gap = times_from_stamps(latest_s, rr_ms)
    warnings = contents.warnings
    if corrupt := int((lengths_s == 0).sum()):
        warnings += (f"{name}: {corrupt} values are zero or corrupt. They count as artefacts.",)
    return Recording(
        start_s, times_s, rr_ms, after_gap, clock, simulated=contents.simulated, warnings=warnings
    )


def _moved(recording: Recording, by_s: float) -> Recording:
    if not by_s:
        return recording
    note = f"The given start replaces the file's own, {recording.clock.iso(recording.start_s)}."
    return replace(
        recording,
        start_s=recording.start_s + by_s,
        times_s=recording.times_s + by_s,
        warnings=(*recording.warnings, note),
    )
