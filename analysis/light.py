"""The traffic light. Lists show it without loading the rest of the analysis."""

from enum import StrEnum

# A shorter measurement has no night, and needs no diary.
SHORTEST_MEASUREMENT_HOURS = 4


class Light(StrEnum):
    GREEN = "green"
    YELLOW = "yellow"
    RED = "red"
    GREY = "grey"
