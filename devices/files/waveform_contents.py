"""What a file holds when it holds a waveform."""

from collections.abc import Callable
from datetime import datetime, time
from itertools import chain

import numpy as np

from analysis.arrays import Floats
from analysis.messages import phrase, phrase_n
from devices.errors import with_advice
from devices.files.contents import Contents
from devices.files.source import Source
from devices.files.tables.samples import SampleReader
from devices.files.timestamps import Stamps, elapsed
from devices.waveforms.finder import HIGHEST_HZ, BeatFinder, Beats, Signal

WORTH_A_WARNING = 0.9
MOST_CHANNELS = 3
_NAMES = {Signal.ECG: phrase("ECG"), Signal.PPG: phrase("PPG")}


def finder_for(source: Source, signal: Signal, rate_hz: float, step_s: float = 0.0) -> BeatFinder:
    if not 0.98 * signal.lowest_hz <= rate_hz <= HIGHEST_HZ:
        raise source.error(
            phrase(
                "its {signal} has {rate:.4g} samples a second, and timing beats needs "
                "{lowest:g} to {highest:,}",
                signal=_NAMES[signal],
                rate=rate_hz,
                lowest=signal.lowest_hz,
                highest=HIGHEST_HZ,
            )
        )
    return BeatFinder(signal, rate_hz, step_s)


def from_table(samples: SampleReader, format_name: str, signal: Signal) -> Contents:
    source, blocks = samples.table.source, iter(samples)
    samples.columns = samples.columns[:MOST_CHANNELS]
    if (first := next(blocks, None)) is None or len(first[0]) < 2:
        raise source.no_beats(phrase("it has a header and no {signal}", signal=_NAMES[signal]))
    rate_hz, step_s = _rate_and_step(first[0])
    finders = [finder_for(source, signal, rate_hz, step_s) for _ in samples.columns]
    for times_s, values in chain([first], blocks):
        for finder, channel in zip(finders, values.T, strict=True):
            finder.add(times_s, channel)
    return from_finders(source, format_name, signal, finders, samples.start, samples.stamps)


def from_finders(
    source: Source,
    format_name: str,
    signal: Signal,
    finders: list[BeatFinder],
    start: datetime | time | None,
    stamps: Callable[[Floats], Stamps] = elapsed,
) -> Contents:
    """Return the beats of the channel with the most good signal."""
    beats: Beats = max((finder.finish() for finder in finders), key=lambda b: b.good_share)
    if not beats.rr_ms.size:
        cause = phrase_n(
            "it holds {count:,} second of {signal} with no clear heartbeats",
            "it holds {count:,} seconds of {signal} with no clear heartbeats",
            round(beats.signal_s),
            signal=_NAMES[signal],
        )
        advice = phrase("Check the sensor's contact with the skin, and measure again")
        return Contents(format_name, start=start, instead=with_advice(cause, advice))
    if beats.good_share < WORTH_A_WARNING:
        poor = 100 - 100 * beats.good_share
        source.warn(
            phrase(
                "{percent:.0f} % of its {signal} is too poor to time beats, and is left out",
                percent=poor,
                signal=_NAMES[signal],
            )
        )
    return Contents(
        format_name,
        beats.rr_ms,
        start,
        stamps(beats.times_s),
        beats.after_gap,
        optical=signal == Signal.PPG,
        detected=True,
    )


def _rate_and_step(times_s: Floats) -> tuple[float, float]:
    """Return the rate, and the longest step that the times make when nothing is lost."""
    steps_s = np.diff(times_s)
    if not (steps_s > 0).any():
        return 0.0, 0.0
    step_s = float(np.median(steps_s[steps_s > 0]))
    longest_s = float(np.quantile(steps_s, 0.995))
    if np.median(steps_s) < 0.7 * np.minimum(steps_s, longest_s).mean():  # they come in packets
        step_s = max(step_s, longest_s)
    even_s = steps_s[np.abs(steps_s) <= 1.75 * step_s + 0.002]
    return round(len(even_s) / max(float(even_s.sum()), 1e-9), 2), step_s
