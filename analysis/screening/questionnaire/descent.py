"""Train the network. This is the one module here that needs PyTorch."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import torch
from torch import nn
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

from analysis.arrays import Floats, Ints
from analysis.screening.held_out import fair_weights
from analysis.screening.questionnaire.model import CELLS, DENSE
from analysis.sleep.weights import Weights

BATCH = 4


@dataclass(frozen=True, eq=False)
class Part:
    """The standardised windows of some people."""

    rows: Floats
    labels: Ints
    people: Ints


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.lstm = nn.LSTM(1, CELLS, batch_first=True)
        self.dense = nn.Linear(CELLS, DENSE)
        self.out = nn.Linear(DENSE, 1)

    def forward(self, rows: torch.Tensor) -> torch.Tensor:
        """Return logits."""
        hidden = self.lstm(rows[:, :, None])[0][:, -1]
        logits: torch.Tensor = self.out(torch.relu(self.dense(hidden)))[:, 0]
        return logits


def descend(
    training: Part,
    validation: Part,
    start: Weights | None,
    epochs: int,
    seed: int,
    progress: Callable[[float], None],
) -> Weights:
    """Return the weights of the epoch that did best on the validation people."""
    # More threads add up in another order, and the same seed would give other weights.
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    random, network = np.random.default_rng(seed), Network()
    if start:
        network.load_state_dict({name: torch.tensor(array) for name, array in start.items()})
    optimiser = torch.optim.Adam(network.parameters(), fused=True)
    rows, labels, _ = _tensors(training)
    odds = fair_weights(training.labels, training.people)
    # As many draws as there would be windows, were the larger class cut down to the smaller.
    batches = math.ceil(2 * np.bincount(training.labels).min() / BATCH)
    held_rows, held_labels, held_weights = _tensors(validation)
    lowest, best = math.inf, _weights(network)
    for epoch in range(epochs):
        for done, batch in enumerate(random.choice(len(odds), (batches, BATCH), p=odds)):
            progress((epoch + done / batches) / epochs)
            optimiser.zero_grad()
            torch.autograd.backward(cross_entropy(network(rows[batch]), labels[batch]))
            optimiser.step()
        with torch.no_grad():
            loss = float(cross_entropy(network(held_rows), held_labels, held_weights))
        if loss < lowest:
            lowest, best = loss, _weights(network)
    return best


def _tensors(part: Part) -> list[torch.Tensor]:
    arrays = (part.rows, part.labels, fair_weights(part.labels, part.people))
    return [torch.tensor(array, dtype=torch.float32) for array in arrays]


def _weights(network: Network) -> Weights:
    return {name: tensor.numpy().copy() for name, tensor in network.state_dict().items()}
