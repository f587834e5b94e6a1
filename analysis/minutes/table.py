"""Sum clean beats into one row for each minute of the clock."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Bools, Floats, Ints, ratio, sum_by, sums_between
from analysis.beats.cleaning import CleanBeats, Flag
from analysis.blocks import by_groups
from analysis.clock import MINUTE_S, Period
from analysis.minutes.breathing import breaths_per_minute
from analysis.recording import Motion, Recording

# "About half": a recorder that loses a quarter of every minute may still have a few faults.
USABLE_COVERAGE = 0.45
FEWEST_PAIRS = 10
RMSSD_WINDOW_MIN = 5
BRISK_WALK_G = 0.25
# Counts have no common scale, so the most active minutes of the measurement stand in for a walk.
ACTIVE_QUANTILE = 0.95


@dataclass(frozen=True, eq=False)
class Minutes:
    """Equally long columns. Measures are NaN in a minute that is not usable.

    Attributes:
        hr: Known also in a disturbed rhythm.
        rmssd_ms: Known also amid frequent ectopy, from the normal beats between.
        beats: Clean intervals; 0 in a minute that is not usable.
        pairs: Pairs of neighbouring clean beats; 0 where `rmssd_ms` counts in no mean.
        artefact_pct: The flagged share of a usable minute's beats; 100 in any other.
        motion: 0 is still and about 1 a brisk walk; NaN where none was recorded.
        recorded_s: How much of a minute lies within the recording: less than 60 only at its ends.
        heard_s: The sum of the minute's intervals that a heart can make, clean or not.
    """

    start_s: float
    usable: Bools
    hr: Floats
    beats: Floats
    variance_ms2: Floats
    rmssd_ms: Floats
    pairs: Floats
    breaths_per_min: Floats
    artefact_pct: Floats
    motion: Floats
    recorded_s: Floats | None = None
    heard_s: Floats | None = None

    def __len__(self) -> int:
        return len(self.usable)

    @property
    def rates_alone(self) -> bool:
        return False

    @property
    def measured_hr(self) -> Floats:
        """Return the rates without any that were only filled in between two readings."""
        return self.hr

    @property
    def starts_s(self) -> Floats:
        return self.start_s + MINUTE_S * np.arange(len(self), dtype=np.float64)

    def rows(self, period: Period) -> slice:
        """Return the minutes whose middle lies in a period."""
        return slice(self._row_from(period.start_s), self._row_from(period.end_s))

    def _row_from(self, instant_s: float) -> int:
        return min(max(math.ceil((instant_s - self.start_s) / MINUTE_S - 0.5), 0), len(self))

    def period(self, first: int, stop: int) -> Period:
        return Period(self.start_s + MINUTE_S * int(first), self.start_s + MINUTE_S * int(stop))

    def without(self, lost: Bools) -> "Minutes":
        """Return a copy in which some more minutes are unusable."""
        return replace(
            self,
            usable=self.usable & ~lost,
            hr=np.where(lost, np.nan, self.hr),
            beats=np.where(lost, 0.0, self.beats),
            variance_ms2=np.where(lost, np.nan, self.variance_ms2),
            rmssd_ms=np.where(lost, np.nan, self.rmssd_ms),
            pairs=np.where(lost, 0.0, self.pairs),
            breaths_per_min=np.where(lost, np.nan, self.breaths_per_min),
            artefact_pct=np.where(lost, 100.0, self.artefact_pct),
        )

    def mean_artefact_pct(self, rows: Ints | slice = slice(None)) -> float:
        """A minute that the recording only touches counts for as much as it has of it."""
        weights = None if self.recorded_s is None else self.recorded_s[rows] + 1e-9
        return float(np.average(self.artefact_pct[rows], weights=weights))

    def lost_beats_pct(self, rows: Ints | slice = slice(None)) -> float | None:
        """Return the share of the usable minutes' time that has no beat.

        The artefact share does not count it, since what is left of those minutes is sound.
        """
        sound = self.artefact_pct[rows] < 100
        if self.recorded_s is None or self.heard_s is None or not sound.any():
            return None
        heard = self.heard_s[rows][sound].sum() / self.recorded_s[rows][sound].sum()
        return max(100 * (1 - float(heard)), 0.0)

    def mean_rmssd_ms(self, rows: Ints) -> float | None:
        """Return the mean of the 5-minute RMSSD values of some minutes, given in order."""
        if not rows.size:
            return None
        window = (rows - rows[0]) // RMSSD_WINDOW_MIN
        pairs = self.pairs[rows]
        squares = np.where(pairs > 0, self.rmssd_ms[rows] ** 2 * pairs, 0.0)
        mean_squares = ratio(sum_by(window, squares, 0), sum_by(window, pairs, 0))
        known = mean_squares[~np.isnan(mean_squares)]
        return float(np.sqrt(known).mean()) if known.size else None

    def sdnn_ms(self, rows: Ints) -> float | None:
        """Return the standard deviation of all clean intervals in some minutes."""
        rows = rows[self.usable[rows]]
        if not rows.size:
            return None
        weights, means_ms = self.beats[rows], 60_000 / self.hr[rows]
        between = (means_ms - np.average(means_ms, weights=weights)) ** 2
        return math.sqrt(max(np.average(between + self.variance_ms2[rows], weights=weights), 0.0))


def minute_of(times_s: Floats, start_s: float) -> Ints:
    """Return the row of each instant, in minutes that begin at `start_s`."""
    return ((times_s - start_s) // MINUTE_S).astype(np.int64)


def tabulate(recording: Recording, beats: CleanBeats) -> Minutes:
    start_s = float(recording.start_s // MINUTE_S * MINUTE_S)
    count = int(minute_of(beats.times_s[-1:], start_s)[0]) + 1

    def sums(rows: slice, edges: Ints) -> list[Floats]:
        rr_ms, flags = beats.rr_ms[rows], beats.flags[rows]
        clean = flags == Flag.CLEAN
        clean_rr_ms = np.where(clean, rr_ms, 0.0)
        heard_ms = np.where(flags == Flag.IMPOSSIBLE, 0.0, rr_ms)
        pairs = beats.paired[rows], beats.steps_in(rows) ** 2
        return sums_between(edges, clean, clean_rr_ms, clean_rr_ms**2, *pairs, heard_ms)

    bounds_s = start_s + MINUTE_S * np.arange(count + 1)
    edges = np.searchsorted(beats.times_s, bounds_s)
    clean_count, clean_ms, squares, pairs, step_squares, heard_ms = by_groups(sums, edges)
    usable = clean_ms >= USABLE_COVERAGE * MINUTE_S * 1000
    pairs = np.where(usable & (pairs >= FEWEST_PAIRS), pairs, 0.0)
    hr = np.where(usable, ratio(60_000 * clean_count, clean_ms), np.nan)
    flagged_pct = 100 - 100 * ratio(clean_count, np.diff(edges).astype(np.float64))
    recorded_s = np.diff(np.clip(bounds_s, recording.start_s, beats.times_s[-1]))
    # The stub of a minute at either end is too short to measure, but that makes it no artefact.
    sound = (clean_ms >= USABLE_COVERAGE * recorded_s * 1000) & (clean_count > 0)
    return Minutes(
        start_s=start_s,
        usable=usable,
        hr=hr,
        beats=np.where(usable, clean_count, 0.0),
        variance_ms2=ratio(squares, clean_count) - (60_000 / hr) ** 2,
        rmssd_ms=np.sqrt(ratio(step_squares, pairs)),
        pairs=pairs,
        breaths_per_min=breaths_per_minute(beats, start_s, hr),
        artefact_pct=np.where(sound, flagged_pct, 100.0),
        motion=mean_motion(recording.motion, start_s, count),
        recorded_s=recorded_s,
        heard_s=heard_ms / 1000,
    )


def motion_by_minute(motion: Motion, start_s: float, count: int) -> Floats:
    """Return each minute's mean amount, on the sensor's own scale."""
    row = minute_of(motion.times_s, start_s)
    inside = (row >= 0) & (row < count) & ~np.isnan(motion.amount)
    row = row[inside]
    return ratio(sum_by(row, motion.amount[inside], count), sum_by(row, np.ones(len(row)), count))


def mean_motion(motion: Motion | None, start_s: float, count: int) -> Floats:
    if motion is None:
        return np.full(count, np.nan)
    mean = motion_by_minute(motion, start_s, count)
    if motion.in_g or np.isnan(mean).all():
        return mean / BRISK_WALK_G
    active = float(np.nanquantile(mean, ACTIVE_QUANTILE))
    return mean / active if active > 0 else np.full(count, np.nan)
