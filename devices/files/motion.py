"""Motion files: `timestamp,counts` or `timestamp,x,y,z`."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from analysis.arrays import Floats, ratio, sum_by
from analysis.clock import Clock
from analysis.recording import Motion
from devices.files.numbers import to_numbers
from devices.files.source import Source, open_source
from devices.files.stamps import to_stamps
from devices.files.table import column_names, read_columns

AXES = ("x", "y", "z")
SHORTEST_EPOCH_S = 5.0
FEWEST_SAMPLES = 4
# A sensor's own noise, in g. Left in, it would make sleep look restless.
SENSOR_NOISE_G = 0.01


def matches(source: Source) -> bool:
    names = set(column_names(source))
    return "timestamp" in names and ("counts" in names or names >= set(AXES))


def read_motion(path: Path, clock: Clock, choices: Mapping[str, str] | None = None) -> Motion:
    source = open_source(path)
    if not matches(source):
        raise source.error("a motion file needs the columns timestamp,counts or timestamp,x,y,z")
    columns = read_columns(source)
    if not columns["timestamp"]:
        raise source.error("it has a header and no rows")
    times_s = to_stamps(source, columns["timestamp"]).instants_s(clock)
    if "counts" not in columns:
        axes = [to_numbers(source, columns[axis], f"{axis} in row") for axis in AXES]
        return motion_from_acceleration(times_s, np.column_stack(axes))
    known = np.array([bool(cell.strip()) for cell in columns["counts"]])
    counts = to_numbers(source, [cell.strip() or "0" for cell in columns["counts"]], "count")
    if (counts < 0).any():
        raise source.error(f"count {np.argmax(counts < 0) + 1} is negative")
    return Motion(times_s[known], counts[known])


def motion_from_acceleration(times_s: Floats, xyz: Floats) -> Motion:
    """Return the spread of acceleration in each few seconds, in g.

    Any unit will do: gravity, which is the median length of the vector, gives the scale.
    """
    start_s = float(times_s.min())
    step_s = float(np.median(np.abs(np.diff(times_s)))) if len(times_s) > 1 else 0.0
    epoch_s = max(SHORTEST_EPOCH_S, FEWEST_SAMPLES * step_s)
    epochs, epoch = np.unique((times_s - start_s) // epoch_s, return_inverse=True)
    count = sum_by(epoch, np.ones(len(epoch)), 0)
    variance = np.zeros(len(epochs))
    for axis in xyz.T:
        mean = ratio(sum_by(epoch, axis, 0), count)
        variance += ratio(sum_by(epoch, (axis - mean[epoch]) ** 2, 0), count - 1)
    gravity = float(np.median(np.linalg.norm(xyz, axis=1))) or 1.0
    spread_g = np.maximum(np.sqrt(variance) / gravity - SENSOR_NOISE_G, 0.0)
    return Motion(start_s + (epochs + 0.5) * epoch_s, spread_g, in_g=True)
