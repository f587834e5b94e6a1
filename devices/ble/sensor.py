"""What the packets tell of the sensor itself: whether it can measure HRV, and for how long."""

import math
from collections import deque
from itertools import pairwise

from devices.ble import problems
from devices.ble.packets import HeartPacket

LOW_BATTERY_PCT = 20
# A strap needs a few beats to lock on. All three faults show within the first minute.
PATIENCE_S, PATIENCE_PACKETS = 15.0, 5
FILLER_BEATS, JUDGED_BEATS = 15, 30
# A fast heart is steady by nature; a slow one that moves less than this is rare.
RESTING_MS, SMALLEST_STEP_MS = 650, 2.5
# The intervals of some bands are 60 s over their whole-number rate, rounded to 1/1024 s.
ROUNDING_MS, MADE_UP_SHARE = 1.0, 0.9
STALE_S = 5.0


class Sensor:
    def __init__(self) -> None:
        self.battery_pct: int | None = None
        self.optical = False
        self._latest: HeartPacket | None = None
        self._latest_s = self._intervals_s = -math.inf
        self._bare_packets = 0
        self._recent_ms: deque[float] = deque(maxlen=JUDGED_BEATS)
        self._beats = self._checks = self._smooth_checks = 0

    def start_link(self, now_s: float) -> None:
        self._intervals_s, self._bare_packets = now_s, 0

    def take(self, arrival_s: float, packet: HeartPacket) -> None:
        self._latest, self._latest_s = packet, arrival_s
        if not packet.rr_ms:
            self._bare_packets += 1
            return
        self.start_link(arrival_s)
        self._recent_ms.extend(packet.rr_ms)
        self._beats += len(packet.rr_ms)
        if self._beats // JUDGED_BEATS > self._checks:
            self._checks += 1
            self._smooth_checks += self._is_smooth() and not self._is_filler()

    @property
    def heard(self) -> bool:
        return self._latest is not None

    @property
    def mostly_smoothed(self) -> bool:
        return self._smooth_checks > self._checks / 2

    def heart_rate(self, now_s: float) -> int | None:
        packet = self._fresh(now_s)
        return (packet.heart_rate or None) if packet and packet.contact is not False else None

    def fault(self, now_s: float) -> str | None:
        """Return why the intervals of this moment cannot be trusted."""
        if (packet := self._fresh(now_s)) is None:
            return None
        if packet.contact is False:
            return problems.NO_CONTACT
        if self._bare_packets >= PATIENCE_PACKETS and now_s - self._intervals_s > PATIENCE_S:
            return problems.NO_INTERVALS
        if self._is_filler():
            return problems.FILLER
        return problems.SMOOTHED if self._is_smooth() else None

    def cautions(self) -> list[str]:
        cautions: list[str] = [problems.OPTICAL] if self.optical else []
        if self.battery_pct is not None and self.battery_pct <= LOW_BATTERY_PCT:
            cautions.append(problems.battery_low(self.battery_pct))
        return cautions

    def _fresh(self, now_s: float) -> HeartPacket | None:
        return self._latest if now_s - self._latest_s <= STALE_S else None

    def _is_filler(self) -> bool:
        last_ms = list(self._recent_ms)[-FILLER_BEATS:]
        return len(last_ms) == FILLER_BEATS and len(set(last_ms)) == 1

    def _is_smooth(self) -> bool:
        recent_ms = self._recent_ms
        if len(recent_ms) < JUDGED_BEATS or min(recent_ms) < RESTING_MS:
            return False
        moved_ms = sum(abs(later - earlier) for earlier, later in pairwise(recent_ms))
        made_up = sum(abs(rr - 60_000 / round(60_000 / rr)) < ROUNDING_MS for rr in recent_ms)
        return moved_ms < SMALLEST_STEP_MS * JUDGED_BEATS or made_up > MADE_UP_SHARE * JUDGED_BEATS
