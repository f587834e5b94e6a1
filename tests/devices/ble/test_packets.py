import struct

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from devices.ble import polar
from devices.ble.packets import HeartPacket, parse_battery_pct, parse_heart
from devices.ble.strap import Strap


@pytest.mark.parametrize("bits", range(32))
def test_each_combination_of_flags(bits):
    wide, touching, tells, energy, intervals = (bool(bits >> n & 1) for n in range(5))
    for reserved in range(0, 256, 32):
        for count in range(10) if intervals else [0]:
            data = bytes([bits | reserved]) + (b"\x2c\x01" if wide else b"\x48")
            data += b"\xff\x03" * energy + struct.pack(f"<{count}H", *range(512, 512 + count))
            assert parse_heart(data) == HeartPacket(
                300 if wide else 72,
                touching if tells else None,
                tuple(500 + n * 0.9765625 for n in range(count)),
            )


@pytest.mark.parametrize("data", ["", "10", "0148", "0848ff", "104800", "1048000401"])
def test_a_packet_that_is_cut_short_is_refused(data):
    assert parse_heart(bytes.fromhex(data)) is None


@settings(max_examples=1000)
@given(st.binary(max_size=24))
def test_any_bytes_are_refused_or_their_intervals_are_the_last_of_them(data):
    if packet := parse_heart(data):
        ticks = [round(rr_ms * 1.024) for rr_ms in packet.rr_ms]
        assert data.endswith(struct.pack(f"<{len(ticks)}H", *ticks))
        assert len(data) >= 2 + 2 * len(ticks)
        assert data[0] & 16 or not ticks
    else:
        assert len(data) < 5 or data[0] & 16


@given(st.binary(max_size=40))
@example(b"\x00\x04\x19")
@example(b"\x00\x01\x1a\x00\x01\x01\x10\x00\x02\x01\x08\x00")  # a rate of 26 Hz
def test_any_bytes_give_polar_settings_of_an_h10_or_none(data):
    chosen = polar.choose_settings(data)
    assert chosen is None or chosen[polar.RATE_HZ] in (25, 50, 100, 200)
    frame = polar.parse_frame(b"\x02" + bytes(8) + b"\x01" + data)
    assert (frame is not None) == (len(data) > 0 and len(data) % 6 == 0)


def test_a_frame_of_acceleration():
    frame = polar.parse_frame(bytes.fromhex("02 00ca9a3b00000000 01 45ff e4ff b503 0100 0200 0300"))
    assert frame.sensor_s == 1
    assert frame.xyz_mg.tolist() == [[-187, -28, 949], [1, 2, 3]]


@pytest.mark.parametrize("head", ["02 0000000000000000 81", "00 0000000000000000 01"])
def test_compressed_frames_and_other_streams_are_not_read_as_acceleration(head):
    assert polar.parse_frame(bytes.fromhex(head) + bytes(12)) is None


def test_an_impossible_battery_level_is_unknown():
    levels = [parse_battery_pct(data) for data in (b"\x00", b"\x64", b"\xff", b"")]
    assert levels == [0, 100, None, None]


def test_a_name_cannot_steer_the_terminal():
    assert str(Strap("AA", "H10\x1b[2J\n")) == "H10[2J (AA)"
