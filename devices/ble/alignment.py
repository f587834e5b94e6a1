"""Put intervals on the clock as they arrive.

A packet has no time of its own, and comes up to a second after its last beat. So the intervals
give the fine timing, and the arrivals only anchor them and reveal gaps.
"""

import math
from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

from devices.timing import LONGEST_BEAT_S

# A late packet is told from a gap by those that follow it, so each one waits this long.
HOLD_S = 2.5
# A packet that is later than this, with none catching up, follows lost beats.
LATEST_S = 1.5
# A gap is at least this long, so that a reader of the times alone finds it.
SHORTEST_GAP_S = 0.5
# The strap's clock and the computer's drift apart by far less than this share.
SLEW = 0.001
# To be this far ahead of the clock is no drift.
FURTHEST_DRIFT_S = 5.0


class Beat(NamedTuple):
    end_s: float
    rr_ms: float
    after_gap: bool


class _Packet(NamedTuple):
    arrival_s: float
    rr_ms: Sequence[float]
    # The arrival, less the length of all intervals so far. It rises only where time is lost.
    origin_s: float


def _length_s(rr_ms: float) -> float:
    """What is too long for a beat is a gap or corrupt; the arrivals tell which."""
    return rr_ms / 1000 if rr_ms <= 1000 * LONGEST_BEAT_S else 0.0


class Placer:
    """Hands on each interval once and in order, at most `HOLD_S` after it arrived.

    Attributes:
        furthest_ahead_s: How far a beat has lain after its own arrival. A faulty strap does that.
    """

    def __init__(self, deliver: Callable[[Beat], None]) -> None:
        self.furthest_ahead_s = 0.0
        self._deliver = deliver
        self._held: deque[_Packet] = deque()
        self._promptest: deque[_Packet] = deque()  # rising origins: the first is the least held
        self._taken_s = self._placed_s = 0.0
        self._end_s = self._arrival_s = -math.inf
        self._broken = True

    def add(self, arrival_s: float, rr_ms: Sequence[float]) -> None:
        self.settle(arrival_s)
        if not rr_ms:
            return
        self._taken_s += sum(map(_length_s, rr_ms))
        packet = _Packet(arrival_s, rr_ms, arrival_s - self._taken_s)
        self._held.append(packet)
        while self._promptest and self._promptest[-1].origin_s >= packet.origin_s:
            self._promptest.pop()
        self._promptest.append(packet)

    def settle(self, now_s: float) -> None:
        while self._held and self._held[0].arrival_s <= now_s - HOLD_S:
            packet, promptest = self._held.popleft(), self._promptest[0]
            if promptest is packet:
                self._promptest.popleft()
            self._place(packet, promptest.origin_s + self._placed_s)

    def interrupt(self) -> None:
        """Hand on all that is held. Whatever comes next follows a gap."""
        self.settle(math.inf)
        self._broken = True

    def _place(self, packet: _Packet, latest_start_s: float) -> None:
        late_s = latest_start_s - self._end_s
        after_gap, pace = self._broken or late_s > LATEST_S, 1.0
        if self._end_s == -math.inf:
            after_gap = False
            own_start_s = packet.origin_s + self._placed_s
            self._end_s = max(latest_start_s, own_start_s - LATEST_S)
        elif after_gap and self._end_s - self._arrival_s > FURTHEST_DRIFT_S and late_s < 0:
            self._end_s += max(packet.arrival_s - self._arrival_s, SHORTEST_GAP_S)
        elif after_gap:
            self._end_s += max(late_s, SHORTEST_GAP_S)
        elif abs(late_s) < FURTHEST_DRIFT_S:
            pace += math.copysign(SLEW, late_s)
        for rr_ms in packet.rr_ms:
            self._placed_s += _length_s(rr_ms)
            self._end_s += pace * _length_s(rr_ms)
            self._deliver(Beat(self._end_s, rr_ms, after_gap))
            after_gap = False
        self._broken, self._arrival_s = False, packet.arrival_s
        self.furthest_ahead_s = max(self.furthest_ahead_s, self._end_s - packet.arrival_s)
