"""The few figures of a result that are stored, for lists, trends and groups."""

from dataclasses import dataclass

from analysis.assessment import Assessment
from analysis.days.names import Variables
from analysis.protocol.model import Light


@dataclass(frozen=True)
class Outcome:
    """The mean day of a measurement.

    Attributes:
        lowest_hr: The measured resting rate, if the measurement had a night to find it in.
        protocol: The protocol's name, version and fingerprint.
    """

    light: Light
    state: int
    state_name: str
    reliability: float
    grade: str
    days: int
    resting_hr: float
    lowest_hr: float | None
    variables: Variables
    protocol: str


def outcome_of(assessment: Assessment) -> Outcome:
    score, protocol = assessment.summary.score, assessment.protocol
    slept = any(day.night for day in assessment.days)
    # A rate that the coach overrode was wrong, and must not be handed on to later measurements.
    measured = slept and assessment.inputs.profile.resting_hr is None
    return Outcome(
        light=score.light,
        state=score.state.number,
        state_name=score.state.name,
        reliability=score.reliability.score,
        grade=score.reliability.grade,
        days=len(assessment.days),
        resting_hr=assessment.person.resting_hr,
        lowest_hr=assessment.signals.lowest_hr if measured else None,
        variables=assessment.summary.variables,
        protocol=protocol.label,
    )
