"""Tell a waveform from intervals by the course of its values, which may be of the same size."""

import numpy as np

from analysis.arrays import Floats

SAMPLE = 20_000
FEWEST = 200
# Even at 80 Hz and 200 bpm, beats are this many samples apart.
CLOSEST_SPIKES = 24
# The correlation of one step with the next, and the skewness of the steps.
SMOOTH, WIDE_SPIKES, LOPSIDED = 0.85, 0.05, 0.4


def looks_like_waveform(values: Floats) -> bool:
    # At a high rate, noise hides the smoothness of a pulse wave until samples are averaged.
    values = values[:SAMPLE]
    means = (values[: len(values) // n * n].reshape(-1, n).mean(axis=1) for n in (1, 4, 10))
    return any(_is_wave(np.diff(mean), spiky=n == 0) for n, mean in enumerate(means))


def _is_wave(steps: Floats, spiky: bool) -> bool:
    if len(steps) < FEWEST or np.abs(steps).max() < 1e-9:
        return False
    energy = steps * steps
    smoothness = float((steps[1:] * steps[:-1]).sum() / energy.sum())
    lean = float((energy * steps).mean() / energy.mean() ** 1.5)
    # A pulse wave is smooth and lopsided. An ectopic beat is a spike too, but of one value.
    pulse = smoothness > SMOOTH and abs(lean) > LOPSIDED
    return pulse or (spiky and smoothness > WIDE_SPIKES and _has_spikes(energy))


def _has_spikes(energy: Floats) -> bool:
    """Tell whether steep steps come in bursts, at an even pace."""
    threshold = max(np.quantile(energy, 0.997) / 4, 16 * np.median(energy))
    steep = np.flatnonzero(energy > threshold)
    firsts = steep[np.diff(steep, prepend=-CLOSEST_SPIKES) >= CLOSEST_SPIKES]
    if len(firsts) < 4:
        return False
    low, usual, high = np.quantile(np.diff(firsts), [0.2, 0.5, 0.8])
    return bool(high - low < 0.4 * usual and len(firsts) * usual > 0.6 * len(energy))
