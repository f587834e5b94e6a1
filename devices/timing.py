"""Put intervals on the clock."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.arrays import Bools, Floats, previous, running_sum
from analysis.blocks import blocks, by_rows, quantile, to_changes, total
from analysis.clock import HOUR_S, MINUTE_S
from analysis.recording import Recording

# Some devices write a gap as one long interval. Past this length it is a corrupt number instead.
LONGEST_GAP_MS = 12 * HOUR_S * 1000
SHORTEST_GARBLED_MS, MOST_GARBLED = 999_999, 10_000
LONGEST_BEAT_S = 3.0
# A late packet makes the stamps lag for a moment; a gap makes them lag for good.
CATCH_UP_BEATS = 20
# Less than the shortest beat, so that exact stamps reveal a single lost one.
STAMP_SLACK_S = 0.25
ANCHOR_BEATS = 300
LOSS_BEATS, LOST_SHARE = 30, 0.1


def elapsed_s(rr_ms: Floats) -> Floats:
    """Return how far each interval moves the clock. A corrupt value does not move it."""
    lengths_s = rr_ms / 1000
    lengths_s[~((rr_ms > 0) & (rr_ms <= LONGEST_GAP_MS))] = 0.0
    return lengths_s


def beat_lengths_s(rr_ms: Floats) -> Floats:
    """The same, where a gap counts as no more than the longest beat."""
    lengths_s = elapsed_s(rr_ms)
    return np.minimum(lengths_s, LONGEST_BEAT_S, out=lengths_s)


def beats_total_s(rr_ms: Floats) -> float:
    """Return the time of the intervals that are no gaps."""
    return total(lambda rows: (s := elapsed_s(rr_ms[rows]))[s <= LONGEST_BEAT_S], len(rr_ms))


def usual_step(times: Floats, longer_than: float = 0.0) -> float:
    """Return the median of the steps that are longer than some length, or 0."""

    def longer(rows: slice) -> Floats:
        steps = np.diff(times[rows])
        return steps[steps > longer_than]

    return quantile(longer, len(times), 0.5, 1) or 0.0


def at_their_latest(stamps_s: Floats) -> Floats:
    """Hold stamps that step back at the latest so far. If none does, they are not copied."""
    return stamps_s if (stamps_s[1:] >= stamps_s[:-1]).all() else np.maximum.accumulate(stamps_s)


def garbled(rr_ms: Floats) -> Bools:
    """Find corrupt numbers that are small enough to pass for a gap.

    They are all nines, or their high bits are wrong: the low 16 are all alike, or an ordinary beat.
    """
    found = np.zeros(len(rr_ms), dtype=bool)
    long = np.flatnonzero((rr_ms >= SHORTEST_GARBLED_MS) & (rr_ms <= LONGEST_GAP_MS))
    for row in long[:MOST_GARBLED].tolist():
        near_ms = np.median(rr_ms[max(row - 5, 0) : row + 6])
        # A strap counts in 1/1024 s.
        counts = (rr_ms[row], round(rr_ms[row] * 1.024))
        even = any((count + 1) % 65536 < 2 for count in counts) or np.log10(counts[0] + 1) % 1 == 0
        found[row] = even or abs(counts[0] % 65536 - near_ms) < 0.15 * near_ms < 400
    return found


def without(recording: Recording, out: Bools) -> Recording:
    """Turn values into gaps. If the last is one, it stays as an artefact, to hold the length."""
    if not out.any():
        return recording
    kept = np.append(~out[:-1], True)
    rr_ms = recording.rr_ms[kept]
    rr_ms[-1] = 0.0 if out[-1] else rr_ms[-1]
    return replace(
        recording,
        times_s=recording.times_s[kept],
        rr_ms=rr_ms,
        after_gap=(recording.after_gap | previous(out))[kept],
    )


def times_from_stamps(stamps_s: Floats, rr_ms: Floats) -> tuple[Floats, Bools]:
    """Return when each interval ended, and which ones follow a gap.

    Stamps are rounded, or tell when a packet arrived. So the intervals give the fine timing, and
    the stamps only anchor them and reveal gaps. The stamps never decrease.
    """
    count = len(rr_ms)

    def lengths_s(rows: slice) -> Floats:
        own_s, between_s = elapsed_s(rr_ms[rows]), _changes(stamps_s[rows])
        return np.where(own_s > LONGEST_BEAT_S, np.minimum(own_s, between_s), own_s)

    def summed_s() -> Floats:
        column = by_rows(lengths_s, count, 1)
        return np.cumsum(column, out=column)

    least_s = _jitter_s(stamps_s, summed_s()) + STAMP_SLACK_S
    times_s = summed_s()
    after_gap = by_rows(
        lambda rows: _lasting_rises_s(stamps_s[rows] - times_s[rows]) > least_s,
        count,
        CATCH_UP_BEATS,
    )

    anchored = after_gap.copy()
    anchored[::ANCHOR_BEATS] = True
    for rows in blocks(count, multiple=ANCHOR_BEATS):
        lag_s, anchors = stamps_s[rows] - times_s[rows], anchored[rows]
        times_s[rows] += np.minimum.reduceat(lag_s, np.flatnonzero(anchors))[np.cumsum(anchors) - 1]
    np.maximum(times_s, stamps_s[0], out=times_s)
    return np.maximum.accumulate(times_s, out=times_s), after_gap


def spread_over_minutes(minutes_s: Floats, rr_ms: Floats) -> Floats:
    """Give seconds back to stamps that have lost them, as in a file saved by a spreadsheet."""
    firsts = np.diff(minutes_s, prepend=np.nan) != 0
    minute = np.cumsum(firsts) - 1
    summed_s = np.cumsum(beat_lengths_s(rr_ms))
    within_s = summed_s - summed_s[firsts][minute]
    if minute[-1]:  # the first minute was joined part of the way through
        within_s[minute == 0] += max(MINUTE_S - summed_s[firsts][1] + summed_s[0], 0)
    spread_s: Floats = minutes_s + np.minimum(within_s, MINUTE_S)
    return spread_s


def _changes(values: Floats) -> Floats:
    return np.diff(values, prepend=values[0])


def _jitter_s(stamps_s: Floats, summed_s: Floats) -> float:
    """Only rounding and late packets make the lag fall. To save memory, `summed_s` is used up."""
    lag_s = np.subtract(stamps_s, summed_s, out=summed_s)
    changes_s = to_changes(lag_s)
    changes_s[0] = 0.0
    return max(0.0, -float(np.quantile(changes_s, 0.02, overwrite_input=True)))


def _lasting_rises_s(lag_s: Floats) -> Floats:
    padded = np.pad(lag_s, (0, CATCH_UP_BEATS - 1), mode="edge")
    return _changes(sliding_window_view(padded, CATCH_UP_BEATS).min(axis=1))


def amid_lost_beats(stamps_s: Floats, rr_ms: Floats, after_gap: Bools) -> Bools:
    """Find stretches that lose beats too often for the stamps to tell where.

    Neighbours in the file need not be neighbours in the heart there.
    """
    slips_s = np.diff(stamps_s, prepend=stamps_s[0]) - elapsed_s(rr_ms)
    lost_s = running_sum(np.where(after_gap, 0.0, slips_s), LOSS_BEATS, LOSS_BEATS)
    kept_s = running_sum(elapsed_s(rr_ms), LOSS_BEATS, LOSS_BEATS)
    # The stamps at the two ends of a stretch are off by up to one of their steps.
    lossy: Bools = lost_s > LOST_SHARE * kept_s + 2 * np.quantile(slips_s, 0.95)
    return lossy
