"""The standard heart-rate and battery services."""

import struct
from dataclasses import dataclass

_STANDARD = "0000{:04x}-0000-1000-8000-00805f9b34fb"
HEART_SERVICE, MEASUREMENT, LOCATION = map(_STANDARD.format, (0x180D, 0x2A37, 0x2A38))
BATTERY_LEVEL = _STANDARD.format(0x2A19)

WIDE_RATE, CONTACT, TELLS_CONTACT, HAS_ENERGY, HAS_INTERVALS = 1, 2, 4, 8, 16
TICKS_PER_S = 1024
# Wrist, finger, hand, ear lobe and foot: only a pulse can be had there.
PULSE_LOCATIONS = range(2, 7)


@dataclass(frozen=True)
class HeartPacket:
    """One notification.

    Attributes:
        contact: Whether the sensor touches skin; None if it does not say.
        rr_ms: The intervals since the last packet, oldest first.
    """

    heart_rate: int
    contact: bool | None
    rr_ms: tuple[float, ...]


def parse_heart(data: bytes) -> HeartPacket | None:
    """Return None for a packet whose length contradicts its flags."""
    if not data:
        return None
    flags = data[0]
    rate_end = 3 if flags & WIDE_RATE else 2
    first = rate_end + (2 if flags & HAS_ENERGY else 0)
    intervals = data[first:] if flags & HAS_INTERVALS else b""
    if len(data) < first or len(intervals) % 2:
        return None
    return HeartPacket(
        int.from_bytes(data[1:rate_end], "little"),
        bool(flags & CONTACT) if flags & TELLS_CONTACT else None,
        tuple(ticks * 1000 / TICKS_PER_S for (ticks,) in struct.iter_unpack("<H", intervals)),
    )


def parse_battery_pct(data: bytes) -> int | None:
    return data[0] if data and data[0] <= 100 else None


def is_optical(location: bytes) -> bool:
    return bool(location) and location[0] in PULSE_LOCATIONS
