"""Columns of numbers, and the unit of a column of intervals."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from devices.files.source import Source

USUAL_MS = (250, 2500)
USUAL_BPM = (25, 250)


def to_numbers(source: Source, cells: Sequence[str], what: str) -> Floats:
    """Convert cells, and name the first that is no number."""
    try:
        values = np.array(cells, dtype=np.float64)
    except ValueError:
        values = np.array([_number_or_nan(cell) for cell in cells])
    wrong = np.flatnonzero(~np.isfinite(values))
    if wrong.size:
        raise source.error(f"{what} {wrong[0] + 1} is {cells[wrong[0]][:40]!r}, not a number")
    return values


def _number_or_nan(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return np.nan


def as_milliseconds(source: Source, values: Floats) -> Floats:
    """Take values as seconds or milliseconds by their median, and refuse anything else."""
    if not values.size:
        raise source.error("it holds no intervals")
    positive = values[values > 0]
    median = float(np.median(positive)) if positive.size else 0.0
    if (values < 0).mean() < 0.01:
        for scale in (1, 1000):
            if USUAL_MS[0] <= median * scale <= USUAL_MS[1]:
                return values * scale
        if USUAL_BPM[0] <= median < USUAL_BPM[1]:
            raise source.error(
                f"its values (around {median:.0f}) look like heart rates, which hold no HRV. "
                "Export beat-to-beat (RR) intervals instead"
            )
    raise source.error(
        f"its values (around {np.median(values):g}) are not beat-to-beat intervals in "
        "milliseconds or seconds"
    )
