"""Cut short windows out of a recording, filter them, and turn each into one of three inputs."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.arrays import Bools, Floats, Ints, running_sum
from analysis.beats.cleaning import Flag
from analysis.clock import DAY_S, MINUTE_S
from analysis.minutes.table import USABLE_COVERAGE
from analysis.screening.questionnaire.settings import BeatFilter
from analysis.signals import Signals

NIGHT_ENDS_HOUR = 8


@dataclass(frozen=True, eq=False)
class IntervalWindows:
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

    def filtered(self, rule: BeatFilter) -> "IntervalWindows":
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


def cut_windows(signals: Signals, window_min: int, every_min: int) -> IntervalWindows:
    """Take the raw intervals, but no window that touches noise or a disturbed rhythm."""
    beats, minutes, rhythm = signals.beats, signals.minutes, signals.rhythm
    firsts = np.arange(1, len(minutes) - window_min + 1, every_min)
    firsts = firsts[running_sum(rhythm.disturbed | rhythm.noisy, 0, window_min - 1)[firsts] == 0]
    starts_s, length_s = minutes.starts_s[firsts], MINUTE_S * window_min
    window = np.searchsorted(starts_s, beats.times_s, side="right") - 1
    inside = beats.times_s < np.append(starts_s + length_s, -np.inf)[window]
    inside &= (beats.flags != Flag.IMPOSSIBLE) & (beats.flags != Flag.MARKED)
    hours = np.array([signals.recording.clock.hour_of_day(start_s) for start_s in starts_s])
    return IntervalWindows(
        length_s=length_s,
        starts_s=starts_s,
        at_night=hours < NIGHT_ENDS_HOUR,
        window=window[inside],
        times_s=beats.times_s[inside],
        rr_ms=beats.rr_ms[inside],
    )


INTERVALS = 50
# Power at 0 Hz is the mean, which is taken out. The network remembers best what it reads last,
# and the low frequencies tell the most.
SPECTRUM_HZ = np.linspace(0.5, 0.005, 100)
BAND_STEP_HZ = 0.002
BAND_GRID_HZ = BAND_STEP_HZ * np.arange(0.5, 200)
BAND_EDGES_HZ = (0, 0.003, 0.04, 0.15, 0.4)
LENGTHS = {"differences": INTERVALS - 1, "spectrum": len(SPECTRUM_HZ), "measures": 12}


def inputs_of(windows: IntervalWindows, kind: str) -> Floats:
    """Return a row for each window; all NaN where too few of its beats are left."""
    rows = np.full((len(windows.starts_s), LENGTHS[kind]), np.nan)
    edges = np.searchsorted(windows.window, np.arange(len(rows) + 1))
    make = {"differences": _differences, "spectrum": _spectrum, "measures": _measures}[kind]
    for number, (first, stop) in enumerate(pairwise(edges)):
        rr_ms = windows.rr_ms[first:stop]
        if len(rr_ms) >= INTERVALS and rr_ms.sum() >= USABLE_COVERAGE * 1000 * windows.length_s:
            rows[number] = make(windows.times_s[first:stop] - windows.starts_s[number], rr_ms)
    return _finished(rows, windows.starts_s) if kind == "measures" else rows


def density(times_s: Floats, rr_ms: Floats, hz: Floats) -> Floats:
    """Return the Lomb-Scargle periodogram in ms²/Hz, which needs no even spacing."""
    phase = (2 * np.pi * np.outer(hz, times_s)).astype(np.float32)
    phase -= np.arctan2(np.sin(2 * phase).sum(axis=1), np.cos(2 * phase).sum(axis=1))[:, None] / 2
    centred_ms = rr_ms - rr_ms.mean()
    cosine, sine = (
        (wave @ centred_ms) ** 2 / np.maximum((wave**2).sum(axis=1), 1e-3)
        for wave in (np.cos(phase), np.sin(phase))
    )
    power: Floats = (cosine + sine) * rr_ms.mean() / 1000
    return power


def _differences(_: Floats, rr_ms: Floats) -> Floats:
    return np.diff(rr_ms[:INTERVALS])


def _spectrum(times_s: Floats, rr_ms: Floats) -> Floats:
    return np.log1p(density(times_s, rr_ms, SPECTRUM_HZ))


def _measures(times_s: Floats, rr_ms: Floats) -> Floats:
    # A recorder's gap or a dropped beat lies between intervals that are no neighbours.
    steps_ms = np.diff(rr_ms)[np.diff(times_s) < 1.5 * rr_ms[1:] / 1000]
    if not steps_ms.size:
        return np.full(LENGTHS["measures"], np.nan)
    power = BAND_STEP_HZ * density(times_s, rr_ms, BAND_GRID_HZ)
    bands = np.histogram(BAND_GRID_HZ, BAND_EDGES_HZ, weights=power)[0]
    rmssd_ms, pnn50 = np.sqrt(np.mean(steps_ms**2)), 100 * np.mean(np.abs(steps_ms) > 50)
    lf_to_hf = bands[2] / max(bands[3], 1.0)
    return np.array(
        [rr_ms.mean(), rr_ms.std(), 0, 0, rmssd_ms, pnn50, *bands, bands.sum(), lf_to_hf]
    )


def _finished(rows: Floats, starts_s: Floats) -> Floats:
    """Fill in the two measures of the 24 hours around a window. All are skewed: take logs."""
    known = np.flatnonzero(~np.isnan(rows[:, 0]))
    at_s = starts_s[known]
    for number in known:
        from_s = max(min(starts_s[number] - DAY_S / 2, at_s[-1] - DAY_S), at_s[0])
        day = rows[known[slice(*np.searchsorted(at_s, (from_s, from_s + DAY_S + 1)))]]
        rows[number, 2:4] = day[:, 0].std(), day[:, 1].mean()
    return np.log1p(rows)
