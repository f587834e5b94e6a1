"""What can be entered and predicted. Only totals: the scales' items are under copyright."""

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
