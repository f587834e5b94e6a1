"""What can be predicted, and the choices of a training run, which default to the paper's.

Only totals are entered: the scales' items are under copyright.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from analysis.errors import InputError, out_of_range
from analysis.messages import Joined, message


@dataclass(frozen=True)
class Target:
    label: str
    lowest: float = 0
    highest: float = 1

    @property
    def yes_or_no(self) -> bool:
        return (self.lowest, self.highest) == (0, 1)


TARGETS = {
    "pss": Target(message("target.pss"), 0, 56),
    "stai6": Target(message("target.stai6"), 6, 24),
    "stai_state": Target(message("target.stai_state"), 20, 80),
    "stai_trait": Target(message("target.stai_trait"), 20, 80),
    "dass_depression": Target(message("target.dass_depression"), 0, 42),
    "dass_anxiety": Target(message("target.dass_anxiety"), 0, 42),
    "dass_stress": Target(message("target.dass_stress"), 0, 42),
    "poor_sleep": Target(message("target.poor_sleep")),
    "lost_appetite": Target(message("target.lost_appetite")),
    "stomach_trouble": Target(message("target.stomach_trouble")),
    "diarrhoea": Target(message("target.diarrhoea")),
    "cold_or_headache": Target(message("target.cold_or_headache")),
    "much_alcohol": Target(message("target.much_alcohol")),
}
# The target of pre-training. Its labels come from the clock.
DAY_OR_NIGHT = "day_or_night"


def label_of(target: str) -> str:
    if target == DAY_OR_NIGHT:
        return message("target.day_or_night")
    return TARGETS[target].label if target in TARGETS else target.replace("_", " ")


def period_label(period: str) -> str:
    return message("period.night") if period == "night" else message("period.day")


def check_scores(scores: Mapping[str, float]) -> None:
    for key, value in scores.items():
        if key not in TARGETS:
            raise InputError(message("input.no_score", key=key))
        target = TARGETS[key]
        if target.yes_or_no and value not in (0, 1):
            raise InputError(message("input.yes_or_no", label=target.label, value=value))
        if not target.lowest <= value <= target.highest:
            raise InputError(out_of_range(target.label, target.lowest, target.highest, value))


INPUTS = ("measures", "spectrum", "differences")
PERIODS = ("night", "day")
WINDOWS_MIN = (5, 2)
FOLDS = 10
RANGES = {
    "every_min": (message("setting.every_min"), 2, 240),
    "epochs": (message("setting.epochs"), 1, 200),
    "rounds": (message("setting.rounds"), 1, FOLDS),
    "seed": (message("setting.seed"), 0, 2**31),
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
            (message("setting.period"), self.period, PERIODS),
            (message("setting.input"), self.input, INPUTS),
            (message("setting.window_min"), self.window_min, WINDOWS_MIN),
        ):
            if value not in choices:
                raise InputError(message("setting.choice", name=name, choices=Joined(choices)))
        for field, (name, lowest, highest) in RANGES.items():
            if not lowest <= (number := getattr(self, field)) <= highest:
                raise InputError(
                    message(
                        "setting.range", name=name, lowest=lowest, highest=highest, number=number
                    )
                )
        if self.every_min < self.window_min:
            raise InputError(message("setting.overlap"))
        if self.hot_spot and self.input != "spectrum":
            raise InputError(message("setting.hot_spot"))
