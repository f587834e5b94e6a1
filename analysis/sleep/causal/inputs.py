"""The 24 inputs of the causal networks."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.arrays import Bools, Floats, ratio
from analysis.clock import HOUR_S
from analysis.sleep.causal.averages import RunningAverage, RunningMinimum
from analysis.sleep.causal.samples import CausalSamples
from analysis.sleep.hypnogram import EPOCH_SAMPLES, SAMPLE_S

AVERAGE_CS = (20, 80)
# Each measure is a column by itself and one for each average, in this order.
MEASURES = ("deviation", "step", "above_minimum", "gradient", "breathing", "unevenness", "movement")
DEVIATION, STEP, BREATHING, UNEVENNESS, MOVEMENT = (
    slice(MEASURES.index(name), len(MEASURES) * (1 + len(AVERAGE_CS)), len(MEASURES))
    for name in ("deviation", "step", "breathing", "unevenness", "movement")
)
HAS_INTERVALS, HAS_MOTION, SLEPT = -3, -2, -1

# The minimum is of a 100 s average, which one bad sample cannot set. It creeps up 1 % an hour.
MINIMUM_C = 20
MINIMUM_CREEP = 0.01 * SAMPLE_S / HOUR_S
# Ordinary values, which bring each input near 0 with a spread near 1.
USUAL_DEVIATION, LEAST_DEVIATION = 0.025, 0.003
USUAL_STEP_MS, LEAST_STEP_MS = 25.0, 2.0
USUAL_ABOVE_MINIMUM, USUAL_GRADIENT = 0.1, 0.03
USUAL_BREATHS_PER_MIN, BREATHS_SPREAD, LEAST_BREATHS_CHANGE = 16.0, 3.0, 0.2
# Counts have no common scale, so the largest recent movement sets it. It fades 10 % an hour.
PEAK_FADING = 0.1 * SAMPLE_S / HOUR_S
MOVEMENT_RANGE = 50
# A sensor's own noise stays under this multiple of its lowest reading.
NOISE_FACTOR = 2
LONGEST_SLEEP_HOURS = 8.0


@dataclass(frozen=True)
class NightAverage:
    """A person's mean HRV in sleep, in the units of the inputs. Keep it for their next night."""

    deviation: float
    step: float


class InputTracker:
    def __init__(self) -> None:
        self._earlier_rates = np.full(EPOCH_SAMPLES - 1, np.nan)
        self._level = RunningAverage(MINIMUM_C, 1)
        self._minimum = RunningMinimum(MINIMUM_CREEP)
        self._usual_breathing = RunningAverage(AVERAGE_CS[0], 1)
        self._stillest = RunningMinimum(0.0)
        self._peak = RunningMinimum(PEAK_FADING)
        self._averages = [RunningAverage(c, len(MEASURES)) for c in AVERAGE_CS]

    def advance(self, samples: CausalSamples) -> Floats:
        """Return a row for each of one or more samples: NaN if unknown, and no sleep counted."""
        rate = np.log(samples.hr)
        deviation, gradient = self._swings(rate)
        minimum = self._minimum.advance(self._level.advance(rate[:, None])[:, 0])
        measures = np.column_stack(
            [
                np.log((deviation + LEAST_DEVIATION) / USUAL_DEVIATION),
                np.log((samples.step_ms + LEAST_STEP_MS) / USUAL_STEP_MS),
                np.arcsinh((rate - minimum) / USUAL_ABOVE_MINIMUM) - 1,
                np.arcsinh(gradient / USUAL_GRADIENT),
                (samples.breaths_per_min - USUAL_BREATHS_PER_MIN) / BREATHS_SPREAD,
                self._unevenness(samples.breaths_per_min),
                self._movement(samples.motion),
            ]
        )
        averages = [average.advance(measures) for average in self._averages]
        measured = [~np.isnan(samples.step_ms), ~np.isnan(samples.motion)]
        inputs = np.column_stack([measures, *averages, *measured, np.zeros(len(rate))])
        inputs[:, MOVEMENT] = np.sqrt(np.abs(inputs[:, MOVEMENT])) * 2
        mask(inputs, intervals=~measured[0], motion=~measured[1])
        return inputs

    def _swings(self, rate: Floats) -> tuple[Floats, Floats]:
        """Return the rate's deviation in the last 30 s, and how far it has risen over its mean."""
        series = np.concatenate([self._earlier_rates, rate])
        self._earlier_rates = series[len(rate) :].copy()
        windows = sliding_window_view(series, EPOCH_SAMPLES)
        count = (~np.isnan(windows)).sum(1).astype(np.float64)
        offsets = windows - ratio(np.nansum(windows, 1), count)[:, None]
        return np.sqrt(ratio(np.nansum(offsets**2, 1), count - 1)), offsets[:, -1]

    def _unevenness(self, breaths_per_min: Floats) -> Floats:
        """Return how far the rate of breathing is from its own recent average."""
        usual = self._usual_breathing.advance(breaths_per_min[:, None])[:, 0]
        return np.log(np.abs(breaths_per_min - usual) + LEAST_BREATHS_CHANGE)

    def _movement(self, amount: Floats) -> Floats:
        moved = np.maximum(amount - NOISE_FACTOR * self._stillest.advance(amount), 0)
        log_moved = np.log(np.where(moved > 0, moved, np.nan))
        share = np.exp(log_moved + self._peak.advance(-log_moved))
        return np.where(moved == 0, 0.0, np.log1p(MOVEMENT_RANGE * share) / np.log(MOVEMENT_RANGE))


def mask(inputs: Floats, intervals: Bools, motion: Bools) -> None:
    """Hide, in the chosen rows, what intervals and what motion tell."""
    inputs[intervals, STEP] = inputs[intervals, BREATHING] = np.nan
    inputs[intervals, UNEVENNESS] = inputs[motion, MOVEMENT] = np.nan
    inputs[intervals, HAS_INTERVALS] = inputs[motion, HAS_MOTION] = 0


def completed(inputs: Floats, slept_s: Floats | float, average: NightAverage | None) -> Floats:
    """Add what earlier decisions gave: the sleep so far and, for the second set, its average."""
    inputs = inputs.copy()
    inputs[:, SLEPT] = 2 * np.sqrt(np.minimum(slept_s / HOUR_S / LONGEST_SLEEP_HOURS, 1)) - 1
    if average is not None:
        # These inputs are logarithms, so this divides.
        inputs[:, DEVIATION] -= average.deviation
        inputs[:, STEP] -= average.step
    inputs[np.isnan(inputs)] = 0
    return inputs
