"""One time line from the computer's two clocks."""

import sys
import time


def steady_s() -> float:
    """Read a clock that nobody can set, and that runs on while the computer sleeps."""
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    elif sys.platform == "darwin":  # noqa: RET505 - type checkers need the chain
        return time.clock_gettime(time.CLOCK_MONOTONIC)
    else:
        return time.monotonic()


def both_s() -> tuple[float, float]:
    """Return the wall clock and the steady one."""
    return time.time(), steady_s()


class TimeLine:
    """The wall clock tells when the recording began; the steady one measures all that follows.

    Attributes:
        set_by_s: How far the wall clock has been set since the start.
    """

    def __init__(self) -> None:
        self.now_s = 0.0
        self.set_by_s = 0.0
        self._origin_s = 0.0

    def start_run(self, wall_s: float, steady_s: float) -> None:
        """Bridge a restart, after which the steady clock may count from anywhere."""
        self._origin_s = max(wall_s - self.set_by_s, self.now_s) - steady_s

    def advance(self, wall_s: float, steady_s: float) -> float:
        self.now_s = max(self.now_s, self._origin_s + steady_s)
        self.set_by_s = wall_s - self.now_s
        return self.now_s
