"""Test a column of supposed intervals against the table's own times."""

from enum import Enum, auto

import numpy as np

from analysis.arrays import Floats
from analysis.blocks import gathered, kept, quantile, total
from devices.files.tables.clocks import SECONDS_IN
from devices.files.tables.intervals import LARGEST_PACE, SAMPLES_PACE, Column, pace
from devices.repeats import resent
from devices.timing import beats_total_s, elapsed_s, usual_step

FEWEST = 6
# No packet of beats is this long.
SUMMARY_S = 5.0
FAR_MORE, SLACK_S = 1.5, 10.0
SMALLEST_PACE = 0.8
STEADY_STEP, STEADY_SHARE, DRIFT = 0.25, 0.97, 0.01


class Fit(Enum):
    UNKNOWN = auto()
    """There are no times, or they are too coarse to tell."""
    EXACT = auto()
    """Row by row, the times move as the values say."""
    LOOSE = auto()
    """They do so over several beats."""
    SLOW = auto()
    """They move as if the values were in another unit."""
    CROWDED = auto()
    """The values add up to far more than the times span."""
    SAMPLED = auto()
    """The rows keep their own pace, whatever the values."""
    SUMMARIES = auto()
    """The rows are many beats apart."""
    UNRELATED = auto()


def fit_of(column: Column, rr_ms: Floats) -> Fit:
    if column.stamps is None or len(rr_ms) < FEWEST:
        return Fit.UNKNOWN
    times, unit_s = column.stamps.steady_s, column.unit_s
    if _in_step(times, rr_ms):
        return Fit.EXACT
    if unit_s:
        times_s = times if unit_s == 1 else times * unit_s
        fresh = ~resent(times_s, rr_ms)
        return _fit(kept(times_s, fresh), kept(rr_ms, fresh))
    # Samples at 60 Hz, timed in seconds, are much like beats timed in minutes.
    minutes = column.keeps_pace(rr_ms, within=0.02)
    fits = [_fit(times * s, rr_ms) for s in SECONDS_IN.values() if s <= 1 or minutes]
    telling = (Fit.LOOSE, Fit.SAMPLED, Fit.SLOW)
    otherwise = Fit.UNRELATED if pace(times, rr_ms) else Fit.UNKNOWN
    return next((fit for fit in telling if fit in fits), otherwise)


def _in_step(times: Floats, rr_ms: Floats) -> bool:
    """A stamp may end its interval or start it. Even values match an even clock either way."""
    ending, starting = (_matching(times, values) for values in (rr_ms[1:], rr_ms[:-1]))
    return max(ending, starting) > 0.25 + _matching(times, rr_ms[1:], (len(times) - 1) // 3)


def _matching(times: Floats, rr_ms: Floats, shift: int = 0) -> float:
    def ratios(rows: slice) -> Floats:
        steps = np.diff(times[rows])
        values = rr_ms[np.arange(rows.start, rows.stop - 1) - shift]
        moving = (steps > 0) & (values > 0)
        found: Floats = steps[moving] / values[moving]
        return found

    if (usual := quantile(ratios, len(times), 0.4, 1)) is None:  # lost beats make it larger
        return 0.0
    return total(lambda rows: np.abs(ratios(rows) / usual - 1) < 0.004, len(times), 1) / len(rr_ms)


def _fit(times_s: Floats, rr_ms: Floats) -> Fit:
    count = len(times_s)
    if not (forward_s := total(lambda rows: np.maximum(np.diff(times_s[rows]), 0), count, 1)):
        return Fit.UNKNOWN
    beats_s = beats_total_s(rr_ms[1:])
    if beats_s > FAR_MORE * (forward_s + usual_step(times_s)) + SLACK_S:
        return Fit.CROWDED
    if (step_s := usual_step(times_s, -np.inf)) > SUMMARY_S:
        return Fit.SUMMARIES
    steady = gathered(
        lambda rows: np.abs(np.diff(times_s[rows]) - step_s) < STEADY_STEP * step_s, count, 1
    )
    if steady.mean() >= STEADY_SHARE:
        steps_s, lengths_s = np.diff(times_s), elapsed_s(rr_ms)[1:]
        return _steady_fit(steps_s[steady], lengths_s[steady], steps_s, lengths_s)
    if (clock_pace := pace(times_s, rr_ms)) is None:
        return Fit.UNKNOWN
    # Packets of many beats make the pace over a few of them uneven.
    if SMALLEST_PACE < clock_pace < LARGEST_PACE or abs(beats_s / forward_s - 1) < 2 * DRIFT:
        return Fit.LOOSE
    return Fit.SLOW if LARGEST_PACE <= clock_pace < SAMPLES_PACE else Fit.UNRELATED


def _steady_fit(even_s: Floats, theirs_s: Floats, steps_s: Floats, lengths_s: Floats) -> Fit:
    """Rows of about one step may be a logger's, or a calm heart's with rough stamps."""
    near = steps_s < 3.5 * np.median(even_s)
    paces = (theirs_s.sum() / even_s.sum(), lengths_s[near].sum() / steps_s[near].sum())
    if min(abs(clock_pace - 1) for clock_pace in paces) > DRIFT:
        return Fit.SAMPLED
    if np.ptp(steps_s[near]) > 2e-3:
        return Fit.LOOSE
    paced = np.ptp(np.quantile(theirs_s, [0.1, 0.9])) < 2 * DRIFT * even_s[0]
    return Fit.UNKNOWN if paced else Fit.SAMPLED
