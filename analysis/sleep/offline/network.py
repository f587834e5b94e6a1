"""Run the offline model: several small networks of dilated convolutions, averaged."""

import numpy as np

from analysis.arrays import Codes
from analysis.sleep.hypnogram import Stage
from analysis.sleep.offline.features import describe
from analysis.sleep.offline.night import Night
from analysis.sleep.weights import Singles, Weights

# Together the layers see a quarter of an hour to each side of an epoch.
DILATIONS = (1, 2, 4, 8, 16)


def stage_night(night: Night, weights: Weights) -> Codes:
    """Return the likeliest stage of each epoch."""
    if not night.known.any():
        return np.zeros(len(night.known), dtype=np.uint8)
    stages: Codes = (Stage.WAKE + scores(describe(night), weights).argmax(1)) * night.known
    return stages.astype(np.uint8)


def scores(features: Singles, weights: Weights) -> Singles:
    """Return each epoch's score for each stage. A weight's first axis runs over the networks."""
    hidden = np.maximum(features @ weights["in"] + weights["in_bias"], 0)
    epochs = len(features)
    for dilation in DILATIONS:
        padded = np.pad(hidden, ((0, 0), (dilation, dilation), (0, 0)))
        taps = weights[f"layer{dilation}"]
        mixed = weights[f"layer{dilation}_bias"] + sum(
            padded[:, tap * dilation :][:, :epochs] @ taps[:, tap] for tap in range(3)
        )
        hidden += np.maximum(mixed, 0)
    logits: Singles = (hidden @ weights["out"] + weights["out_bias"]).mean(0)
    return logits
