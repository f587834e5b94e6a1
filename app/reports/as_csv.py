"""The minutes of an assessment as CSV."""

import math

from analysis.arrays import Floats
from analysis.assessment import Assessment
from analysis.body_states.classify import BodyState


def minutes_csv(assessment: Assessment) -> str:
    timeline, minutes = assessment.timeline, assessment.timeline.minutes
    names = {state.value: state.key for state in BodyState}
    columns = {
        "start": [assessment.clock.iso(start_s) for start_s in minutes.starts_s.tolist()],
        "hr": _cells(minutes.hr, 1),
        "rmssd_ms": _cells(minutes.rmssd_ms, 1),
        "state": [names[code] for code in timeline.states.state.tolist()],
        "intensity": _cells(timeline.states.intensity, 2),
        "resources": _cells(timeline.resources, 3),
        "artefact_pct": _cells(minutes.artefact_pct, 1),
    }
    rows = [tuple(columns), *zip(*columns.values(), strict=True)]
    return "".join(",".join(row) + "\n" for row in rows)


def _cells(values: Floats, decimals: int) -> list[str]:
    return ["" if math.isnan(value) else f"{value:z.{decimals}f}" for value in values.tolist()]
