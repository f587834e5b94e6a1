"""What a reader finds in one file."""

from dataclasses import dataclass
from datetime import datetime

from analysis.arrays import Floats
from devices.files.stamps import Stamps


@dataclass(frozen=True, eq=False)
class Contents:
    """Intervals as the file has them, fillers included.

    Attributes:
        stamps: One for each interval, where the file has them.
    """

    format: str
    rr_ms: Floats
    start: datetime | None = None
    stamps: Stamps | None = None
    simulated: bool = False
    warnings: tuple[str, ...] = ()
