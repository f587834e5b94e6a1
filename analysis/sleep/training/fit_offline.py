"""Train the offline model."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from analysis.arrays import Ints
from analysis.sleep.hypnogram import STAGES, Stage
from analysis.sleep.offline.features import BEAT_COLUMNS, MOTION_COLUMNS, describe
from analysis.sleep.offline.network import DILATIONS
from analysis.sleep.training import balance
from analysis.sleep.training.descent import IGNORED, descend
from analysis.sleep.training.nights import ScoredNight, altered
from analysis.sleep.weights import Singles, Weights

NETWORKS, WIDTH = 5, 32
STEPS, LEARNING_RATE = 600, 0.006
BATCH, EXCERPT_EPOCHS = 16, 256
ALTERED_COPIES = 9
INPUT_DROPOUT, HIDDEN_DROPOUT = 0.2, 0.1
# Hiding a group teaches the network to do without it, and makes the cohorts share what they can.
HIDE_BEATS_CHANCE, HIDE_MOTION_CHANCE = 0.25, 0.5

Example = tuple[Singles, Ints]


def new_network(inputs: int) -> nn.ModuleDict:
    layers = {f"layer{d}": nn.Conv1d(WIDTH, WIDTH, 3, padding=d, dilation=d) for d in DILATIONS}
    return nn.ModuleDict(
        {"in": nn.Conv1d(inputs, WIDTH, 1), **layers, "out": nn.Conv1d(WIDTH, len(STAGES), 1)}
    )


def forward(network: nn.ModuleDict, features: torch.Tensor) -> torch.Tensor:
    """Do what `network.scores` does, with dropout, on tensors of excerpts × columns × epochs."""
    hidden = network["in"](functional.dropout1d(features, INPUT_DROPOUT, network.training)).relu()
    for dilation in DILATIONS:
        dropped = functional.dropout1d(hidden, HIDDEN_DROPOUT, network.training)
        hidden = hidden + network[f"layer{dilation}"](dropped).relu()
    scores: torch.Tensor = network["out"](hidden)
    return scores


def exported(networks: Sequence[nn.ModuleDict]) -> Weights:
    states = [network.state_dict() for network in networks]
    weights = {}
    for name in networks[0]:
        weights[name] = np.stack([s[f"{name}.weight"].numpy().T.squeeze() for s in states])
        weights[f"{name}_bias"] = np.stack([s[f"{name}.bias"].numpy()[None] for s in states])
    return weights


def fit_offline(
    nights: Sequence[ScoredNight], seed: int, networks: int = NETWORKS, steps: int = STEPS
) -> Weights:
    random = np.random.default_rng(seed)
    torch.manual_seed(seed)
    examples = [
        [_example(night), *(_example(altered(night, random)) for _ in range(ALTERED_COPIES))]
        for night in nights
    ]
    weights = exported([_fit(nights, examples, random, steps) for _ in range(networks)])
    weights["out_bias"] += balance.ORDINARY_WEIGHT * np.log(balance.ORDINARY_SHARES)
    return weights


def _example(scored: ScoredNight) -> Example:
    night = scored.measured()
    stages = scored.truth.stages.astype(np.int64)
    usable = night.known & (stages != Stage.UNKNOWN)
    return describe(night), np.where(usable, stages - Stage.WAKE, IGNORED)


def _fit(
    nights: Sequence[ScoredNight],
    examples: list[list[Example]],
    random: np.random.Generator,
    steps: int,
) -> nn.ModuleDict:
    network = new_network(examples[0][0][0].shape[1])
    chances = balance.chances(nights)
    log_shares = torch.tensor(balance.cohort_log_shares(nights), dtype=torch.float32)

    def batch_loss() -> torch.Tensor:
        drawn = random.choice(len(nights), BATCH, p=chances)
        features, classes = zip(*(_excerpt(examples[n], random) for n in drawn), strict=True)
        scores = forward(network, torch.from_numpy(np.stack(features)).transpose(1, 2))
        scores = scores + log_shares[torch.from_numpy(drawn)][:, :, None]
        truth = torch.from_numpy(np.stack(classes))
        return functional.cross_entropy(scores, truth, ignore_index=IGNORED)

    descend(network, batch_loss, steps, LEARNING_RATE)
    return network


def _excerpt(copies: list[Example], random: np.random.Generator) -> Example:
    features, classes = copies[random.integers(len(copies))]
    # Drawing the middle, and then moving the excerpt inside, gives the night's ends their due.
    middle = int(random.integers(len(classes)))
    first = max(min(middle - EXCERPT_EPOCHS // 2, len(classes) - EXCERPT_EPOCHS), 0)
    rows = slice(first, first + EXCERPT_EPOCHS)
    padding = (0, EXCERPT_EPOCHS - len(classes[rows]))
    features = np.pad(features[rows], (padding, (0, 0)))
    features[:, BEAT_COLUMNS] *= random.random() >= HIDE_BEATS_CHANCE
    features[:, MOTION_COLUMNS] *= random.random() >= HIDE_MOTION_CHANCE
    return features, np.pad(classes[rows], padding, constant_values=IGNORED)
