"""Where the mean day says something that its days do not."""

from analysis.assessment import Assessment
from analysis.days.weeks import MOST_SINGLE_DAYS
from analysis.explanation.improvement import RANK
from analysis.explanation.stability import stability
from analysis.scoring.reliability import Grade

UNSTEADY_SHARE = 1 / 3


def summary_remarks(assessment: Assessment) -> list[str]:
    """Return the keys of the texts that should stand beside the summary's light."""
    score, days = assessment.summary.score, [day.score for day in assessment.days]
    grades, remarks = list(Grade), []
    lit = [RANK[day.light] for day in days if day.light in RANK]
    if 2 * sum(rank < RANK.get(score.light, 0) for rank in lit) > len(lit):
        remarks.append("worse_days")
    # Alcohol and illness act only through the weights, which do nothing if every day has them.
    own = grades.index(score.reliability.grade)
    if days and all(grades.index(day.reliability.grade) > own for day in days):
        remarks.append("less_sure_days")
    return remarks


def light_is_unsteady(assessment: Assessment) -> bool:
    """Tell whether small errors often change the summary's light. This rescores 26 times.

    Weeks of days would take seconds, so they are left to the stability of Why and of the
    specialist report.
    """
    if not 0 < len(assessment.days) <= MOST_SINGLE_DAYS:
        return False
    state_of = assessment.protocol.state
    light, found = assessment.summary.score.state.light, stability(assessment)[-1]
    changed = sum(times for number, times in found.otherwise if state_of(number).light != light)
    return changed >= UNSTEADY_SHARE * found.trials
