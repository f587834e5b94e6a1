"""Whether a measurement lacks its diary: of one that is open, and as a column for lists."""

import json
from typing import TYPE_CHECKING

from sqlalchemy import Text, cast, exists, func

from analysis.clock import HOUR_S, Period
from analysis.days.contexts import BAD_SIGNAL, CALENDAR, SLEEP, Origin
from analysis.light import SHORTEST_MEASUREMENT_HOURS
from app.store import tables

if TYPE_CHECKING:
    from analysis.assessment import Inputs

DISMISSED = "dismissed"  # the kind of segment that takes back a detected one
NO_DIARY = "diary"  # the key of that check among the settled ones
# The coach draws these from the curves alone. Any other period is something that the client told.
FROM_THE_CURVES = (SLEEP, BAD_SIGNAL)

_MEASUREMENT, _SEGMENT = tables.measurements.c, tables.segments.c
# `lacks_diary` as a column of the measurements, and false once that check is settled.
LACKS_DIARY = (
    (_MEASUREMENT.end_s - _MEASUREMENT.start_s >= SHORTEST_MEASUREMENT_HOURS * HOUR_S)
    & ~exists().where(
        _SEGMENT.measurement_id == _MEASUREMENT.id,
        _SEGMENT.kind != DISMISSED,
        _SEGMENT.context != CALENDAR,
        (_SEGMENT.kind == Origin.DIARY.key) | _SEGMENT.context.not_in(FROM_THE_CURVES),
    )
    & ~func.coalesce(cast(_MEASUREMENT.settled, Text), "").contains(json.dumps(NO_DIARY))
)


def lacks_diary(inputs: "Inputs", span: Period) -> bool:
    return span.hours >= SHORTEST_MEASUREMENT_HOURS and not any(
        s.origin is Origin.DIARY or s.context not in FROM_THE_CURVES
        for s in inputs.segments
        if s.context != CALENDAR  # it tells nothing of bedtimes or drinks
    )
