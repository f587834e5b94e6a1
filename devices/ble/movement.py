"""From frames of acceleration to how much the wearer moved."""

import math
from array import array

import numpy as np

from analysis.arrays import Floats
from analysis.recording import Motion
from devices.ble.alignment import SLEW
from devices.ble.polar import AccelerationFrame
from devices.files.motion import motion_from_acceleration

EPOCH_S = 5.0
MOST_WAITING_FRAMES = 500
# A frame that seems later than this has a sensor's clock that stood still or was set.
LATEST_FRAME_S = 600.0


class MotionMeter:
    """Keeps one number for each few seconds, and no samples."""

    def __init__(self) -> None:
        self.rate_hz = 25
        self.last_s = -math.inf
        self._offset_s, self._sensor_s = math.inf, math.inf
        self._times_s: list[Floats] = []
        self._xyz_mg: list[Floats] = []
        self._epochs_s, self._amounts_g = array("d"), array("d")

    def start_stream(self, rate_hz: int) -> None:
        self.rate_hz, self._offset_s = rate_hz, math.inf

    def add(self, arrival_s: float, frame: AccelerationFrame) -> tuple[Floats, Floats]:
        """Take a frame, and return its samples with their instants."""
        passed_s, offset_s = frame.sensor_s - self._sensor_s, arrival_s - frame.sensor_s
        if passed_s > 0 and offset_s - self._offset_s < LATEST_FRAME_S:
            # The promptest frame so far tells best how the two clocks differ.
            offset_s = min(offset_s, self._offset_s + SLEW * passed_s)
        self._offset_s, self._sensor_s = offset_s, frame.sensor_s
        times_s = frame.sensor_s + offset_s + np.arange(1 - len(frame.xyz_mg), 1) / self.rate_hz
        fresh = times_s > self.last_s
        times_s, xyz_mg = times_s[fresh], frame.xyz_mg[fresh]
        if times_s.size:
            self.last_s = float(times_s[-1])
            self._times_s.append(times_s)
            self._xyz_mg.append(xyz_mg)
        if len(self._times_s) > MOST_WAITING_FRAMES:
            self._condense()
        return times_s, xyz_mg

    def since(self, index: int) -> Motion:
        """Return the whole epochs, from the one with this index on."""
        self._condense()
        return Motion(np.array(self._epochs_s[index:]), np.array(self._amounts_g[index:]), True)

    def _condense(self) -> None:
        if not self._times_s or self.last_s - self._times_s[0][0] < EPOCH_S:
            return
        times_s, xyz_mg = np.concatenate(self._times_s), np.concatenate(self._xyz_mg)
        epochs = (times_s - times_s[0]) // EPOCH_S
        whole = epochs < epochs[-1]
        self._times_s, self._xyz_mg = [times_s[~whole]], [xyz_mg[~whole]]
        motion = motion_from_acceleration(times_s[whole], xyz_mg[whole])
        known = np.isfinite(motion.amount) & motion.in_g
        self._epochs_s.extend(motion.times_s[known])
        self._amounts_g.extend(motion.amount[known])
