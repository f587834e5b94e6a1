"""Name each minute's rhythm: regular, irregular as in fibrillation, or full of ectopic beats."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from analysis.arrays import Bools, Codes, Floats, ratio, running_mean, running_sum, runs
from analysis.beats.irregularity import IrregularityFeatures
from analysis.clock import MINUTE_S
from analysis.minutes.table import USABLE_COVERAGE
from analysis.screening.shipped import shipped

MODEL_FILE = "rhythm.json"
# In labelled fibrillation, 99 % of the minutes stay well under both.
MOST_WILD_SHARE, MOST_TOO_SHORT_SHARE = 0.12, 0.04
# A loose strap has calmer minutes too, so disorder does not count amid this much noise.
NOISE_SIDE_MIN, MOST_NOISE_SHARE = 15, 0.3
# Even the widest fibrillation doubles or halves the interval by chance less often than this.
MOST_DOUBLING_SHARE = 0.15
# A stretch that cleaning cannot use is one episode if this much of it is clearly irregular.
LEAST_CLEAR_SHARE = 0.4
# No single minute may outvote both of its neighbours.
STRONGEST_EVIDENCE = 3.0
SHORTEST_EPISODE_MIN = 3
# One beat in ten is the burden from which ectopy is commonly called frequent.
FREQUENT_SHARE, ECTOPY_SIDE_MIN = 0.1, 2


class RhythmKind(IntEnum):
    UNREADABLE = 0
    REGULAR = 1
    IRREGULAR = 2
    ECTOPIC = 3


@dataclass(frozen=True, eq=False)
class Rhythm:
    """A value for each minute.

    Attributes:
        hr: The rate of the clean beats where the rhythm is regular, and of all beats where it is
            not. NaN where it is unreadable.
        noisy: Whether there are beats, but of a kind that only a poor contact gives.
        dismissed_min: The irregular or ectopic minutes that the coach marked as bad signal.
        unjudged_min: Such minutes of an optical sensor in which the body may or may not have moved.
    """

    kind: Codes
    hr: Floats
    beats: Floats
    premature: Floats
    noisy: Bools
    dismissed_min: int = 0
    unjudged_min: int = 0

    @property
    def disturbed(self) -> Bools:
        return self.kind >= RhythmKind.IRREGULAR

    @property
    def readable(self) -> Bools:
        return self.kind > RhythmKind.UNREADABLE

    def minutes_of(self, kind: RhythmKind, rows: slice = slice(None)) -> int:
        return int((self.kind[rows] == kind).sum())

    def without(self, lost: Bools) -> "Rhythm":
        return replace(
            self,
            kind=np.where(lost, RhythmKind.UNREADABLE, self.kind).astype(np.uint8),
            hr=np.where(lost, np.nan, self.hr),
            dismissed_min=self.dismissed_min + int((self.disturbed & lost).sum()),
        )


def name_rhythm(found: IrregularityFeatures, clean_hr: Floats) -> Rhythm:
    model = shipped(MODEL_FILE)
    irregular = irregular_minutes(
        found, ~np.isnan(clean_hr), np.array(model["weights"]), model["bias"]
    )
    around = (ECTOPY_SIDE_MIN, ECTOPY_SIDE_MIN)
    share = ratio(running_sum(found.premature, *around), running_sum(found.beats, *around))
    judged = can_be_judged(found)
    # The beats of fibrillation look premature, and would lend that look to the minutes beside it.
    beside = running_sum(irregular, *around) > 0
    ectopic = _sustained(judged & ~beside & (share >= FREQUENT_SHARE) & (found.premature > 0))
    kinds = [RhythmKind.IRREGULAR, RhythmKind.ECTOPIC, RhythmKind.REGULAR]
    kind = np.select([irregular, ectopic, ~np.isnan(clean_hr)], kinds).astype(np.uint8)
    pulse = ratio(60_000 * found.beats, found.covered_ms)
    return Rhythm(
        kind=kind,
        hr=np.where(irregular | ectopic, pulse, clean_hr),
        beats=found.beats,
        premature=found.premature,
        noisy=_noisy(found) & (kind == RhythmKind.UNREADABLE),
    )


def irregular_minutes(
    found: IrregularityFeatures, usable: Bools, weights: Floats, bias: float
) -> Bools:
    """Weigh the measures as a logistic regression does, and keep what lasts."""
    judged = can_be_judged(found) & (found.doubling_share < MOST_DOUBLING_SHARE)
    evidence = np.clip(found.measures @ weights + bias, -STRONGEST_EVIDENCE, STRONGEST_EVIDENCE)
    clear = _sustained(judged & (running_mean(np.where(judged, evidence, np.nan), 1, 1) > 0))
    stretches = clear | (can_be_judged(found) & ~usable)
    starts, stops = runs(stretches)
    so_far = np.append(0, np.cumsum(clear))
    whole = so_far[stops] - so_far[starts] >= LEAST_CLEAR_SHARE * (stops - starts)
    stretches[stretches] = np.repeat(whole, stops - starts)
    return clear | stretches


def can_be_judged(found: IrregularityFeatures) -> Bools:
    covered = found.covered_ms >= USABLE_COVERAGE * MINUTE_S * 1000
    noisy = _noisy(found)
    amid_noise = (
        running_mean(noisy.astype(float), NOISE_SIDE_MIN, NOISE_SIDE_MIN) > MOST_NOISE_SHARE
    )
    judged: Bools = covered & ~noisy & ~amid_noise & ~np.isnan(found.measures).any(axis=1)
    return judged


def _noisy(features: IrregularityFeatures) -> Bools:
    return (features.wild_share > MOST_WILD_SHARE) | (
        features.too_short_share > MOST_TOO_SHORT_SHARE
    )


def _sustained(mask: Bools) -> Bools:
    starts, stops = runs(mask)
    kept = mask.copy()
    kept[mask] = np.repeat(stops - starts >= SHORTEST_EPISODE_MIN, stops - starts)
    return kept
