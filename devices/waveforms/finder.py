"""Find the beats of a long waveform piece by piece, so that it is never in memory at once."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

import numpy as np

from analysis.arrays import Bools, Floats

PIECE_S = 60
# Filters and thresholds settle within this much of the signal on each side of a piece.
MARGIN_S = 6
SHORTEST_S = 5
# A beat this near to where the signal begins or breaks off may be only part of one.
EDGE_S = 0.15
SAME_BEAT_S = 0.1
LONGEST_BEAT_S = 3.0
HIGHEST_HZ = 20_000


class Signal(Enum):
    ECG = "ecg"
    PPG = "ppg"

    @property
    def lowest_hz(self) -> float:
        return 80.0 if self == Signal.ECG else 15.0


@dataclass(frozen=True, eq=False)
class Beats:
    """The intervals of the good stretches of a waveform.

    Attributes:
        times_s: When each one ends, on the clock of the samples.
        signal_s: The length of the signal, good or poor.
    """

    times_s: Floats
    rr_ms: Floats
    after_gap: Bools
    signal_s: float

    @property
    def good_share(self) -> float:
        return float(self.rr_ms.sum()) / 1000 / self.signal_s if self.signal_s else 0.0


class BeatFinder:
    """Takes in samples with their times. A jump in the times or a NaN breaks the signal."""

    def __init__(self, signal: Signal, rate_hz: float, longest_step_s: float = 0.0) -> None:
        """`longest_step_s` allows for times that are coarser than the samples."""
        self._detect = _detector(signal)
        self._rate_hz = rate_hz
        self._longest_step_s = 1.75 * max(longest_step_s, 1 / rate_hz) + 0.002
        self._times_s, self._samples = np.empty(0), np.empty(0)
        self._last_beat = -np.inf  # a position in the samples that are held
        self._settled = 0  # how many of those belong to the piece before
        self._count = 0
        self._intervals = [(np.empty(0), np.empty(0), np.empty(0, dtype=bool))]

    def add(self, times_s: Floats, samples: Floats) -> None:
        self._count += len(samples)
        known = ~np.isnan(samples)
        times_s = np.concatenate([self._times_s, times_s[known]])
        samples = np.concatenate([self._samples, samples[known]])
        breaks = np.flatnonzero(np.abs(np.diff(times_s)) > self._longest_step_s) + 1
        starts, stops = np.append(0, breaks), np.append(breaks, len(samples))
        worth = stops - starts >= SHORTEST_S * self._rate_hz
        worth[[0, -1]] = True
        for start, stop in zip(starts[worth], stops[worth], strict=True):
            self._times_s, self._samples = times_s[start:stop], samples[start:stop]
            self._work(to_the_end=stop < len(samples))

    def finish(self) -> Beats:
        self._work(to_the_end=True)
        times_s, rr_ms, after_gap = map(np.concatenate, zip(*self._intervals, strict=True))
        after_gap[:1] = False
        return Beats(times_s, rr_ms, after_gap, self._count / self._rate_hz)

    def _work(self, to_the_end: bool) -> None:
        piece, margin = (round(s * self._rate_hz) for s in (PIECE_S, MARGIN_S))
        while len(self._samples) >= 1.5 * piece + 2 * margin:
            self._take(piece + 2 * margin, up_to=piece + margin)
            self._times_s, self._samples = self._times_s[piece:], self._samples[piece:]
            self._last_beat, self._settled = self._last_beat - piece, margin
        if to_the_end:
            if (count := len(self._samples)) >= SHORTEST_S * self._rate_hz:
                self._take(count, up_to=count - EDGE_S * self._rate_hz)
            self._times_s, self._samples = np.empty(0), np.empty(0)
            self._last_beat, self._settled = -np.inf, 0

    def _take(self, count: int, up_to: float) -> None:
        samples, times_s = self._samples[:count], self._times_s[:count]
        if not (size := np.ptp(samples)):
            return
        beats, good = self._detect((samples - samples[0]) / size, self._rate_hz)
        # Samples are evenly spaced, whatever rounding and late packets did to their times.
        from_middle = np.arange(count) - (count - 1) / 2
        since_s = times_s - times_s[0]
        step_s = (from_middle * since_s).sum() / (from_middle**2).sum()
        if not 0.8 < step_s * self._rate_hz < 1.25:
            return
        begins, ends = beats[:-1], beats[1:]
        same = SAME_BEAT_S * self._rate_hz
        fresh = (begins > self._last_beat - same) & (ends > self._settled - same) & (ends <= up_to)
        fresh &= (ends > self._last_beat + same) & (begins >= EDGE_S * self._rate_hz)
        kept = fresh & good[:-1] & good[1:] & ((ends - begins) * step_s < LONGEST_BEAT_S)
        if kept.any():
            begins, ends = begins[kept], ends[kept]
            after_gap = np.abs(begins - np.append(self._last_beat, ends[:-1])) > same
            ends_s = times_s[0] + since_s.mean() + (ends + from_middle[0]) * step_s
            self._intervals.append((ends_s, (ends - begins) * step_s * 1000, after_gap))
            self._last_beat = float(ends[-1])


def _detector(signal: Signal) -> Callable[[Floats, float], tuple[Floats, Bools]]:
    if signal == Signal.ECG:
        from devices.waveforms.ecg import find_beats
    else:
        from devices.waveforms.ppg import find_beats
    return find_beats
