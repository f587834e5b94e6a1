"""A walk or a run shakes a pulse sensor so evenly that the steps pass for pulses."""

from dataclasses import replace

import numpy as np

from analysis.messages import phrase
from analysis.recording import Motion, Recording
from devices.timing import without

WALKING_G = 0.15  # between typing and a slow walk, at the wrist
NEAR_S = 10.0
UNCHECKED = phrase(
    "The pulse wave comes with no acceleration, so steps may have been taken for beats. Do not "
    "trust its heart rate during walking or running."
)


def without_steps(pulses: Recording, motion: Motion | None) -> Recording:
    """Leave out the beats that were found in a pulse wave while the wearer walked or ran."""
    if motion is None or not motion.in_g:
        return replace(pulses, warnings=(*pulses.warnings, UNCHECKED))
    moved_s = np.append(np.sort(motion.times_s[motion.amount >= WALKING_G]), np.inf)
    moving = (
        moved_s[np.searchsorted(moved_s, pulses.times_s - NEAR_S / 2)] < pulses.times_s + NEAR_S / 2
    )
    return without(pulses, moving)
