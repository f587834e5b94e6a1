"""Move the cuts between days."""

from dataclasses import replace

from analysis.assessment import Assessment, Inputs
from analysis.clock import HOUR_S, Period
from analysis.errors import InputError
from analysis.messages import message


def room(assessment: Assessment, index: int) -> Period:
    """Return where a cut may go: between the nights on its two sides, and clear of other cuts."""
    edges_s = [assessment.span.start_s, *assessment.cuts_s, assessment.span.end_s]
    cut_s = edges_s[index + 1]
    nights = [day.night.period for day in assessment.days if day.night]
    earliest_s = max([edges_s[index] + HOUR_S, *(n.end_s for n in nights if n.middle_s < cut_s)])
    latest_s = min([edges_s[index + 2] - 1, *(n.start_s for n in nights if n.middle_s > cut_s)])
    return Period(min(earliest_s, cut_s), max(latest_s, cut_s))


def move(assessment: Assessment, index: int, to_s: float) -> Inputs:
    free = room(assessment, index)
    if not free.start_s <= to_s <= free.end_s:
        raise InputError(message("edit.cut_in_night"))
    cuts_s = list(assessment.cuts_s)
    cuts_s[index] = to_s
    return replace(assessment.inputs, cuts_s=tuple(cuts_s))
