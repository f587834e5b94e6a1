"""Turn intervals and motion, as they come, into one sample every 5 s."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.arrays import Floats, Ints, ratio, sum_by
from analysis.clock import MINUTE_S
from analysis.recording import Motion
from analysis.sleep.causal.artefacts import BeatJudge
from analysis.sleep.hypnogram import SAMPLE_S

# Beats are summed in half seconds, which is fine enough to show the breath.
SLOT_S = 0.5
SAMPLE_SLOTS = round(SAMPLE_S / SLOT_S)
BREATHING_SLOTS = 6 * SAMPLE_SLOTS
BREATHING_HZ = np.arange(0.14, 0.5, 0.02)
WAVES = np.hanning(BREATHING_SLOTS)[:, None] * np.exp(
    2j * np.pi * SLOT_S * np.outer(np.arange(BREATHING_SLOTS), BREATHING_HZ)
)
# A mean weighted by this power of the amplitude sits on the peak, and never jumps between two.
PEAK_SHARPNESS = 6
# Actigraphs often count by the minute, so a reading holds for that long.
MOTION_HOLD_SAMPLES = MINUTE_S // SAMPLE_S


@dataclass(frozen=True, eq=False)
class CausalSamples:
    """Equally long columns. What was not measured is NaN.

    Attributes:
        step_ms: The mean absolute difference of successive intervals.
    """

    hr: Floats
    step_ms: Floats
    breaths_per_min: Floats
    motion: Floats


class Sampler:
    """Closes a sample once time has passed its end. What comes too late for it is dropped."""

    def __init__(self, start_s: float) -> None:
        self._start_s = start_s
        self._closed = 0
        self._judge = BeatJudge()
        # Sums of the open sample's slots: beats, their length, pairs, steps, sizes of steps.
        self._open = np.zeros((5, SAMPLE_SLOTS))
        self._earlier_steps_ms = np.zeros(BREATHING_SLOTS - SAMPLE_SLOTS)
        self._motion_sample: Ints = np.empty(0, dtype=np.int64)
        self._motion_amount: Floats = np.empty(0)

    def add_motion(self, motion: Motion) -> None:
        sample = ((motion.times_s - self._start_s) // SAMPLE_S).astype(np.int64)
        wanted = (sample >= self._closed - MOTION_HOLD_SAMPLES) & np.isfinite(motion.amount)
        self._motion_sample = np.concatenate([self._motion_sample, sample[wanted]])
        self._motion_amount = np.concatenate([self._motion_amount, motion.amount[wanted]])

    def advance(self, times_s: Floats, rr_ms: Floats, now_s: float) -> CausalSamples:
        """Take intervals that end by `now_s`, and return the samples that are newly complete."""
        count = max(int((now_s - self._start_s) // SAMPLE_S) - self._closed, 0)
        sums = self._slot_sums(times_s, rr_ms, (count + 1) * SAMPLE_SLOTS)
        sums[:, :SAMPLE_SLOTS] += self._open
        self._open = sums[:, -SAMPLE_SLOTS:].copy()
        closed = sums[:, :-SAMPLE_SLOTS]
        beats, length_ms, pairs, _, sizes_ms = closed.reshape(5, count, SAMPLE_SLOTS).sum(2)
        samples = CausalSamples(
            hr=ratio(60_000 * beats, length_ms),
            step_ms=ratio(sizes_ms, pairs),
            breaths_per_min=np.where(pairs > 0, self._breathing(closed[3]), np.nan),
            motion=self._motion(count),
        )
        self._closed += count
        return samples

    def _slot_sums(self, times_s: Floats, rr_ms: Floats, slots: int) -> Floats:
        clean, step_ms = self._judge.judge(times_s, rr_ms)
        slot = ((times_s - self._start_s) // SLOT_S).astype(np.int64) - self._closed * SAMPLE_SLOTS
        used = clean & (slot >= 0)
        paired, step_ms = ~np.isnan(step_ms[used]), np.nan_to_num(step_ms[used])
        columns = (clean[used], rr_ms[used], paired, step_ms, np.abs(step_ms))
        return np.array([sum_by(slot[used], column, slots) for column in columns])

    def _breathing(self, steps_ms: Floats) -> Floats:
        if not steps_ms.size:
            return steps_ms
        series = np.concatenate([self._earlier_steps_ms, steps_ms])
        self._earlier_steps_ms = series[len(steps_ms) :].copy()
        windows = np.ascontiguousarray(sliding_window_view(series, BREATHING_SLOTS)[::SAMPLE_SLOTS])
        power = (windows @ WAVES.real.copy()) ** 2 + (windows @ WAVES.imag.copy()) ** 2
        weights = power ** (PEAK_SHARPNESS // 2)
        return MINUTE_S * ratio(weights @ BREATHING_HZ, weights.sum(1))

    def _motion(self, count: int) -> Floats:
        length = MOTION_HOLD_SAMPLES + count
        sample = self._motion_sample - (self._closed - MOTION_HOLD_SAMPLES)
        due = sample < length
        readings = sum_by(sample[due], due[due], length)
        mean = ratio(sum_by(sample[due], self._motion_amount[due], length), readings)
        needed = sample >= count
        self._motion_sample = self._motion_sample[needed]
        self._motion_amount = self._motion_amount[needed]
        latest = np.maximum.accumulate(np.where(readings > 0, np.arange(length), 0))
        fresh = np.arange(length) - latest < MOTION_HOLD_SAMPLES
        return np.where(fresh, mean[latest], np.nan)[MOTION_HOLD_SAMPLES:]
