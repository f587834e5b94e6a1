"""Compare two results, key by key."""

import math
from dataclasses import dataclass, field

TOLERANCE = 1e-6  # of the larger number, or of 1; the sleep models work in single precision


@dataclass
class Comparison:
    values: int = 0
    largest: float = 0.0
    differences: list[str] = field(default_factory=list)

    def add(self, linux: object, windows: object, where: str) -> None:
        if isinstance(linux, dict) and isinstance(windows, dict):
            for key in sorted(linux.keys() ^ windows.keys()):
                system = "Linux" if key in linux else "Windows"
                self.differences.append(f"{where}.{key} is only on {system}")
            for key in filter(windows.__contains__, linux):
                self.add(linux[key], windows[key], f"{where}.{key}")
        elif isinstance(linux, list) and isinstance(windows, list):
            self.add(len(linux), len(windows), f"the length of {where}")
            for index, pair in enumerate(zip(linux, windows, strict=False)):
                self.add(*pair, where=f"{where}[{index}]")
        else:
            self.values += 1
            if not self._agree(linux, windows):
                self.differences.append(f"{where} is {linux!r} on Linux, {windows!r} on Windows")

    def _agree(self, a: object, b: object) -> bool:
        if isinstance(a, float) and isinstance(b, float) and math.isfinite(a - b):
            apart = abs(a - b) / max(abs(a), abs(b), 1)
            self.largest = max(self.largest, apart)
            return apart <= TOLERANCE
        return type(a) is type(b) and a == b
