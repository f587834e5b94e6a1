"""A recording as one compact block of bytes, from which it comes back exactly.

The block is a NumPy `.npz` archive. Format 1 holds `about` (JSON) and one array for each column.
A column of floats is stored as its 64-bit patterns, split into eight planes of bytes, most of which
compress to nothing. Times are stored as changes of their distance from a prediction.
Format 2 adds heart rates. Only a recording of those has it, so older releases open all others.
"""

import io
import json
import tokenize
import zipfile
import zlib
from typing import Any

import numpy as np

from analysis.arrays import Bools, Codes, Floats, Ints
from analysis.blocks import blocks, to_changes
from analysis.messages import phrase
from analysis.recording import HeartRates, Motion, Recording
from app.store.errors import DamageError, StoreError
from app.store.zones import clock_named, zone_name

FORMAT, RATES_FORMAT = 1, 2
MAX_UNPACKED_BYTES = 2**30
UNREADABLE = (
    *(ValueError, KeyError, TypeError, EOFError, OSError, RuntimeError, SyntaxError),
    *(zipfile.BadZipFile, zlib.error, tokenize.TokenError),
)


def pack(recording: Recording) -> bytes:
    about = {
        "format": RATES_FORMAT if recording.rates else FORMAT,
        "start_s": recording.start_s,
        "zone": zone_name(recording.clock),
        "optical": recording.optical,
        "simulated": recording.simulated,
        "warnings": recording.warnings,
        "motion_in_g": recording.motion.in_g if recording.motion else None,
    }
    buffer = io.BytesIO()
    # As `np.savez_compressed` writes it, which would need a copy of each column at once.
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:

        def add(name: str, array: Codes | Bools) -> None:
            header = {"descr": array.dtype.str, "fortran_order": False, "shape": array.shape}
            with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                np.lib.format.write_array_header_1_0(entry, header)
                for plane in np.atleast_2d(array):
                    for rows in blocks(len(plane)):
                        entry.write(plane[rows].tobytes())

        add("about", np.frombuffer(json.dumps(about).encode(), dtype=np.uint8))
        add("rr_ms", _planes(_bits(recording.rr_ms)))
        add("times_s", _planes(to_changes(_from_prediction(recording))))
        add("after_gap", recording.after_gap)
        if motion := recording.motion:
            add("motion_times_s", _planes(to_changes(_bits(motion.times_s).copy())))
            add("motion", _planes(_bits(motion.amount)))
        if rates := recording.rates:
            add("rates_times_s", _planes(to_changes(_bits(rates.times_s).copy())))
            add("rates_bpm", _planes(_bits(rates.bpm)))
    return buffer.getvalue()


def unpack(packed: bytes) -> Recording:
    try:
        with np.load(io.BytesIO(packed), allow_pickle=False) as archive:
            if sum(entry.file_size for entry in archive.zip.infolist()) > MAX_UNPACKED_BYTES:
                raise ValueError("too large")
            return _recording(json.loads(archive["about"].tobytes()), archive)
    except UNREADABLE:
        raise DamageError(phrase("The stored beats are damaged. Restore a backup.")) from None


def _recording(about: dict[str, Any], archive: Any) -> Recording:
    if about["format"] not in (FORMAT, RATES_FORMAT):
        raise StoreError(
            phrase("These beats were stored by a newer Restwell. Update it to open them.")
        )
    rr_ms = _floats(_whole(archive["rr_ms"]))
    times = _of_changes(archive["times_s"])
    times += _bits(_summed_s(about["start_s"], rr_ms))
    motion = None
    if about["motion_in_g"] is not None:
        times_s = _floats(_of_changes(archive["motion_times_s"]))
        motion = Motion(times_s, _floats(_whole(archive["motion"])), about["motion_in_g"])
    rates = None
    if about["format"] == RATES_FORMAT:
        times_s = _floats(_of_changes(archive["rates_times_s"]))
        rates = HeartRates(times_s, _floats(_whole(archive["rates_bpm"])))
    return Recording(
        start_s=about["start_s"],
        times_s=_floats(times),
        rr_ms=rr_ms,
        after_gap=archive["after_gap"],
        clock=clock_named(about["zone"]),
        motion=motion,
        optical=about["optical"],
        simulated=about["simulated"],
        warnings=tuple(about["warnings"]),
        rates=rates,
    )


def _summed_s(start_s: float, rr_ms: Floats) -> Floats:
    """Predict the beats' times. This formula is part of the format."""
    summed_s: Floats = np.clip(rr_ms, 0.0, 43_200_000.0)
    summed_s /= 1000
    np.cumsum(summed_s, out=summed_s)
    summed_s += start_s
    return summed_s


def _from_prediction(recording: Recording) -> Ints:
    bits = _bits(_summed_s(recording.start_s, recording.rr_ms))
    return np.subtract(_bits(recording.times_s), bits, out=bits)


def _bits(values: Floats) -> Ints:
    return np.ascontiguousarray(values, dtype=np.float64).view(np.int64)


def _floats(bits: Ints) -> Floats:
    return bits.view(np.float64)


def _planes(whole: Ints) -> Codes:
    return whole.astype("<i8", copy=False).view(np.uint8).reshape(-1, 8).T


def _whole(planes: Codes) -> Ints:
    return np.ascontiguousarray(planes.T).view("<i8").ravel().astype(np.int64, copy=False)


def _of_changes(planes: Codes) -> Ints:
    changes = _whole(planes)
    return np.cumsum(changes, out=changes)
