"""The gradient descent that both models share."""

from collections.abc import Callable

import torch

WARM_UP_SHARE = 0.15
WEIGHT_DECAY = 0.05
# The class of an epoch that has no score, or no signal.
IGNORED = -1


def descend(
    network: torch.nn.Module, batch_loss: Callable[[], torch.Tensor], steps: int, rate: float
) -> None:
    optimiser = torch.optim.AdamW(network.parameters(), rate, weight_decay=WEIGHT_DECAY)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, rate, total_steps=steps, pct_start=WARM_UP_SHARE
    )
    for _ in range(steps):
        optimiser.zero_grad()
        torch.autograd.backward(batch_loss())
        optimiser.step()
        schedule.step()
    network.eval()
