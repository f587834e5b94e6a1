"""What a device measured, before any beat is judged."""

from dataclasses import dataclass, field

from analysis.arrays import Bools, Floats
from analysis.clock import Clock, Period

MAX_DAYS = 100
MAX_BEATS = 20_000_000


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
class Recording:
    """Beat-to-beat intervals on a clock.

    Attributes:
        times_s: The instant at which each interval ends, never decreasing.
        rr_ms: Each interval as the device gave it, with fillers and nonsense.
        after_gap: Whether time went unrecorded just before an interval.
        optical: Whether the beats are from a pulse sensor, which is less exact than an ECG.
        warnings: What the reader had to assume or leave out.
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

    @property
    def span(self) -> Period:
        return Period(self.start_s, float(self.times_s[-1]) if len(self.times_s) else self.start_s)
