"""Decide each sample: asleep or awake, then which stage, by one of two sets of networks."""

import numpy as np

from analysis.arrays import Bools, Codes, Floats
from analysis.clock import HOUR_S, MINUTE_S
from analysis.sleep.causal.inputs import DEVIATION, STEP, NightAverage, completed
from analysis.sleep.hypnogram import SAMPLE_S, Stage
from analysis.sleep.weights import Weights

FIRST_SET, SECOND_SET = "first", "second"
SLEEP_STEP, STAGE_STEP = "sleep", "stage"
SLEEP_FOR_AVERAGE_S = 4 * HOUR_S
# Decisions feed back into the inputs once in 5 minutes, so a block is decided in one go.
BLOCK_SAMPLES = 5 * MINUTE_S // SAMPLE_S
# A night is over after two hours of blocks with more waking or gaps than sleep.
NIGHT_OVER_BLOCKS = 2 * HOUR_S // (BLOCK_SAMPLES * SAMPLE_S)
HRV_COLUMNS = [DEVIATION.start, STEP.start]


class Decider:
    """Keeps the account of the night: sleep so far, and mean HRV in it.

    Attributes:
        average: From this night once it has 4 h of sleep, until then from an earlier one.
    """

    def __init__(self, weights: Weights, average: NightAverage | None = None) -> None:
        self.average = average
        self._weights = weights
        self._slept_s = 0.0
        self._wakeful_blocks = 0
        self._hrv_sums: Floats = np.zeros((2, len(HRV_COLUMNS)))
        self._block_hrv = np.empty((BLOCK_SAMPLES, len(HRV_COLUMNS)))
        self._block_asleep = np.zeros(BLOCK_SAMPLES, dtype=bool)
        self._filled = 0

    @property
    def slept_s(self) -> float:
        return self._slept_s

    def advance(self, inputs: Floats, heard: Bools) -> Codes:
        stages = np.zeros(len(inputs), dtype=np.uint8)
        first = 0
        while first < len(inputs):
            rows = slice(first, min(first + BLOCK_SAMPLES - self._filled, len(inputs)))
            stages[rows] = self._decide(inputs[rows]) * heard[rows]
            self._note(inputs[rows], stages[rows] > Stage.WAKE)
            first = rows.stop
        return stages

    def _decide(self, inputs: Floats) -> Codes:
        name = FIRST_SET if self.average is None else SECOND_SET
        inputs = completed(inputs, self._slept_s, self.average)
        asleep = scores(self._weights, f"{name}.{SLEEP_STEP}", inputs).argmax(1) == 1
        stage = Stage.LIGHT + scores(self._weights, f"{name}.{STAGE_STEP}", inputs).argmax(1)
        return np.where(asleep, stage, int(Stage.WAKE)).astype(np.uint8)

    def _note(self, inputs: Floats, asleep: Bools) -> None:
        rows = slice(self._filled, self._filled + len(inputs))
        self._block_hrv[rows], self._block_asleep[rows] = inputs[:, HRV_COLUMNS], asleep
        self._filled = rows.stop % BLOCK_SAMPLES
        if not self._filled:
            self._close_block()

    def _close_block(self) -> None:
        hrv = self._block_hrv[self._block_asleep]
        known = ~np.isnan(hrv)
        self._hrv_sums += [hrv.sum(0, where=known), known.sum(0)]
        self._slept_s += SAMPLE_S * len(hrv)
        if self._slept_s >= SLEEP_FOR_AVERAGE_S:
            total, count = self._hrv_sums
            self.average = NightAverage(*(total / np.maximum(count, 1)).tolist())
        self._wakeful_blocks = self._wakeful_blocks + 1 if len(hrv) < BLOCK_SAMPLES / 2 else 0
        if self._wakeful_blocks >= NIGHT_OVER_BLOCKS:
            self._slept_s = 0.0
            self._hrv_sums[:] = 0


def scores(weights: Weights, network: str, inputs: Floats) -> Floats:
    """Run a feed-forward network with one hidden layer."""
    hidden = np.tanh(inputs @ weights[f"{network}.hidden"] + weights[f"{network}.hidden_bias"])
    return np.asarray(hidden @ weights[f"{network}.out"] + weights[f"{network}.out_bias"])
