"""Cut short windows out of a recording, and filter their intervals."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Bools, Floats, Ints, running_sum
from analysis.beats.cleaning import Flag
from analysis.clock import MINUTE_S
from analysis.screening.questionnaire.settings import BeatFilter
from analysis.signals import Signals

NIGHT_ENDS_HOUR = 8


@dataclass(frozen=True, eq=False)
class Windows:
    """The intervals of all windows, one window after the other.

    Attributes:
        starts_s: Of each window; `at_night` too has a value for each.
        window: The number of each interval's window.
    """

    length_s: float
    starts_s: Floats
    at_night: Bools
    window: Ints
    times_s: Floats
    rr_ms: Floats

    def filtered(self, rule: BeatFilter) -> "Windows":
        kept = np.arange(len(self.rr_ms))
        for _ in range(rule.passes):
            rr_ms, window = self.rr_ms[kept], self.window[kept]
            # At a window's edge, the one neighbour stands for both.
            before = np.where(np.roll(window, 1) == window, np.roll(rr_ms, 1), np.roll(rr_ms, -1))
            after = np.where(np.roll(window, -1) == window, np.roll(rr_ms, -1), before)
            near = np.abs(2 * rr_ms / (before + after) - 1) <= rule.limit_pct / 100
            if near.all():
                break
            kept = kept[near]
        return replace(
            self, window=self.window[kept], times_s=self.times_s[kept], rr_ms=self.rr_ms[kept]
        )


def cut_windows(signals: Signals, window_min: int, every_min: int) -> Windows:
    """Take the raw intervals, but no window that touches noise or a disturbed rhythm."""
    beats, minutes, rhythm = signals.beats, signals.minutes, signals.rhythm
    firsts = np.arange(1, len(minutes) - window_min + 1, every_min)
    firsts = firsts[running_sum(rhythm.disturbed | rhythm.noisy, 0, window_min - 1)[firsts] == 0]
    starts_s, length_s = minutes.starts_s[firsts], MINUTE_S * window_min
    window = np.searchsorted(starts_s, beats.times_s, side="right") - 1
    inside = beats.times_s < np.append(starts_s + length_s, -np.inf)[window]
    inside &= (beats.flags != Flag.IMPOSSIBLE) & (beats.flags != Flag.MARKED)
    hours = np.array([signals.recording.clock.hour_of_day(start_s) for start_s in starts_s])
    return Windows(
        length_s=length_s,
        starts_s=starts_s,
        at_night=hours < NIGHT_ENDS_HOUR,
        window=window[inside],
        times_s=beats.times_s[inside],
        rr_ms=beats.rr_ms[inside],
    )
