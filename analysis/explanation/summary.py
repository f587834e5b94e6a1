"""Where the mean day says something that its days do not."""

from analysis.assessment import Assessment
from analysis.explanation.improvement import RANK
from analysis.scoring.reliability import Grade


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
