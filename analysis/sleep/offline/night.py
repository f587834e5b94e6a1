"""What was measured in one sleep period, on the grid of its epochs."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats, ratio, sum_by
from analysis.beats.cleaning import CleanBeats
from analysis.clock import Period
from analysis.recording import Motion
from analysis.sleep.hypnogram import EPOCH_S, EPOCH_SAMPLES, SAMPLE_S, epochs_in

# An epoch is a gap unless clean beats cover this much of it. Movement spoils some beats of most
# wakings, and those should still be staged.
LEAST_COVERAGE = 1 / 3
# Actigraphs often count by the minute, and such a reading stands for two epochs.
LONGEST_MOTION_STEP_S = 60


@dataclass(frozen=True, eq=False)
class Night:
    """The measurements of a period. Times count from its start.

    Attributes:
        known: Whether the heart was heard, for each epoch.
        hr: A rate for each 5 s, or NaN.
        motion: An amount in any unit for each epoch, or NaN.
        beats: None for a sensor that gives only a rate.
    """

    known: Bools
    hr: Floats
    motion: Floats
    beats: CleanBeats | None


def night_of(beats: CleanBeats, motion: Motion | None, period: Period) -> Night:
    epochs = epochs_in(period)
    first, stop = np.searchsorted(beats.times_s, period.start_s + np.array([0, EPOCH_S * epochs]))
    inside = CleanBeats(
        beats.times_s[first:stop] - period.start_s,
        beats.rr_ms[first:stop],
        beats.flags[first:stop],
        beats.paired[first:stop],
    )
    count = epochs * EPOCH_SAMPLES
    sample = np.minimum(inside.times_s // SAMPLE_S, count - 1).astype(np.int64)
    clean_ms = sum_by(sample, np.where(inside.clean, inside.rr_ms, 0.0), count)
    return Night(
        known=clean_ms.reshape(epochs, EPOCH_SAMPLES).sum(1) >= LEAST_COVERAGE * EPOCH_S * 1000,
        hr=ratio(60_000 * sum_by(sample, inside.clean, count), clean_ms),
        motion=epoch_motion(motion, period),
        beats=inside,
    )


def epoch_motion(motion: Motion | None, period: Period) -> Floats:
    """Return the mean amount of motion in each epoch, or NaN."""
    epochs = epochs_in(period)
    if motion is None or not epochs:
        return np.full(epochs, np.nan)
    times_s = motion.times_s - period.start_s
    inside = (times_s >= 0) & (times_s < EPOCH_S * epochs) & ~np.isnan(motion.amount)
    epoch = (times_s[inside] // EPOCH_S).astype(np.int64)
    readings = sum_by(epoch, np.ones(len(epoch)), epochs)
    mean = ratio(sum_by(epoch, motion.amount[inside], epochs), readings)
    latest = np.maximum.accumulate(np.where(readings > 0, np.arange(epochs), 0))
    fresh = EPOCH_S * (np.arange(epochs) - latest) < LONGEST_MOTION_STEP_S
    return np.where(fresh, mean[latest], np.nan)
