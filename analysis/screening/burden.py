"""How much disturbed rhythm the worst day of a measurement holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from analysis.beats.rhythm import RhythmKind
from analysis.clock import Period
from analysis.signals import Signals

# Healthy people have a few such minutes in a day, from deep breathing or a moving strap.
NOTABLE_IRREGULAR_MIN = 10
NOTABLE_ECTOPIC_MIN = 30
# A recording may be too short for either, and still be full of it.
NOTABLE_SHARE = 0.3


@dataclass(frozen=True)
class Burden:
    irregular_min: int
    ectopic_min: int
    readable_min: int

    @property
    def irregular(self) -> bool:
        return self._is_notable(self.irregular_min, NOTABLE_IRREGULAR_MIN)

    @property
    def ectopic(self) -> bool:
        return self._is_notable(self.ectopic_min, NOTABLE_ECTOPIC_MIN)

    def _is_notable(self, minutes: int, notable_min: int) -> bool:
        return minutes > 0 and minutes >= min(notable_min, NOTABLE_SHARE * self.readable_min)


def between_cuts(span: Period, cuts_s: Sequence[float]) -> list[Period]:
    """Return the days, with the remainders that are not scored."""
    return [Period(*pair) for pair in pairwise([span.start_s, *cuts_s, span.end_s])]


def worst_burden(signals: Signals, cuts_s: Sequence[float]) -> Burden:
    days = [signals.minutes.rows(day) for day in between_cuts(signals.recording.span, cuts_s)]
    rhythm = signals.rhythm
    return Burden(
        irregular_min=max(rhythm.minutes_of(RhythmKind.IRREGULAR, rows) for rows in days),
        ectopic_min=max(rhythm.minutes_of(RhythmKind.ECTOPIC, rows) for rows in days),
        readable_min=int(rhythm.readable.sum()),
    )
