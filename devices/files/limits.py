"""How much Restwell takes in."""

from analysis.clock import DAY_S
from analysis.messages import phrase, phrase_n
from analysis.recording import MAX_BEATS, MAX_DAYS, days_if_too_long
from devices.errors import LimitError, cannot_read

MAX_BYTES = 500_000_000
MAX_WAVEFORM_BYTES = 2_000_000_000
MAX_FILES = 10_000
# Stands for the name, where the files of a measurement pass a limit together.
ALL_FILES = phrase("the files")


def too_large(name: str, limit_bytes: int) -> LimitError:
    if limit_bytes >= 1e9:
        cause = phrase("it is larger than the limit of {size:g} GB", size=limit_bytes / 1e9)
    else:
        cause = phrase("it is larger than the limit of {size:g} MB", size=limit_bytes / 1e6)
    return LimitError(cannot_read(name, cause))


def may_hold_too_many(size_bytes: int) -> bool:
    return size_bytes > 2 * MAX_BEATS  # a digit and a line end


def check_beats(name: str, count: int) -> None:
    if count > MAX_BEATS:
        cause = phrase(
            "it is past the limit of {millions:g} million beats", millions=MAX_BEATS / 1e6
        )
        raise LimitError(cannot_read(name, cause))


def check_length(name: str, length_s: float) -> None:
    if length_s > MAX_DAYS * DAY_S:
        cause = phrase_n(
            "it spans {days:,.1f} days, and the limit is {count} day. Bring one measurement at a "
            "time, and check its dates",
            "it spans {days:,.1f} days, and the limit is {count} days. Bring one measurement at a "
            "time, and check its dates",
            MAX_DAYS,
            days=days_if_too_long(length_s),
        )
        raise LimitError(cannot_read(name, cause))
