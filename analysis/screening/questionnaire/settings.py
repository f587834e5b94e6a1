"""What can be predicted, and the choices of a training run, which default to the paper's.

Only totals are entered: the scales' items are under copyright.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from analysis.errors import InputError


@dataclass(frozen=True)
class Target:
    label: str
    lowest: float = 0
    highest: float = 1

    @property
    def yes_or_no(self) -> bool:
        return (self.lowest, self.highest) == (0, 1)


TARGETS = {
    "pss": Target("PSS", 0, 56),
    "stai6": Target("STAI-6", 6, 24),
    "stai_state": Target("STAI state", 20, 80),
    "stai_trait": Target("STAI trait", 20, 80),
    "dass_depression": Target("DASS depression", 0, 42),
    "dass_anxiety": Target("DASS anxiety", 0, 42),
    "dass_stress": Target("DASS stress", 0, 42),
    "poor_sleep": Target("Poor sleep"),
    "lost_appetite": Target("Lost appetite"),
    "stomach_trouble": Target("Stomach trouble"),
    "diarrhoea": Target("Diarrhoea"),
    "cold_or_headache": Target("Cold or headache"),
    "much_alcohol": Target("Over 8 units of alcohol a week"),
}
# The target of pre-training. Its labels come from the clock.
DAY_OR_NIGHT = "day_or_night"


def label_of(target: str) -> str:
    return TARGETS[target].label if target in TARGETS else target.replace("_", " ")


def check_scores(scores: Mapping[str, float]) -> None:
    for key, value in scores.items():
        if key not in TARGETS:
            raise InputError(f"There is no score named {key!r}.")
        target = TARGETS[key]
        if target.yes_or_no and value not in (0, 1):
            raise InputError(f"{target.label} must be yes or no (1 or 0), not {value:g}.")
        if not target.lowest <= value <= target.highest:
            raise InputError(
                f"{target.label} must be {target.lowest:g} to {target.highest:g}, not {value:g}."
            )


INPUTS = ("measures", "spectrum", "differences")
PERIODS = ("night", "day")
WINDOWS_MIN = (5, 2)
FOLDS = 10
RANGES = {
    "every_min": ("The minutes between windows", 2, 240),
    "epochs": ("The number of epochs", 1, 200),
    "rounds": ("The number of rounds", 1, FOLDS),
    "seed": ("The seed", 0, 2**31),
}


@dataclass(frozen=True)
class BeatFilter:
    """Drop an interval that is over `limit_pct` from the mean of its neighbours, and repeat."""

    limit_pct: float = 40
    passes: int = 5


@dataclass(frozen=True)
class Settings:
    """What to train, and how.

    Attributes:
        rounds: How many of the ten tenths of the people are held out, one after the other.
    """

    target: str
    period: str = "night"
    input: str = "measures"
    window_min: int = 5
    every_min: int = 30
    pretrain: bool = False
    hot_spot: bool = False
    search_filter: bool = False
    epochs: int = 25
    rounds: int = FOLDS
    seed: int = 1

    def __post_init__(self) -> None:
        for name, value, choices in (
            ("period", self.period, PERIODS),
            ("input", self.input, INPUTS),
            ("window's length", self.window_min, WINDOWS_MIN),
        ):
            if value not in choices:
                raise InputError(f"The {name} must be one of {', '.join(map(str, choices))}.")
        for field, (name, lowest, highest) in RANGES.items():
            if not lowest <= (number := getattr(self, field)) <= highest:
                raise InputError(f"{name} must be {lowest} to {highest}, not {number}.")
        if self.every_min < self.window_min:
            raise InputError("The windows would overlap: put more minutes between them.")
        if self.hot_spot and self.input != "spectrum":
            raise InputError("The hot spot picks frequencies, so it needs the spectrum as input.")
