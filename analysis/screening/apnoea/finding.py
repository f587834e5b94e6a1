"""From each minute's chance to a finding over the nights, or to why there can be none."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import partial

import numpy as np

from analysis.arrays import Floats, running_mean
from analysis.beats.rhythm import RhythmKind
from analysis.clock import Period
from analysis.last_results import LastResults
from analysis.messages import Message, message
from analysis.signals import Signals

# In the training set, people with apnoea have it in a fifth of the night or more, and controls in
# under 1 %. This lies midway.
SUSPECT_PCT = 10
FEWEST_JUDGED_MIN = 180
# A minute is judged by its neighbours too, so most of them must be there.
SIDE_MIN, LEAST_NEIGHBOURS = 2, 0.5
# With more of a night in a disturbed rhythm, the rest does not speak for it.
MOST_DISTURBED_SHARE = 0.5
# The spread of a usual minute's intervals. Every night of the training set has over 24 ms.
FLAT_SD_MS = 12


class Obstacle(StrEnum):
    """Why the screen cannot tell."""

    RATES_ALONE = "rates_alone"
    OPTICAL = "optical"
    FIBRILLATION = "fibrillation"
    ECTOPY = "ectopy"
    LOW_HRV = "low_hrv"
    LITTLE_SIGNAL = "little_signal"
    SHORT_NIGHT = "short_night"
    NO_NIGHT = "no_night"

    @property
    def message(self) -> Message:
        return message(f"apnoea.{self}", hours=FEWEST_JUDGED_MIN // 60)


@dataclass(frozen=True, eq=False)
class ApnoeaNight:
    """`marks` has 1, 0 or NaN for each of the minutes in `rows`; with an obstacle, only NaN."""

    period: Period
    rows: slice
    marks: Floats
    obstacle: Obstacle | None

    @property
    def judged_min(self) -> int:
        return int((~np.isnan(self.marks)).sum())

    @property
    def apnoea_min(self) -> int:
        return int((self.marks == 1).sum())

    @property
    def minutes_pct(self) -> float | None:
        return None if self.obstacle else 100 * self.apnoea_min / self.judged_min

    @property
    def over_limit(self) -> bool:
        return (self.minutes_pct or 0) >= SUSPECT_PCT


@dataclass(frozen=True, eq=False)
class Apnoea:
    """The minutes of all nights count together. `obstacle` is set if none could be judged."""

    nights: tuple[ApnoeaNight, ...]
    obstacle: Obstacle | None

    @property
    def judged_nights(self) -> list[ApnoeaNight]:
        return [night for night in self.nights if not night.obstacle]

    @property
    def judged_min(self) -> int:
        return sum(night.judged_min for night in self.nights)

    @property
    def apnoea_min(self) -> int:
        return sum(night.apnoea_min for night in self.nights)

    @property
    def minutes_pct(self) -> float | None:
        return None if self.obstacle else 100 * self.apnoea_min / self.judged_min

    @property
    def suspected(self) -> bool | None:
        """False means that little was seen, and rules nothing out."""
        return None if (share := self.minutes_pct) is None else share >= SUSPECT_PCT

    @property
    def disturbed(self) -> tuple[Period, ...]:
        """Return the nights that a finding rests on."""
        return tuple(n.period for n in self.nights if n.over_limit) if self.suspected else ()

    def by_minute(self, count: int) -> Floats:
        """Return the marks for all of a recording's minutes: NaN outside the nights."""
        marks = np.full(count, np.nan)
        for night in self.nights:
            marks[night.rows] = night.marks
        return marks


def whole_pct(judged: Apnoea | ApnoeaNight) -> int:
    """Round down, so that a share under the limit is never shown as the limit."""
    return int(judged.minutes_pct or 0)


_screened: LastResults[ApnoeaNight] = LastResults()


def screen_apnoea(signals: Signals, periods: Sequence[Period]) -> Apnoea:
    """Screen some nights. This only counts minutes, so it can follow every edit."""
    nights = tuple(
        _screened.get(signals, number, period, partial(_night, signals, period))
        for number, period in enumerate(periods)
    )
    if obstacles := [night.obstacle for night in nights]:
        return Apnoea(nights, max(Obstacle, key=obstacles.count) if all(obstacles) else None)
    # A disturbed rhythm can be the very reason why no sleep was found.
    whole = _of_the_beats(signals, slice(None))
    return Apnoea((), whole or Obstacle.NO_NIGHT)


def _night(signals: Signals, period: Period) -> ApnoeaNight:
    rows = signals.minutes.rows(period)
    usable = signals.minutes.usable[rows]
    known = np.full(len(usable), np.nan) if signals.apnoea is None else signals.apnoea[rows]
    amid = running_mean(usable.astype(np.float64), SIDE_MIN, SIDE_MIN) > LEAST_NEIGHBOURS
    judged = usable & amid & ~np.isnan(known)
    obstacle = _of_the_beats(signals, rows)
    if not obstacle and judged.sum() < FEWEST_JUDGED_MIN:
        short = 60 * period.hours < FEWEST_JUDGED_MIN
        obstacle = Obstacle.SHORT_NIGHT if short else Obstacle.LITTLE_SIGNAL
    marks = np.where(judged & (obstacle is None), known > 0.5, np.nan)
    return ApnoeaNight(period, rows, marks, obstacle)


def _of_the_beats(signals: Signals, rows: slice) -> Obstacle | None:
    if signals.recording.rates:
        return Obstacle.RATES_ALONE
    if signals.recording.optical:
        return Obstacle.OPTICAL
    rhythm, minutes = signals.rhythm, signals.minutes
    irregular, ectopic = (
        rhythm.minutes_of(kind, rows) for kind in (RhythmKind.IRREGULAR, RhythmKind.ECTOPIC)
    )
    usable = minutes.usable[rows]
    most = MOST_DISTURBED_SHARE * (irregular + ectopic + usable.sum())
    if irregular + ectopic > most:
        return Obstacle.FIBRILLATION if irregular >= ectopic else Obstacle.ECTOPY
    if usable.any() and np.median(minutes.variance_ms2[rows][usable]) < FLAT_SD_MS**2:
        return Obstacle.LOW_HRV
    return None
