"""The lowest and highest heart rates that were clearly measured."""

from collections.abc import Iterator

import numpy as np

from analysis.arrays import Bools, Floats, running_sum
from analysis.beats.cleaning import CleanBeats
from analysis.blocks import blocks, chosen_around
from analysis.clock import MINUTE_S
from analysis.minutes.table import Minutes, minute_of
from analysis.rates.minutes import lowest_rate

SUSTAINED_BEATS = 50
# The beats must be neighbours, though a recorder may lose some seconds between them.
LONGEST_STRETCH = 1.6
# A strap that is off the skin gives short bursts that look like a steady pulse. So a rate counts
# only when the signal around it is good.
SURROUNDING_MIN = 5
MOST_ARTEFACT_PCT = 20
# A detector that misses every second beat halves the rate, and does so steadily.
LOW_MINUTE_QUANTILE = 0.05
LOWEST_SHARE_OF_LOW_MINUTE = 0.8
# Exercise reaches its peak by degrees. Noise and a racing arrhythmia begin at once.
RUN_UP_MIN = 3
RUN_UP_SHARE = 0.75


def sustained_rates(beats: CleanBeats, minutes: Minutes) -> tuple[float, float | None]:
    """Return the lowest and highest rate, in bpm, held over 50 clean beats.

    With a signal that is nowhere good, the lowest is that of the calmest usable minutes and the
    highest is None. Where the rhythm is irregular throughout, any minute with a pulse will do.
    """
    if minutes.rates_alone:  # a watch's peaks may be the runner's steps
        return lowest_rate(minutes), None
    if not minutes.usable.any():
        return float(np.nanquantile(minutes.hr, LOW_MINUTE_QUANTILE)), None
    low_minute = float(np.quantile(minutes.hr[minutes.usable], LOW_MINUTE_QUANTILE))
    well_measured, lows, highs = _well_measured(minutes), [], []
    for rates, ends_s in _rates(beats):
        row = minute_of(ends_s, minutes.start_s)
        trusted = well_measured[row] & (rates > LOWEST_SHARE_OF_LOW_MINUTE * low_minute)
        peaks = trusted & (minutes.hr[np.maximum(row - RUN_UP_MIN, 0)] > RUN_UP_SHARE * rates)
        if trusted.any():
            lows.append(float(rates[trusted].min()))
        if peaks.any():
            highs.append(float(rates[peaks].max()))
    return min(lows, default=low_minute), max(highs, default=None)


def _rates(beats: CleanBeats) -> Iterator[tuple[Floats, Floats]]:
    """Yield the rates and when each ends, in blocks that overlap."""
    clean = beats.clean
    total_ms = np.where(clean, beats.rr_ms, 0.0)
    np.cumsum(total_ms, out=total_ms)
    for rows in blocks(len(clean)):
        near = chosen_around(clean, rows, SUSTAINED_BEATS)
        times_s, total_s = beats.times_s[near], total_ms[near] / 1000
        summed_s = total_s[SUSTAINED_BEATS:] - total_s[:-SUSTAINED_BEATS]
        ends_s = times_s[SUSTAINED_BEATS:]
        close = ends_s - times_s[:-SUSTAINED_BEATS] < LONGEST_STRETCH * summed_s
        yield MINUTE_S * SUSTAINED_BEATS / summed_s[close], ends_s[close]


def _well_measured(minutes: Minutes) -> Bools:
    around = (SURROUNDING_MIN, SURROUNDING_MIN)
    count = running_sum(np.ones(len(minutes)), *around)
    return minutes.usable & (running_sum(minutes.artefact_pct, *around) < MOST_ARTEFACT_PCT * count)
