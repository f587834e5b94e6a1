"""What a device measured, before any beat is judged."""

from dataclasses import dataclass, field

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.clock import DAY_S, Clock, Period

MAX_DAYS = 100
MAX_BEATS = 20_000_000


def days_if_too_long(length_s: float) -> float:
    """Return the days to tell of, which never round down to the limit itself."""
    return max(length_s / DAY_S, MAX_DAYS + 0.1)


@dataclass(frozen=True, eq=False)
class Motion:
    """How much the wearer moved: 0 is still.

    Attributes:
        in_g: Whether the amount is a spread of acceleration. Counts have a scale of their own.
    """

    times_s: Floats
    amount: Floats
    in_g: bool = False


@dataclass(frozen=True, eq=False)
class HeartRates:
    """A watch's readings of the heart rate, in order of time. They hold no HRV."""

    times_s: Floats
    bpm: Floats

    def __getitem__(self, rows: Bools) -> "HeartRates":
        return HeartRates(self.times_s[rows], self.bpm[rows])

    @property
    def step_s(self) -> float:
        """Return the usual time from one reading to the next."""
        steps_s = np.diff(np.unique(self.times_s))
        return float(np.median(steps_s)) if steps_s.size else np.inf


@dataclass(frozen=True, eq=False)
class Recording:
    """Beat-to-beat intervals on a clock, or else heart rates alone.

    Attributes:
        times_s: The instant at which each interval ends, never decreasing.
        rr_ms: Each interval as the device gave it, with fillers and nonsense.
        after_gap: Whether time went unrecorded just before an interval.
        optical: Whether the beats are from a pulse sensor, which is less exact than an ECG.
        warnings: What the reader had to assume or leave out.
        rates: Only in a recording that has no intervals.
    """

    start_s: float
    times_s: Floats
    rr_ms: Floats
    after_gap: Bools
    clock: Clock = field(default_factory=Clock)
    motion: Motion | None = None
    optical: bool = False
    simulated: bool = False
    warnings: tuple[str, ...] = ()
    rates: HeartRates | None = None

    @classmethod
    def of_rates(
        cls, rates: HeartRates, clock: Clock, warnings: tuple[str, ...] = ()
    ) -> "Recording":
        none, start_s = np.empty(0), float(rates.times_s[0])
        return cls(start_s, none, none, none > 0, clock, warnings=warnings, rates=rates)

    @property
    def readings(self) -> tuple[Floats, Floats]:
        """Return the times and values of whichever it has, to count them or know them again."""
        return (self.rates.times_s, self.rates.bpm) if self.rates else (self.times_s, self.rr_ms)

    @property
    def span(self) -> Period:
        times_s = self.readings[0]
        return Period(self.start_s, float(times_s[-1]) if len(times_s) else self.start_s)
