"""A long measurement, week by week."""

from dataclasses import dataclass

from analysis.assessment import Assessment, Day
from analysis.pipeline import summarise

WEEK = 7
# Up to this many days are reported one by one.
MOST_SINGLE_DAYS = 10


@dataclass(frozen=True)
class Week:
    """Seven days from the measurement's start, or the last few, with their own mean day."""

    days: tuple[Day, ...]
    summary: Day


def weeks(assessment: Assessment) -> tuple[Week, ...]:
    """Return nothing for a measurement that is short enough to go day by day."""
    days = assessment.days
    if len(days) <= MOST_SINGLE_DAYS:
        return ()
    groups = (days[first : first + WEEK] for first in range(0, len(days), WEEK))
    return tuple(
        Week(group, summarise(group, assessment.signals, assessment.inputs, assessment.protocol))
        for group in groups
    )
