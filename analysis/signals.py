"""The slow half of the analysis: all that depends on the recording alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Floats, running_sum
from analysis.beats.cleaning import CleanBeats, Flag, clean_beats
from analysis.beats.irregularity import irregularity_features
from analysis.beats.rhythm import Rhythm, RhythmKind, name_rhythm
from analysis.clock import DAY_S, MINUTE_S
from analysis.errors import RecordingError
from analysis.messages import message
from analysis.minutes.table import Minutes, tabulate
from analysis.person.heart_limits import sustained_rates
from analysis.rates.minutes import LONGEST_BRIDGE_MIN, tabulate_rates
from analysis.rates.sleep import sleep_in_rates
from analysis.recording import MAX_BEATS, MAX_DAYS, HeartRates, Recording, days_if_too_long
from analysis.screening.apnoea.network import Network, apnoea_chance
from analysis.sleep.markers import DetectedSleep, detect_sleep

FEWEST_USABLE_MIN = 2
# The ends of an irregular episode are known only to within this.
MARGIN_MIN = 2


@dataclass(frozen=True, eq=False)
class Signals:
    """Worked out once for a recording, and reused after each edit.

    Attributes:
        apnoea: Each minute's chance of apnoea, were it a minute of sleep. None for optical beats.
    """

    recording: Recording
    beats: CleanBeats
    minutes: Minutes
    rhythm: Rhythm
    lowest_hr: float
    highest_hr: float | None
    detected_sleep: tuple[DetectedSleep, ...]
    apnoea: Floats | None = None


def prepare(recording: Recording, *, apnoea_networks: Sequence[Network] | None = None) -> Signals:
    """`apnoea_networks` take the place of the shipped ones, to try them."""
    _check_size(recording)
    if recording.rates:
        return _of_rates(recording, recording.rates)
    beats = clean_beats(recording)
    minutes = tabulate(recording, beats)
    rhythm = name_rhythm(irregularity_features(beats, minutes.start_s, len(minutes)), minutes.hr)
    _check_quality(beats, rhythm)
    beats, minutes = _outside(rhythm, beats, minutes)
    lowest_hr, highest_hr = sustained_rates(beats, minutes)
    apnoea = None if recording.optical else apnoea_chance(beats, minutes, apnoea_networks)
    sleep = detect_sleep(_without_bouts(minutes, rhythm), recording.clock, apnoea=apnoea)
    return Signals(recording, beats, minutes, rhythm, lowest_hr, highest_hr, sleep, apnoea)


def _of_rates(recording: Recording, rates: HeartRates) -> Signals:
    """No beat is made up. Only minutes with a reading of their own can be evidence for a screen."""
    minutes = tabulate_rates(recording)
    if minutes.sampled.sum() < FEWEST_USABLE_MIN or rates.step_s > LONGEST_BRIDGE_MIN * MINUTE_S:
        raise RecordingError(message("recording.few_rates", longest_min=LONGEST_BRIDGE_MIN))
    if not np.ptp(rates.bpm):
        raise RecordingError(message("recording.constant_rate"))
    none, zeros = np.empty(0), np.zeros(len(minutes))
    beats = CleanBeats(none, none, none.astype(np.uint8), none > 0)
    kind = np.where(minutes.usable, RhythmKind.REGULAR, RhythmKind.UNREADABLE).astype(np.uint8)
    rhythm = Rhythm(kind, minutes.measured_hr, zeros, zeros, zeros > 0)
    sleep = sleep_in_rates(minutes, recording.clock)
    return Signals(recording, beats, minutes, rhythm, *sustained_rates(beats, minutes), sleep)


def _outside(rhythm: Rhythm, beats: CleanBeats, minutes: Minutes) -> tuple[CleanBeats, Minutes]:
    """Leave out disturbed rhythm, whose scatter would pass for superb HRV."""
    if not rhythm.disturbed.any():
        return beats, minutes
    irregular = rhythm.kind == RhythmKind.IRREGULAR
    lost = rhythm.disturbed | (running_sum(irregular, MARGIN_MIN, MARGIN_MIN) > 0)
    counts = np.diff(np.searchsorted(beats.times_s, minutes.starts_s), append=len(beats.times_s))
    possible, clean = beats.flags != Flag.IMPOSSIBLE, beats.clean
    chosen = np.where(np.repeat(irregular, counts), possible, np.repeat(lost, counts) & clean)
    outside = minutes.without(lost)
    # Between ectopic beats there are normal ones, whose RMSSD is shown. No period's mean takes it.
    rmssd_ms = np.where(rhythm.kind == RhythmKind.ECTOPIC, minutes.rmssd_ms, outside.rmssd_ms)
    return beats.flagged(chosen, Flag.IRREGULAR), replace(outside, hr=rhythm.hr, rmssd_ms=rmssd_ms)


def _without_bouts(minutes: Minutes, rhythm: Rhythm) -> Minutes:
    """A disturbed heart still slows in sleep. But a mere bout of fibrillation looks like waking."""
    irregular = rhythm.kind == RhythmKind.IRREGULAR
    bouts = irregular & (2 * irregular.sum() < rhythm.readable.sum())
    return replace(minutes, hr=np.where(bouts, np.nan, minutes.hr))


def _check_size(recording: Recording) -> None:
    count = len(recording.rr_ms)
    length_s = recording.span.end_s - recording.span.start_s
    if count > MAX_BEATS:
        raise RecordingError(message("recording.many_beats", intervals=count, max_beats=MAX_BEATS))
    if length_s > MAX_DAYS * DAY_S:
        days = days_if_too_long(length_s)
        raise RecordingError(message("recording.too_long", days=days, max_days=MAX_DAYS))
    if length_s < FEWEST_USABLE_MIN * MINUTE_S and not recording.rates:
        raise RecordingError(
            message(
                "recording.too_short",
                intervals=count,
                seconds=int(length_s),
                fewest_usable_min=FEWEST_USABLE_MIN,
            )
        )


def _check_quality(beats: CleanBeats, rhythm: Rhythm) -> None:
    if rhythm.readable.sum() < FEWEST_USABLE_MIN:
        raise RecordingError(
            message(
                "recording.unusable",
                fewest_usable_min=FEWEST_USABLE_MIN,
                faulty_pct=100 - 100 * beats.clean.mean(),
            )
        )
    if beats.rmssd_ms() == 0:
        raise RecordingError(message("recording.filler"))
