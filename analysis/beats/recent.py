"""The signal and the HRV of the last minutes of a recording that is still running."""

from analysis.beats.cleaning import CleanBeats, clean_beats
from analysis.clock import MINUTE_S
from analysis.recording import Recording

RMSSD_MIN = 5
FEWEST_PAIRS = 30
FEWEST_JUDGED = 10


def recent_beats(recording: Recording) -> CleanBeats | None:
    """Clean the last minutes. Return None if they have too few beats to judge."""
    times_s = recording.times_s
    inside = times_s > recording.span.end_s - RMSSD_MIN * MINUTE_S
    if inside.sum() < FEWEST_JUDGED:
        return None
    return clean_beats(
        Recording(0.0, times_s[inside], recording.rr_ms[inside], recording.after_gap[inside])
    )


def recent_rmssd_ms(beats: CleanBeats) -> float | None:
    return beats.rmssd_ms() if beats.paired.sum() >= FEWEST_PAIRS else None


def last_minute_clean_pct(beats: CleanBeats) -> float:
    end_s = beats.times_s[-1]
    start_s = max(end_s - MINUTE_S, beats.times_s[0])
    clean_s = beats.rr_ms[beats.clean & (beats.times_s > start_s)].sum() / 1000
    return min(100.0, 100 * float(clean_s / max(end_s - start_s, 1.0)))
