"""Take stretches that the coach distrusts out of the signals."""

from dataclasses import replace

import numpy as np

from analysis.beats.cleaning import Flag
from analysis.clock import Period
from analysis.errors import InputError
from analysis.last_results import cached_with_source
from analysis.messages import message
from analysis.person.heart_limits import sustained_rates
from analysis.signals import FEWEST_USABLE_MIN, Signals


def without(signals: Signals, periods: tuple[Period, ...]) -> Signals:
    """Return signals in which the periods are missing. The recording itself is not changed."""
    return _without(signals, periods) if periods else signals


@cached_with_source(1)  # most edits leave the bad stretches as they were
def _without(signals: Signals, periods: tuple[Period, ...]) -> Signals:
    lost = np.zeros(len(signals.minutes), dtype=bool)
    marked = np.zeros(len(signals.beats.flags), dtype=bool)
    for period in periods:
        lost[signals.minutes.rows(period)] = True
        first, stop = np.searchsorted(signals.beats.times_s, (period.start_s, period.end_s))
        marked[first:stop] = True
    minutes, rhythm = signals.minutes.without(lost), signals.rhythm.without(lost)
    if rhythm.readable.sum() < FEWEST_USABLE_MIN:
        raise InputError(message("edit.no_signal_left"))
    beats = signals.beats.flagged(marked, Flag.MARKED)
    lowest_hr, highest_hr = sustained_rates(beats, minutes)
    return replace(
        signals,
        beats=beats,
        minutes=minutes,
        rhythm=rhythm,
        lowest_hr=lowest_hr,
        highest_hr=highest_hr,
    )
