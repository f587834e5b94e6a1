"""Whether numbers of the right size also behave like a heart's intervals.

The limits leave room for fibrillation, ectopic beats, a pacemaker, slow breathing and exercise.
Noise passes as long as some stretches of the file are sound.
"""

from enum import Enum, auto

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.arrays import Floats, running_mean
from analysis.blocks import kept
from analysis.messages import phrase
from devices.files.units import FILLERS_MS, USUAL_MS
from devices.repeats import fillers
from devices.waveforms.signal_type import LOPSIDED, SAMPLE, looks_like_waveform

FEWEST, STRETCH, MOST_STRETCHES = 20, 400, 24
SOUND_SHARE = 0.2
PACED_BPM = (40, 130)
# The coarsest clock that times beats is that of a pulse sensor at 25 Hz.
COARSEST_MS = 45
# From one beat to the likest of the next few, as a median of logarithms.
LAGS, WIDEST_SCATTER = 6, 0.3
SELDOM_MOVING, HARDLY_MOVING, JITTER = 0.45, 0.3, -0.35
# Shares of the steps that turn the course. Five breaths a minute give a fast heart the first.
FEWEST_TURNS, FEW_TURNS = 0.09, 0.25
# Correlations: of each step with the next, and of a breath with its other half.
SMOOTH, SINE, COMES_BACK = 0.62, -0.7, 1.0
# In beats.
QUICK_BREATH, FEW_MINUTES = 14, 1500
LONGEST_BREATH_MS = 16_000
REACHES = (10, 15, 22, 33, 50, 80, 130, 220, 400)
FEWEST_SPIKES, FEWEST_CYCLES, MOST_CYCLES = 4, 10, 200
EVEN, SAME_SHAPE, ROUGH = 0.13, 0.86, 0.1


class Unlike(Enum):
    """How values differ from a heart's."""

    CONSTANT = auto()
    LEVELS = auto()
    SCATTERED = auto()
    HELD = auto()
    WAVE = auto()


DOUBTS = {
    Unlike.CONSTANT: phrase("its values ({column}) are all the same, as no heart's are"),
    Unlike.LEVELS: phrase("its values ({column}) have only a few levels, like flags or counts"),
    Unlike.SCATTERED: phrase("its values ({column}) jump about more than a heart's intervals do"),
    Unlike.HELD: phrase("its values ({column}) stay the same for longer than a heart's intervals"),
    Unlike.WAVE: phrase("its values ({column}) look like a waveform"),
}


