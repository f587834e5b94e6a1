"""The network's forward pass in numpy, so that predicting needs no PyTorch."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.sleep.weights import Weights

CELLS, DENSE = 100, 132
SHAPES = {
    "lstm.weight_ih_l0": (4 * CELLS, 1),
    "lstm.weight_hh_l0": (4 * CELLS, CELLS),
    "lstm.bias_ih_l0": (4 * CELLS,),
    "lstm.bias_hh_l0": (4 * CELLS,),
    "dense.weight": (DENSE, CELLS),
    "dense.bias": (DENSE,),
    "out.weight": (1, DENSE),
    "out.bias": (1,),
}
# In standard deviations. One wild value must not saturate the cells.
WILDEST = 5.0


@dataclass(frozen=True, eq=False)
class Scaling:
    """Which columns of the input are used, with their mean and spread in the training people."""

    columns: Ints
    mean: Floats
    spread: Floats

    @classmethod
    def of(cls, rows: Floats, columns: Ints) -> "Scaling":
        chosen = rows[:, columns]
        return cls(columns, chosen.mean(axis=0), np.maximum(chosen.std(axis=0), 1e-6))

    def __call__(self, rows: Floats) -> Floats:
        return np.clip((rows[:, self.columns] - self.mean) / self.spread, -WILDEST, WILDEST)


def probabilities(weights: Weights, rows: Floats) -> Floats:
    """Read each row one value at a time, and return the probability of the high class."""
    hidden, cell = np.zeros((2, len(rows), CELLS))
    bias = weights["lstm.bias_ih_l0"] + weights["lstm.bias_hh_l0"]
    for values in rows.T:
        gates = np.outer(values, weights["lstm.weight_ih_l0"]) + bias
        gates += hidden @ weights["lstm.weight_hh_l0"].T
        enter, keep, new, show = np.split(gates, 4, axis=1)
        cell = _sigmoid(keep) * cell + _sigmoid(enter) * np.tanh(new)
        hidden = _sigmoid(show) * np.tanh(cell)
    dense = np.maximum(hidden @ weights["dense.weight"].T + weights["dense.bias"], 0)
    return _sigmoid(dense @ weights["out.weight"][0] + weights["out.bias"])


def _sigmoid(values: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(values / 2)
