"""How much Restwell takes in."""

from analysis.clock import DAY_S
from analysis.recording import MAX_BEATS, MAX_DAYS
from devices.errors import LimitError

MAX_BYTES = 500_000_000
MAX_WAVEFORM_BYTES = 2_000_000_000
MAX_FILES = 10_000


def too_large(name: str, limit_bytes: int) -> LimitError:
    size = f"{limit_bytes / 1e9:g} GB" if limit_bytes >= 1e9 else f"{limit_bytes / 1e6:g} MB"
    return LimitError(f"Cannot read {name}: it is larger than the limit of {size}.")


def may_hold_too_many(size_bytes: int) -> bool:
    return size_bytes > 2 * MAX_BEATS  # a digit and a line end


def check_beats(name: str, count: int) -> None:
    if count > MAX_BEATS:
        raise LimitError(
            f"Cannot read {name}: it is past the limit of {MAX_BEATS / 1e6:g} million beats."
        )


def check_length(name: str, length_s: float) -> None:
    if length_s > MAX_DAYS * DAY_S:
        raise LimitError(
            f"Cannot read {name}: it spans {length_s / DAY_S:,.1f} days, and the limit is "
            f"{MAX_DAYS} days. Bring one measurement at a time, and check its dates."
        )
