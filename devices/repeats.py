"""Values that a device or an app wrote again, where the heart did not beat again."""

import numpy as np

from analysis.arrays import Bools, Floats, previous
from analysis.blocks import blocks, by_rows, total
from analysis.clock import HOUR_S
from devices.timing import LONGEST_BEAT_S, at_their_latest, beat_lengths_s, usual_step

# Some straps write this while they have no contact; others repeat their last interval.
FILLER_MS = 500
FILLER_RUN, ABRUPT_FILLER_RUN, ANY_RUN = 10, 3, 120
ABRUPT_MS = 100
LONGEST_PACKET_S = 10.0
SHORTEST_COPY = 8
ECHO_MS, FEWEST_ECHOES, LAG_BEATS = 5, 3, 30
CLOCK_ERROR = 0.003


def fillers(rr_ms: Floats) -> Bools:
    """Find runs of one value. A recording of nothing else is left for the analysis to refuse."""
    found = by_rows(lambda rows: _in_runs(rr_ms[rows]), len(rr_ms), ANY_RUN)
    return found & (len(found) - np.count_nonzero(found) >= FILLER_RUN)


def _in_runs(rr_ms: Floats) -> Bools:
    firsts = np.flatnonzero(np.diff(rr_ms, prepend=np.nan) != 0)
    counts, values = np.diff(firsts, append=len(rr_ms)), rr_ms[firsts]
    abrupt = np.abs(np.diff(values, prepend=values[:1])) > ABRUPT_MS
    usual = (values == FILLER_MS) & (counts >= np.where(abrupt, ABRUPT_FILLER_RUN, FILLER_RUN))
    stuck = (counts >= ANY_RUN) & (values > 0) & (values <= 1000 * LONGEST_BEAT_S)
    return np.repeat(usual | stuck, counts)


def resent(stamps_s: Floats, rr_ms: Floats) -> Bools:
    """Find rows that repeat an earlier one in both stamp and value.

    Two true beats of one packet may do that too. So a row counts as sent again only if the stamps
    have stepped back to it, or if there is no time for it.
    """
    count = len(rr_ms)
    if (stamps_s[1:] > stamps_s[:-1]).all():
        return np.zeros(count, dtype=bool)
    again = _again(stamps_s, rr_ms)
    latest_s = at_their_latest(stamps_s)
    behind = stamps_s < latest_s
    # In the hour that autumn repeats, rows are alike by chance. That is no replay.
    autumn = total(lambda rows: np.abs(np.diff(stamps_s[rows]) + HOUR_S) < LONGEST_BEAT_S, count, 1)
    replay = again[behind].sum() > 0.9 * behind.sum() and not autumn
    replayed = again & (behind | previous(behind)) & replay
    longest_s = max(LONGEST_PACKET_S, 2 * usual_step(latest_s))

    def length_s(chosen: Bools) -> float:
        return total(lambda rows: beat_lengths_s(rr_ms[rows][chosen[rows]]), count)

    def passed_s(rows: slice) -> Floats:
        moves_s = np.diff(latest_s[rows])
        return np.where(moves_s > longest_s, beat_lengths_s(rr_ms[rows])[1:], moves_s)

    time_s = beat_lengths_s(rr_ms[:1])[0] + total(passed_s, count, 1)
    excess_s, doubled_s = length_s(~replayed & ~behind) - time_s, length_s(again & ~replayed)
    no_time = excess_s > LONGEST_BEAT_S and 0.7 * doubled_s < excess_s < 2 * doubled_s
    return again if no_time and not autumn else replayed


def _again(stamps_s: Floats, rr_ms: Floats) -> Bools:
    order, again = np.lexsort((rr_ms, stamps_s)), np.zeros(len(rr_ms), dtype=bool)
    for rows in (order[block] for block in blocks(len(order), 1)):
        again[rows[1:]] = (np.diff(stamps_s[rows]) == 0) & (np.diff(rr_ms[rows]) == 0)
    return again


def echoes(stamps_s: Floats, rr_ms: Floats) -> Bools:
    """Find rows that all but repeat one just before, and for which the clock has no time.

    Two sources of the same beats round them differently. Exact repeats are left to `resent`.
    """
    count = len(rr_ms)
    none = np.zeros(count, dtype=bool)
    alike, exact = none.copy(), none.copy()
    for back in (1, 2):
        for rows in blocks(count, back):
            times_s, values_ms = stamps_s[rows], rr_ms[rows]
            at_once = (
                np.abs(times_s[back:] - times_s[:-back]) < beat_lengths_s(values_ms[back:]) / 2
            )
            apart_ms = np.abs(values_ms[back:] - values_ms[:-back])
            alike[rows][back:] |= at_once & (apart_ms <= ECHO_MS)
            exact[rows][back:] |= at_once & (apart_ms == 0)
    if alike.sum() < FEWEST_ECHOES or exact.sum() > 0.8 * alike.sum():
        return none
    # Between gaps, the beats add up to more than the time.
    lengths_s, running, excess_s = beat_lengths_s(rr_ms), none[1:].copy(), 0.0
    for rows in blocks(count, 1):
        steps_s = np.diff(stamps_s[rows])
        running[rows.start : rows.stop - 1] = close = (steps_s >= 0) & (steps_s <= LONGEST_BEAT_S)
        excess_s += (lengths_s[rows][1:] - steps_s)[close].sum()
    slack_s = LONGEST_BEAT_S + (~running).sum() / 2 + CLOCK_ERROR * lengths_s.sum()
    if excess_s < max(slack_s, 0.2 * lengths_s[alike].sum()) or running.mean() < 0.9:
        return none
    found = _without_time(stamps_s, lengths_s, alike, np.append(False, ~running))
    return found if lengths_s[found].sum() > excess_s / 2 else none


def _without_time(stamps_s: Floats, lengths_s: Floats, doubted: Bools, after_gap: Bools) -> Bools:
    """Keep or drop each doubted row, so that the stamps lag the beats as they did before it."""
    lag_s, found = stamps_s - np.cumsum(lengths_s), np.zeros(len(lengths_s), dtype=bool)
    rows, gaps = np.flatnonzero(doubted), np.flatnonzero(after_gap)
    bounds = np.concatenate([[0], gaps, [len(lag_s)]])
    part, regained_s, done = np.searchsorted(gaps, rows, "right"), 0.0, 0
    for row, following, n in zip(rows, [*rows[1:], len(lag_s)], part, strict=True):
        lag_s[done:following] += regained_s
        done = following
        before_s = lag_s[max(row - LAG_BEATS, bounds[n]) : row]
        after_s = lag_s[row : min(following, row + LAG_BEATS, bounds[n + 1])]
        if not before_s.size:
            continue
        if before_s.min() - after_s.min() > after_s.max() + lengths_s[row] - before_s.max():
            found[row] = True
            lag_s[row:following] += lengths_s[row]
            regained_s += lengths_s[row]
    return found


def repeated_from(earlier: Floats, later: Floats) -> int | None:
    """Return where in one file another begins, if they agree from there to the end of either."""
    if np.array_equal(earlier, later):
        return 0
    opening = later[: 4 * SHORTEST_COPY]
    if len(np.unique(opening)) < 4 or len(opening) < SHORTEST_COPY:
        return None
    data, at = earlier.tobytes(), -1
    while (at := data.find(opening[:SHORTEST_COPY].tobytes(), at + 1)) >= 0:
        rest = earlier[at // earlier.itemsize :][: len(later)]
        if np.array_equal(rest, later[: len(rest)]):
            return at // earlier.itemsize
    return None
