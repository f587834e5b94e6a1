"""EDF and EDF+: a channel of intervals, an ECG or a pulse wave, and acceleration."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.messages import phrase
from devices.errors import with_advice
from devices.files import limits, units, waveform_contents
from devices.files.contents import Contents, UnalignedMotion
from devices.files.edf_header import Channel, Header, read_header
from devices.files.source import CUT_SHORT, Source
from devices.files.tables.names import Role, role_of
from devices.files.timestamps import elapsed
from devices.waveforms.acceleration import Spread
from devices.waveforms.finder import Signal

Records = NDArray[np.int16]

LABELS = {
    Signal.ECG: re.compile(r"ecg|ekg|^(lead ?|ml)?(i{1,3}|v[1-6])$", re.IGNORECASE),
    Signal.PPG: re.compile(r"ppg|bvp|pleth", re.IGNORECASE),
}
ONSET = re.compile(rb"[+-]\d{1,9}(\.\d{1,12})?")


def matches(source: Source) -> bool:
    head = source.head.replace(b"\0", b" ")
    counted = re.fullmatch(rb" *\d+ *", head[252:256])
    return head[:8].strip() in (b"0", b"") and b"\n" not in head[:8] and bool(counted)


def read(source: Source) -> Contents:
    header = read_header(source)
    source.size(limits.MAX_WAVEFORM_BYTES)
    marks = next((c for c in header.channels if c.label.upper() == "HRV"), None)
    contents = _marked(source, header, marks) if marks and not source.choice("column") else None
    contents = contents or _detected(source, header)
    return replace(contents, movement=read_movement(source, header))


def read_movement(source: Source, header: Header) -> UnalignedMotion | None:
    by_role = {role_of(channel.label): channel for channel in reversed(header.channels)}
    axes = [by_role[axis] for axis in (Role.X, Role.Y, Role.Z) if axis in by_role]
    if len(axes) < 3 or len({axis.rate_hz for axis in axes}) > 1:
        return None
    spread = Spread()
    for onsets_s, records in _records(source, header):
        xyz = np.column_stack([_values(records, axis) for axis in axes])
        spread.add(_times_s(onsets_s, axes[0]), xyz)
    times_s, amount, in_g = spread.finish()
    return UnalignedMotion(elapsed(times_s), amount, in_g) if times_s.size else None


def _marked(source: Source, header: Header, channel: Channel) -> Contents | None:
    """Read the channel in which a Faros writes each interval, and zero between them."""
    times_s, intervals, count = [np.empty(0)], [np.empty(0)], 0
    for onsets_s, records in _records(source, header):
        values = _values(records, channel)
        times_s.append(_times_s(onsets_s, channel)[values >= 1])
        intervals.append(values[values >= 1])
        count += len(values)
    rr_ms = np.concatenate(intervals)
    if not rr_ms.size or len(rr_ms) > 0.9 * count or units.usual(rr_ms) < units.USUAL_MS[0]:
        return None
    return Contents("edf", rr_ms, header.start, elapsed(np.concatenate(times_s)))


def _detected(source: Source, header: Header) -> Contents:
    signal, channels = _waveforms(source, header)
    if not channels:
        labels = ", ".join(channel.label for channel in header.channels)[:200]
        instead = with_advice(
            phrase("it holds {channels}, and no ECG", channels=labels),
            phrase("Export it again with the ECG channel"),
        )
        return Contents("edf", start=header.start, instead=instead)
    finders = [
        waveform_contents.finder_for(source, signal, channel.rate_hz) for channel in channels
    ]
    for onsets_s, records in _records(source, header):
        for finder, channel in zip(finders, channels, strict=True):
            finder.add(_times_s(onsets_s, channel), _values(records, channel))
    return waveform_contents.from_finders(source, "edf", signal, finders, header.start)


def _waveforms(source: Source, header: Header) -> tuple[Signal, list[Channel]]:
    answer = (source.choice("column") or "").lower()
    numbered = list(enumerate(header.channels, start=1))
    chosen = [
        channel for n, channel in numbered if answer in (str(n), channel.label.lower() or None)
    ]
    for signal, label in LABELS.items():
        labelled = [c for c in chosen or header.channels if label.search(c.label)]
        fast = [channel for channel in labelled if channel.rate_hz >= signal.lowest_hz]
        if labelled and (chosen or not answer):
            return signal, (fast or labelled)[: waveform_contents.MOST_CHANNELS]
    if chosen:
        return Signal.PPG if source.choice("signal") == "ppg" else Signal.ECG, chosen[:1]
    options = [
        (str(n), channel.label or phrase("channel {number}", number=n))
        for n, channel in numbered
        if channel.rate_hz >= Signal.ECG.lowest_hz and not _is_annotations(channel)
        if role_of(channel.label) in (None, Role.ECG)
    ]
    if options:
        raise source.question("column", phrase("which channel holds the ECG?"), options)
    return Signal.ECG, []


def _is_annotations(channel: Channel) -> bool:
    return "annotation" in channel.label.lower()


def _records(source: Source, header: Header) -> Iterator[tuple[Floats, Records]]:
    """Yield whole records, a row each, with the second at which each begins."""
    notes = next(filter(_is_annotations, header.channels), None) if header.interrupted else None
    held, skip, done, size = b"", header.size, 0, 2 * header.record_samples
    for block in source.blocks(limits.MAX_WAVEFORM_BYTES):
        held, skip = held + block[skip:], 0
        count = len(held) // size
        records = np.frombuffer(held, "<i2", count * size // 2).reshape(count, size // 2)
        onsets_s: Floats = (done + np.arange(count, dtype=np.float64)) * header.record_s
        if notes:
            onsets = [ONSET.match(row.tobytes()) for row in records[:, notes.columns]]
            if not all(onsets):
                raise source.error(phrase("it is recorded in parts, and one of them has no time"))
            onsets_s = np.array([float(onset[0]) for onset in onsets if onset])
        held, done = held[count * size :], done + count
        yield onsets_s, records
    if done < (header.records or 0):
        source.warn(CUT_SHORT)


def _values(records: Records, channel: Channel) -> Floats:
    return records[:, channel.columns].astype(np.float64).ravel() * channel.gain + channel.offset


def _times_s(onsets_s: Floats, channel: Channel) -> Floats:
    within_s = np.arange(channel.columns.stop - channel.columns.start) / channel.rate_hz
    times_s: Floats = (onsets_s[:, None] + within_s).ravel()
    return times_s
