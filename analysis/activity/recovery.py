"""Heart-rate recovery: how far the rate falls in the first minute after an effort stops."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.activity.zones import BEGINS, Zone
from analysis.arrays import Floats, bridged, running_sum, sum_by
from analysis.beats.cleaning import CleanBeats, Flag
from analysis.body_states.load import reserve_share
from analysis.clock import Period
from analysis.person.profile import Person

RECOVERY_S = 60
# Each second's rate is that of the clean beats this close, if they fill enough of that time.
SIDE_S, LEAST_COVERAGE = 5, 0.6
# Some recorders lose a few seconds again and again.
BRIDGED_S = 12
# The effort stops where the rate leaves its level, a little before it falls fastest.
LEVEL_S, LEVEL_BPM = 45, 2.0
# After a stop the second and third minutes lie this share of the reserve under the last one of the
# effort. Less is a slow cool-down, or the ups and downs of a day.
SETTLING_S, LEAST_SETTLING = 180, 0.15
# The effort went on if the rate later wins back this share of its fall.
REGAINED_SHARE = 0.5
# No sinus rhythm slows this much in ten seconds. A tachycardia that ends does, and so does noise.
ABRUPT_BPM = 35


class Withheld(StrEnum):
    EASY = "easy"
    NO_STOP = "no_stop"
    SIGNAL = "signal"
    OPTICAL = "optical"
    RATES_ALONE = "rates_alone"


@dataclass(frozen=True)
class Recovery:
    stop_s: float
    from_bpm: float
    fall_bpm: float


def recovery_in(closing: Period, beats: CleanBeats, person: Person) -> Recovery | Withheld:
    """Find the last stop in a workout's closing minutes, and measure the fall after it."""
    count = round(closing.end_s - closing.start_s)
    hr = _rate_by_second(beats, closing.start_s, count + SETTLING_S)
    now, later = hr[:count], hr[RECOVERY_S : count + RECOVERY_S]
    fall = now - later
    highest_after = np.fmax.accumulate(later[::-1])[::-1]
    working = reserve_share(now, person) >= BEGINS[Zone.MODERATE]
    last = working & (fall > 0) & (highest_after < later + REGAINED_SHARE * fall)
    if not last.any():
        return Withheld.SIGNAL if np.isnan(hr[count - RECOVERY_S :]).any() else Withheld.NO_STOP
    steepest = int(np.where(last, fall, 0).argmax())
    first = max(steepest - LEVEL_S, 0)
    level = hr[first : steepest + RECOVERY_S // 2]
    stop = first + int(np.flatnonzero(level >= np.nanmax(level) - LEVEL_BPM)[-1])
    # With a gap just before it, the effort may have stopped earlier, at a higher rate.
    measured = hr[max(stop - 2 * SIDE_S, 0) : stop + RECOVERY_S + 1]
    if np.isnan(measured).any() or _swing(measured) > ABRUPT_BPM:
        return Withheld.SIGNAL
    settling = hr[stop + RECOVERY_S : stop + SETTLING_S]
    last_minute = hr[max(stop - RECOVERY_S, 0) : stop + 1]
    before, after = reserve_share(np.array([np.nanmean(last_minute), np.nanmean(settling)]), person)
    if before < BEGINS[Zone.MODERATE] or before - after < LEAST_SETTLING:
        return Withheld.SIGNAL if np.isnan(settling).any() else Withheld.NO_STOP
    return Recovery(closing.start_s + stop, float(hr[stop]), float(hr[stop] - measured[-1]))


def _swing(hr: Floats) -> float:
    return float(np.ptp(sliding_window_view(hr, 2 * SIDE_S + 1), axis=1).max())


def _rate_by_second(beats: CleanBeats, start_s: float, count: int) -> Floats:
    first_s, length = start_s - SIDE_S, count + 2 * SIDE_S
    inside = slice(*np.searchsorted(beats.times_s, (first_s, first_s + length)))
    second, clean = (
        (beats.times_s[inside] - first_s).astype(np.int64),
        beats.flags[inside] == Flag.CLEAN,
    )
    heard, heard_ms = (
        running_sum(sum_by(second, each, length), SIDE_S, SIDE_S)[SIDE_S : SIDE_S + count]
        for each in (clean, np.where(clean, beats.rr_ms[inside], 0.0))
    )
    covered = heard_ms >= LEAST_COVERAGE * 1000 * (2 * SIDE_S + 1)
    known = np.flatnonzero(covered)
    if not known.size:
        return np.full(count, np.nan)
    hr = np.interp(np.arange(count), known, 60_000 * heard[known] / heard_ms[known])
    return np.where(bridged(covered, BRIDGED_S), hr, np.nan)
