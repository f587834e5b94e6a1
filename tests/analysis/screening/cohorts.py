from functools import cache

from analysis.assessment import Inputs
from analysis.pipeline import analyse
from analysis.screening.levels import Rated
from analysis.screening.pattern import find_pattern
from app.store.ratings import code_of
from devices.simulator.cohort import cohort


@cache
def rated_cohort(count, seed=1):
    """Return simulated people, rated at their planted levels."""
    found = [
        (one.level, find_pattern(analyse(one.recording, Inputs(segments=(one.night,)))))
        for one in cohort(count, seed)
    ]
    return [
        Rated(code_of(f"day {seed} {n}"), code_of(f"person {seed} {n}"), level, pattern, True)
        for n, (level, pattern) in enumerate(found)
        if pattern
    ]