def unlike_a_heart(rr_ms: Floats) -> Unlike | None:
    rr_ms = rr_ms[(rr_ms >= 1) & ~np.isin(rr_ms, FILLERS_MS)]
    rr_ms.round(out=rr_ms)
    if len(rr_ms) >= FEWEST and not np.ptp(rr_ms):
        return Unlike.CONSTANT if _is_paced(rr_ms) else Unlike.LEVELS
    beats_ms = kept(rr_ms, ~fillers(rr_ms)) if rr_ms.size else rr_ms
    # A loose strap writes fillers too, but between them it has beats of many lengths.
    if len(np.unique(beats_ms[:SAMPLE])) > FEWEST:
        rr_ms = beats_ms
    count = min(max(len(rr_ms) // STRETCH, 1), MOST_STRETCHES)
    firsts = np.linspace(0, max(len(rr_ms) - STRETCH, 0), count).astype(int)
    faults = [_fault(rr_ms[first : first + STRETCH * (1 + (count == 1))]) for first in firsts]
    if faults.count(None) < min(SOUND_SHARE * count + 1, count / 2):
        return max(Unlike, key=faults.count)
    return Unlike.WAVE if 2 * faults.count(Unlike.WAVE) >= count or is_wave(rr_ms) else None


def is_wave(values: Floats) -> bool:
    values = values[:SAMPLE]
    if len(values) < FEWEST_CYCLES * FEWEST or not np.ptp(values):
        return False
    if not looks_like_waveform(values):
        return _pulses(values, FEWEST_CYCLES)
    # In a few minutes of intervals, sighs may come at an even pace by chance.
    return len(values) > FEW_MINUTES or _pulses(values, FEWEST_SPIKES)


def _fault(values: Floats) -> Unlike | None:
    rr_ms = values[(values >= USUAL_MS[0]) & (values <= USUAL_MS[1])]
    if 2 * len(rr_ms) < len(values):
        return Unlike.SCATTERED
    if len(rr_ms) <= 2 * LAGS:
        return None
    if len(levels := np.unique(rr_ms)) < 2:
        return None if len(rr_ms) < FEWEST or _is_paced(rr_ms) else Unlike.HELD
    if np.diff(levels).min() > COARSEST_MS:
        patterned = any(np.array_equal(rr_ms[n:], rr_ms[:-n]) for n in range(2, LAGS + 1))
        return None if patterned and levels[-1] < 2 * levels[0] else Unlike.LEVELS
    logs = np.log(values)
    scatter = min(np.median(np.abs(logs[n:] - logs[:-n])) for n in range(1, LAGS + 1))
    if scatter > WIDEST_SCATTER * (1 + 1.5 / np.sqrt(len(rr_ms))):
        return Unlike.SCATTERED
    if len(rr_ms) < FEWEST:
        return None
    return Unlike.HELD if _is_held(rr_ms) else Unlike.WAVE if _is_smooth(rr_ms) else None


def _is_paced(rr_ms: Floats) -> bool:
    """Pacemakers are set in steps of 5 bpm."""
    bpm = 60_000 / float(np.mean(rr_ms))
    return (
        PACED_BPM[0] <= round(bpm) <= PACED_BPM[1] and abs(bpm / (5 * round(bpm / 5)) - 1) < 0.004
    )


def _is_held(rr_ms: Floats) -> bool:
    """A pacemaker repeats itself too, but what it is off by it makes up for at once."""
    signs = np.sign(np.diff(rr_ms))
    moving = float(np.abs(signs).mean())
    if moving > SELDOM_MOVING - 1 / np.sqrt(len(signs)):
        return False
    made_up = np.mean(signs[1:] * signs[:-1]) < JITTER * moving
    return not made_up or (moving < HARDLY_MOVING and not _is_paced(rr_ms))


def _is_smooth(rr_ms: Floats) -> bool:
    """A heart's course turns every few beats, or else with each slow breath."""
    steps = np.diff(rr_ms)
    moves = np.sign(steps[steps != 0])
    turns, chance = np.count_nonzero(np.diff(moves)), 1 / np.sqrt(len(moves))
    if turns < FEWEST_TURNS * (len(moves) - FEWEST):
        return True
    largest = np.quantile(np.abs(steps), 0.95)
    likeness = _likeness(np.clip(steps, -largest, largest), QUICK_BREATH)
    smooth = turns / len(moves) < FEW_TURNS - chance or likeness[1] > SMOOTH + 1.5 * chance
    return bool(smooth and likeness.min() > SINE)


def _likeness(values: Floats, lags: int) -> Floats:
    """Return the autocorrelation."""
    power = np.abs(np.fft.rfft(values - values.mean(), 2 * len(values))) ** 2
    products = np.fft.irfft(power)[:lags] / (len(values) - np.arange(lags))
    likeness: Floats = products / max(products[0], 1e-30)
    return likeness


def _pulses(values: Floats, fewest: int) -> bool:
    """Tell whether one shape comes again and again, and is not that of breathing."""
    # A heart has slow swings too, but beside them it varies much from beat to beat.
    if np.median(np.abs(np.diff(values, 2))) > ROUGH * np.ptp(np.quantile(values, [0.005, 0.995])):
        return False
    # An ectopic beat is a spike of one value, which the median takes out.
    values = np.median(sliding_window_view(values, 3), axis=1)
    for reach in (reach for reach in REACHES if len(values) > fewest * reach):
        swing = (values - running_mean(values, reach, reach))[: MOST_CYCLES * reach]
        if not any(_evenly_alike(sign * swing, reach, fewest) for sign in (1, -1)):
            continue
        if not _breathes(swing, float(np.median(values))):
            return True
    return False


def _breathes(swing: Floats, beat_ms: float) -> bool:
    """A breath takes few beats, or else is a sine. A pulse rises faster than it falls."""
    largest = np.quantile(np.abs(swing), 0.95)  # the start of a workout would outweigh the breaths
    likeness, steps = _likeness(np.clip(swing, -largest, largest), QUICK_BREATH), np.diff(swing)
    if (likeness - np.minimum.accumulate(likeness)).max() > COMES_BACK:
        return True
    even = abs(np.mean(steps**3)) < LOPSIDED * np.mean(steps**2) ** 1.5
    in_time = 2 * np.argmin(likeness) * beat_ms < LONGEST_BREATH_MS
    return bool(likeness.min() < SINE and even and in_time)


def _evenly_alike(swing: Floats, reach: int, fewest: int) -> bool:
    """Take the tops that are at least `reach` apart as cycles."""
    around = sliding_window_view(swing, 2 * reach + 1)
    blocks = around[: len(around) // reach * reach, reach].reshape(-1, reach)
    tops = blocks.argmax(axis=1) + reach * np.arange(len(blocks))
    tops = tops[around[tops].argmax(axis=1) == reach]
    if len(tops) < fewest:
        return False
    low, usual, high = np.quantile(np.diff(tops), [0.2, 0.5, 0.8])
    shapes = around[tops] - around[tops].mean(axis=1, keepdims=True)
    shapes /= np.maximum(np.linalg.norm(shapes, axis=1, keepdims=True), 1e-30)
    # Sleep apnoea swings the heart in cycles too, but less evenly and less alike.
    even = usual >= QUICK_BREATH and high - low < EVEN * usual
    return bool(even and np.linalg.norm(shapes.mean(axis=0)) > SAME_SHAPE)
