"""Array types and the running statistics that several stages share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Codes = NDArray[np.uint8]


def ratio(top: Floats, bottom: Floats) -> Floats:
    """Divide, giving NaN where the divisor is not positive."""
    result: Floats = np.divide(top, bottom, out=np.full(top.shape, np.nan), where=bottom > 0)
    return result


def known_mean(values: Floats) -> float | None:
    """Return the mean of the values that are not NaN, or None if there are none."""
    known = values[~np.isnan(values)]
    return float(known.mean()) if known.size else None


def sum_by(index: Ints, values: Floats | Bools, length: int) -> Floats:
    """Add up the values that share an index."""
    return np.bincount(index, weights=values, minlength=length).astype(np.float64, copy=False)


def sums_between(edges: Ints, *columns: Floats | Bools) -> list[Floats]:
    """Add up each column from one edge to the next. The edges run from its start to its end."""
    count = len(edges) - 1
    index = np.repeat(np.arange(count), np.diff(edges))
    return [sum_by(index, values, count) for values in columns]


def running_sum(values: Floats | Bools, before: int, after: int) -> Floats:
    """Sum each value with `before` earlier and `after` later ones, as far as they exist."""
    padded = np.concatenate([np.zeros(before + 1), values, np.zeros(after)])
    total = np.cumsum(padded)
    return total[before + after + 1 :] - total[: len(values)]


def running_mean(values: Floats, before: int, after: int) -> Floats:
    """Average each value with its neighbours, passing over NaN."""
    known = ~np.isnan(values)
    return ratio(
        running_sum(np.where(known, values, 0.0), before, after), running_sum(known, before, after)
    )


def running_quantile(values: Floats, width: int, quantile: float) -> Floats:
    """Return a quantile of the `width` values around each one. The values hold no NaN."""
    from scipy.ndimage import rank_filter  # slow to import, and `inspect` never needs it

    if len(values) <= width:
        return np.full(len(values), np.quantile(values, quantile) if len(values) else np.nan)
    quantiles: Floats = rank_filter(
        values, round(quantile * (width - 1)), size=width, mode="mirror"
    )
    return quantiles


def running_quantile_of(values: Floats, chosen: Bools, width: int, quantile: float) -> Floats:
    """Return at every position the running quantile of the chosen values nearest to it."""
    if not chosen.any():
        return np.full(len(values), np.nan)
    nearest = np.maximum(np.cumsum(chosen) - 1, 0)
    quantiles: Floats = running_quantile(values[chosen], width, quantile)[nearest]
    return quantiles


def runs(mask: Bools) -> tuple[Ints, Ints]:
    """Return where each run of True starts, and where it stops (exclusive)."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def bridged(mask: Bools, reach: int) -> Bools:
    """Fill each position that has a True within `reach` on both of its sides."""
    filled: Bools = (running_sum(mask, reach, 0) > 0) & (running_sum(mask, 0, reach) > 0)
    return filled


def previous(mask: Bools) -> Bools:
    """Return, for each position, the value just before it; False at the first."""
    return np.concatenate([[False], mask])[:-1]


def following(mask: Bools) -> Bools:
    """Return, for each position, the value just after it; False at the last."""
    return np.concatenate([mask, [False]])[1:]
