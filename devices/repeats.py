"""Values that a device or an app wrote again, where the heart did not beat again."""

import numpy as np

from analysis.arrays import Bools, Floats, previous
from analysis.clock import HOUR_S
from devices.timing import LONGEST_BEAT_S, elapsed_s

# Some straps write this while they have no contact; others repeat their last interval.
FILLER_MS = 500
FILLER_RUN, ABRUPT_FILLER_RUN, ANY_RUN = 10, 3, 120
ABRUPT_MS = 100
LONGEST_PACKET_S = 10.0
SHORTEST_COPY = 8


def fillers(rr_ms: Floats) -> Bools:
    """Find runs of one value. A recording of nothing else is left for the analysis to refuse."""
    firsts = np.flatnonzero(np.diff(rr_ms, prepend=np.nan) != 0)
    counts, values = np.diff(firsts, append=len(rr_ms)), rr_ms[firsts]
    abrupt = np.abs(np.diff(values, prepend=values[:1])) > ABRUPT_MS
    usual = (values == FILLER_MS) & (counts >= np.where(abrupt, ABRUPT_FILLER_RUN, FILLER_RUN))
    stuck = (counts >= ANY_RUN) & (values > 0) & (values <= 1000 * LONGEST_BEAT_S)
    is_filler = usual | stuck
    return np.repeat(is_filler & (counts[~is_filler].sum() >= FILLER_RUN), counts)


def resent(stamps_s: Floats, rr_ms: Floats) -> Bools:
    """Find rows that repeat an earlier one in both stamp and value.

    Two true beats of one packet may do that too. So a row counts as sent again only if the stamps
    have stepped back to it, or if there is no time for it.
    """
    steps_s = np.diff(stamps_s, prepend=stamps_s[0])
    again = np.zeros(len(rr_ms), dtype=bool)
    if (steps_s[1:] > 0).all():
        return again
    order = np.lexsort((rr_ms, stamps_s))
    again[order[1:]] = (np.diff(stamps_s[order]) == 0) & (np.diff(rr_ms[order]) == 0)
    latest_s = np.maximum.accumulate(stamps_s)
    behind = stamps_s < latest_s
    # In the hour that autumn repeats, rows are alike by chance. That is no replay.
    autumn = (np.abs(steps_s + HOUR_S) < LONGEST_BEAT_S).any()
    replay = again[behind].sum() > 0.9 * behind.sum() and not autumn
    replayed = again & (behind | previous(behind)) & replay
    lengths_s = np.minimum(elapsed_s(rr_ms), LONGEST_BEAT_S)
    moves_s = np.diff(latest_s, prepend=latest_s[0] - lengths_s[0])
    longest_s = max(LONGEST_PACKET_S, 2 * float(np.median(moves_s[moves_s > 0].tolist() or [0])))
    time_s = np.where(moves_s > longest_s, lengths_s, moves_s).sum()
    excess_s = lengths_s[~replayed & ~behind].sum() - time_s
    doubled_s = lengths_s[again & ~replayed].sum()
    no_time = excess_s > LONGEST_BEAT_S and 0.7 * doubled_s < excess_s < 2 * doubled_s
    return again if no_time and not autumn else replayed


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
