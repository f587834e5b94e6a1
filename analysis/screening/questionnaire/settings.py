"""The choices of a training run. The defaults are those of the paper."""

from dataclasses import dataclass

from analysis.errors import InputError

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
