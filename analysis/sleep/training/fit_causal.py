"""Train both sets of causal networks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from analysis.arrays import Bools, Codes, Floats, known_mean
from analysis.sleep.causal.decisions import (
    FIRST_SET,
    HRV_COLUMNS,
    SECOND_SET,
    SLEEP_STEP,
    STAGE_STEP,
)
from analysis.sleep.causal.inputs import InputTracker, NightAverage, completed, mask
from analysis.sleep.hypnogram import EPOCH_SAMPLES, SAMPLE_S, Stage
from analysis.sleep.training import balance
from analysis.sleep.training.descent import descend
from analysis.sleep.training.nights import ScoredNight, altered
from analysis.sleep.weights import Weights

HIDDEN = 48
STEPS, LEARNING_RATE, BATCH = 3000, 0.01, 512
ALTERED_COPIES = 5
INPUT_NOISE = 0.1
HIDE_INTERVALS_CHANCE, HIDE_MOTION_CHANCE = 0.25, 0.5
# The true sleep so far would give the answer away: none yet means awake. In use it is the
# networks' own count, so training takes a share of the elapsed time, as loose as that count is.
SLEPT_SHARES = (0.6, 1.0)
# A network that has counted no sleep must still be able to find some, or it stays awake all night.
NOTHING_SLEPT_CHANCE = 0.2
# An earlier night's average differs from this one's by about this much, as a logarithm.
NIGHT_TO_NIGHT = 0.08


@dataclass(frozen=True, eq=False)
class Rows:
    """The scored samples of one copy of a night."""

    night: int
    inputs: dict[str, Floats]
    stages: Codes


def fit_causal(nights: Sequence[ScoredNight], seed: int, steps: int = STEPS) -> Weights:
    random = np.random.default_rng(seed)
    torch.manual_seed(seed)
    copies = [
        _rows(number, altered(night, random) if copy else night, random)
        for number, night in enumerate(nights)
        for copy in range(1 + ALTERED_COPIES)
    ]
    night = np.concatenate([np.full(len(copy.stages), copy.night) for copy in copies])
    stages = np.concatenate([copy.stages for copy in copies]).astype(np.int64)
    chance = (balance.chances(nights) / np.bincount(night, minlength=len(nights)).clip(1))[night]
    shares = np.vstack([np.exp(balance.cohort_log_shares(nights)), balance.ORDINARY_SHARES])
    asleep = stages > Stage.WAKE
    tasks = {
        SLEEP_STEP: (asleep.astype(np.int64), chance, np.add.reduceat(shares, [0, 1], axis=1)),
        STAGE_STEP: (stages - Stage.LIGHT, chance * asleep, shares[:, 1:]),
    }
    weights: Weights = {}
    for name in (FIRST_SET, SECOND_SET):
        inputs = torch.from_numpy(np.vstack([c.inputs[name] for c in copies], dtype=np.float32))
        for step, (classes, chances, step_shares) in tasks.items():
            drawn = random.choice(len(night), (steps, BATCH), p=chances / chances.sum())
            log_shares = np.log(step_shares)
            arrays = _fit(inputs, *map(torch.from_numpy, (classes, log_shares[night], drawn)))
            arrays["out_bias"] += balance.ORDINARY_WEIGHT * log_shares[-1]
            weights |= {f"{name}.{step}.{key}": array for key, array in arrays.items()}
    return weights


def _rows(number: int, night: ScoredNight, random: np.random.Generator) -> Rows:
    samples = night.samples()
    inputs = InputTracker().advance(samples)
    stages = np.repeat(night.truth.stages, EPOCH_SAMPLES)
    means = [known_mean(inputs[stages > Stage.WAKE, column]) or 0.0 for column in HRV_COLUMNS]
    average = NightAverage(*(means + random.normal(0, NIGHT_TO_NIGHT, len(means))))
    slept_s = SAMPLE_S * np.arange(len(stages), dtype=np.float64) * random.uniform(*SLEPT_SHARES)

    def by_chance(chance: float) -> Bools:
        return random.random(len(stages)) < chance

    mask(inputs, by_chance(HIDE_INTERVALS_CHANCE), by_chance(HIDE_MOTION_CHANCE))
    slept_s[by_chance(NOTHING_SLEPT_CHANCE)] = 0
    used = (stages != Stage.UNKNOWN) & ~np.isnan(samples.hr)
    sets = {FIRST_SET: None, SECOND_SET: average}
    tables = {name: completed(inputs, slept_s, known)[used] for name, known in sets.items()}
    return Rows(number, tables, stages[used])


def _fit(
    inputs: torch.Tensor, classes: torch.Tensor, log_shares: torch.Tensor, drawn: torch.Tensor
) -> Weights:
    hidden, out = nn.Linear(inputs.shape[1], HIDDEN), nn.Linear(HIDDEN, log_shares.shape[1])
    network = nn.Sequential(hidden, nn.Tanh(), out)
    batches = iter(drawn)

    def batch_loss() -> torch.Tensor:
        rows = next(batches)
        noisy = inputs[rows] + INPUT_NOISE * torch.randn(len(rows), inputs.shape[1])
        return functional.cross_entropy(network(noisy) + log_shares[rows], classes[rows])

    descend(network, batch_loss, len(drawn), LEARNING_RATE)
    return {
        "hidden": hidden.weight.detach().numpy().T,
        "hidden_bias": hidden.bias.detach().numpy(),
        "out": out.weight.detach().numpy().T,
        "out_bias": out.bias.detach().numpy(),
    }
