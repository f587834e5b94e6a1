"""The summary: a day made of the days' means, weighted by their reliability."""

from collections.abc import Sequence

from analysis.clock import Clock, Period
from analysis.days.names import YES_OR_NO, Variables
from analysis.scoring.reliability import Circumstances


def day_weights(reliabilities: Sequence[float]) -> list[float]:
    return list(reliabilities) if any(reliabilities) else [1.0] * len(reliabilities)


def weighted_mean(values: Sequence[float | None], weights: Sequence[float]) -> float | None:
    known = [(v, weight) for v, weight in zip(values, weights, strict=True) if v is not None]
    total = sum(weight for _, weight in known)
    return sum(value * weight for value, weight in known) / total if total else None


def mean_variables(days: Sequence[Variables], weights: Sequence[float]) -> Variables:
    """Average each variable. A yes needs more than half of the weight."""
    means: Variables = {}
    for name in days[0]:
        mean = weighted_mean([day[name] for day in days], weights)
        means[name] = mean > 0.5 if name in YES_OR_NO and mean is not None else mean
    return means


def mean_circumstances(
    days: Sequence[Circumstances], reliabilities: Sequence[float], length_hours: float
) -> Circumstances:
    """Alcohol and illness are left out: they have already lowered their days' weights."""
    weights = day_weights(reliabilities)
    return Circumstances(
        artefact_pct=weighted_mean([day.artefact_pct for day in days], weights) or 0.0,
        night_artefact_pct=weighted_mean([day.night_artefact_pct for day in days], weights),
        length_hours=length_hours,
        sex=days[0].sex,
        sdnn_ms=weighted_mean([day.sdnn_ms for day in days], weights),
        # A day of fibrillation has no weight, and the other days alone would give a green light.
        irregular_min=_worst([day.irregular_min for day in days]),
        ectopic_min=_worst([day.ectopic_min for day in days]),
        mean_hr=weighted_mean([day.mean_hr for day in days], weights),
        from_unreliable_days=not any(reliabilities),
    )


def _worst(values: Sequence[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)


def clock_hours_covered(periods: Sequence[Period], clock: Clock) -> float:
    """Return how much of the clock's 24 hours lies in at least one of the periods."""
    arcs = []
    for period in periods:
        start = clock.hour_of_day(period.start_s)
        end = start + min(period.hours, 24)
        arcs += [(start, min(end, 24)), (0.0, max(end - 24, 0))]
    covered = reached = 0.0
    for start, end in sorted(arcs):
        covered += max(end - max(start, reached), 0)
        reached = max(reached, end)
    return covered
