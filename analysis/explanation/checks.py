"""What the coach should look at before handing a result over."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from analysis.arrays import running_sum, runs
from analysis.assessment import Assessment
from analysis.clock import Period
from analysis.days.contexts import BAD_SIGNAL, SLEEP, Origin, periods_of
from analysis.sleep.markers import DOUBTFUL

POOR_ARTEFACT_PCT = 20
SHORTEST_POOR_MIN = 30
# Good minutes fewer than twice this do not end a poor stretch.
BRIDGE_MIN = 5


class Doubt(Enum):
    NO_NIGHT = auto()
    BEDTIME = auto()
    WAKING = auto()
    ANSWER = auto()
    POOR_SIGNAL = auto()


@dataclass(frozen=True)
class Check:
    """A doubt about a period, or about the answer to a statement."""

    doubt: Doubt
    period: Period | None = None
    statement: int | None = None


def checks(assessment: Assessment) -> tuple[Check, ...]:
    answers = [Check(Doubt.ANSWER, statement=n) for n in assessment.summary.score.contradictions]
    return (*_markers(assessment), *answers, *_poor_signal(assessment))


def _markers(assessment: Assessment) -> Iterator[Check]:
    standing = [
        segment.period
        for segment in assessment.timeline.segments
        if segment.context == SLEEP and segment.origin is Origin.DETECTED
    ]
    detected = [found for found in assessment.signals.detected_sleep if found.period in standing]
    for day in assessment.days:
        if day.night is None:
            yield Check(Doubt.NO_NIGHT, day.period)
            continue
        night = day.night.period
        for found in detected:
            if found.period.start_s == night.start_s and found.start_confidence < DOUBTFUL:
                yield Check(Doubt.BEDTIME, found.period)
            if found.period.end_s == night.end_s and found.end_confidence < DOUBTFUL:
                yield Check(Doubt.WAKING, found.period)


def _poor_signal(assessment: Assessment) -> Iterator[Check]:
    minutes = assessment.timeline.minutes
    # A disturbed rhythm is a finding. Calling it poor signal would invite the coach to erase it.
    poor = (minutes.artefact_pct > POOR_ARTEFACT_PCT) & ~assessment.signals.rhythm.disturbed
    for seen in periods_of(BAD_SIGNAL, assessment.timeline.segments):
        poor[minutes.rows(seen)] = False
    bridged = (running_sum(poor, BRIDGE_MIN, 0) > 0) & (running_sum(poor, 0, BRIDGE_MIN) > 0)
    for first, stop in zip(*runs(bridged), strict=True):
        if poor[first:stop].sum() >= SHORTEST_POOR_MIN:
            yield Check(Doubt.POOR_SIGNAL, minutes.period(first, stop))
