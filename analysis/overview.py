"""What a chart of some period shows: columns of minutes, or single beats."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Codes, Floats, ratio
from analysis.beats.cleaning import LONGEST_MS, SHORTEST_MS, CleanBeats
from analysis.body_states.classify import BodyState
from analysis.clock import MINUTE_S, Period
from analysis.days.variables import Timeline


@dataclass(frozen=True, eq=False)
class Columns:
    """Equal stretches of time, each with its commonest state and the means of its minutes."""

    starts_s: Floats
    width_s: float
    state: Codes
    intensity: Floats
    hr: Floats
    lowest_hr: Floats
    highest_hr: Floats
    rmssd_ms: Floats
    motion: Floats
    artefact_pct: Floats
    resources: Floats

    @property
    def middles_s(self) -> Floats:
        return self.starts_s + self.width_s / 2


def columns(timeline: Timeline, period: Period, at_most: int) -> Columns:
    minutes = timeline.minutes
    rows = minutes.rows(period)
    step = max(-(-(rows.stop - rows.start) // at_most), 1)
    # Columns stay on one grid, so that they do not flicker while the period moves.
    rows = slice(rows.start // step * step, rows.stop)
    state = timeline.states.state[rows]
    firsts = np.arange(0, len(state), step)
    count = len(firsts)
    column = np.repeat(np.arange(count), step)[: len(state)]

    def mean(values: Floats) -> Floats:
        unknown = np.isnan(values)
        total = np.add.reduceat(np.where(unknown, 0.0, values), firsts)
        return ratio(total, np.add.reduceat(~unknown, firsts, dtype=np.int32).astype(np.float64))

    votes = np.bincount(column * len(BodyState) + state, minlength=count * len(BodyState))
    commonest = votes.reshape(count, len(BodyState)).argmax(axis=1).astype(np.uint8)
    intensity = np.where(state == commonest[column], timeline.states.intensity[rows], np.nan)
    return Columns(
        starts_s=minutes.start_s + MINUTE_S * (rows.start + step * np.arange(count, dtype=float)),
        width_s=float(MINUTE_S * step),
        state=commonest,
        intensity=mean(intensity),
        hr=mean(minutes.hr[rows]),
        lowest_hr=np.fmin.reduceat(minutes.hr[rows], firsts),
        highest_hr=np.fmax.reduceat(minutes.hr[rows], firsts),
        rmssd_ms=mean(minutes.rmssd_ms[rows]),
        motion=mean(minutes.motion[rows]),
        artefact_pct=mean(minutes.artefact_pct[rows]),
        resources=mean(timeline.resources[rows]),
    )


@dataclass(frozen=True, eq=False)
class SingleBeats:
    """Intervals with their rates. A rate that no heart makes is held to the possible range."""

    times_s: Floats
    rr_ms: Floats
    hr: Floats
    flags: Codes
    paired: Bools


def intervals_around(beats: CleanBeats, middle_s: float, length_s: float) -> tuple[Floats, Floats]:
    """Return the seconds from a stretch's start, and its intervals without the fillers."""
    start_s = middle_s - length_s / 2
    rows = slice(*np.searchsorted(beats.times_s, (start_s, start_s + length_s)))
    heard = beats.rr_ms[rows] <= LONGEST_MS
    return beats.times_s[rows][heard] - start_s, beats.rr_ms[rows][heard]


def single_beats(beats: CleanBeats, period: Period) -> SingleBeats:
    """Return the beats of a period, and one more on each side."""
    first, stop = np.searchsorted(beats.times_s, (period.start_s, period.end_s))
    rows = slice(max(first - 1, 0), stop + 1)
    rr_ms = beats.rr_ms[rows]
    hr = 60_000 / np.clip(rr_ms, SHORTEST_MS, LONGEST_MS)
    return SingleBeats(beats.times_s[rows], rr_ms, hr, beats.flags[rows], beats.paired[rows])
