"""Take stretches that the coach distrusts out of the signals."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from analysis.arrays import previous
from analysis.beats.cleaning import Flag
from analysis.clock import Period
from analysis.errors import InputError
from analysis.person.heart_limits import sustained_rates
from analysis.signals import FEWEST_USABLE_MIN, Signals


def without(signals: Signals, periods: tuple[Period, ...]) -> Signals:
    """Return signals in which the periods are missing. The recording itself is not changed."""
    return _without(signals, periods) if periods else signals


@lru_cache(maxsize=1)  # most edits leave the bad stretches as they were
def _without(signals: Signals, periods: tuple[Period, ...]) -> Signals:
    lost = np.zeros(len(signals.minutes), dtype=bool)
    flags = signals.beats.flags.copy()
    for period in periods:
        lost[signals.minutes.rows(period)] = True
        first, stop = np.searchsorted(signals.beats.times_s, (period.start_s, period.end_s))
        flags[first:stop] = Flag.MARKED
    minutes = signals.minutes.without(lost)
    if minutes.usable.sum() < FEWEST_USABLE_MIN:
        raise InputError("That would leave no usable signal.")
    marked = flags == Flag.MARKED
    paired = signals.beats.paired & ~marked & ~previous(marked)
    beats = replace(signals.beats, flags=flags, paired=paired)
    lowest_hr, highest_hr = sustained_rates(beats, minutes)
    return replace(
        signals, beats=beats, minutes=minutes, lowest_hr=lowest_hr, highest_hr=highest_hr
    )
