"""Motion in a table: a time with `counts`, or with `x,y,z`."""

import re

import numpy as np

from analysis.clock import Period
from analysis.messages import phrase
from devices.errors import with_advice
from devices.files.contents import Contents, UnalignedMotion, motion_alone
from devices.files.source import Source
from devices.files.tables.names import Role
from devices.files.tables.samples import SampleReader
from devices.files.tables.table import Table, table_of
from devices.waveforms.acceleration import Spread

AXES = (Role.X, Role.Y, Role.Z)
# Gyroscopes and magnetometers have three axes too.
OTHER_UNIT = re.compile(r"dps|deg|rad|gauss|[uµμ]T|\[G\]")
OTHER_NAME = re.compile(r"gyro|magn", re.IGNORECASE)


def matches(source: Source) -> bool:
    table = table_of(source)
    beats = any(table.having(role) for role in (Role.INTERVAL, Role.ECG, Role.PPG))
    return not beats and has_motion(table)


def has_motion(table: Table) -> bool:
    return bool(table.having(Role.COUNTS)) or all(map(table.having, AXES))


def read(source: Source, near: Period | None = None) -> Contents:
    table = table_of(source)
    if not table.sample:
        raise source.no_beats(phrase("it has a header and no rows"))
    if counts := table.having(Role.COUNTS):
        return _counts(SampleReader(table, counts[:1], near=near))
    axes = [table.having(axis)[0] for axis in AXES]
    unit = table.names[axes[0]]
    other_unit = OTHER_UNIT.search(unit) and (
        "[G]" not in unit or table.named("phonetimestamp") is not None
    )
    if other_unit or OTHER_NAME.search(source.file_name):
        instead = with_advice(
            phrase("it holds rotation or a magnetic field"),
            phrase("Bring the files of intervals and acceleration"),
        )
        return Contents("other-sensor", instead=instead)
    polar = table.named("sensortimestampns") is not None
    samples = SampleReader(table, axes, near=near, fine=polar)
    return acceleration(samples, "polar-acceleration" if polar else "acceleration")


def acceleration(samples: SampleReader, format_name: str) -> Contents:
    spread = Spread()
    for times_s, xyz in samples:
        spread.add(times_s, xyz)
    times_s, amount, in_g = spread.finish()
    if not times_s.size:
        raise samples.table.source.no_beats(phrase("it has a header and no rows"))
    return motion_alone(
        format_name, UnalignedMotion(samples.stamps(times_s), amount, in_g), samples.start
    )


def _counts(samples: SampleReader) -> Contents:
    source = samples.table.source
    source.size()
    if not (blocks := list(samples)):
        raise source.no_beats(phrase("it has a header and no rows"))
    times_s, values = map(np.concatenate, zip(*blocks, strict=True))
    counts = values[:, 0]
    if (counts < 0).any():
        raise source.error(
            phrase("count {number} is negative", number=int(np.argmax(counts < 0)) + 1)
        )
    known = ~np.isnan(counts)
    movement = UnalignedMotion(samples.stamps(times_s[known]), counts[known], in_g=False)
    return motion_alone("counts", movement, samples.start)
