"""Put what one file holds on the clock."""

from datetime import datetime, time, timedelta

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.blocks import blocks, by_rows, kept, total
from analysis.clock import HOUR_S, Clock
from analysis.messages import phrase, phrase_n
from analysis.recording import Recording
from devices.errors import FileError, ZoneUnknownError, cannot_read, remark_on, with_advice
from devices.files import limits
from devices.files.contents import Contents
from devices.repeats import fillers, resent
from devices.timing import at_their_latest, beats_total_s, elapsed_s, times_from_stamps, without

# Arrival times may swap by a moment. A longer step back means that the clock was set.
LONGEST_STEP_BACK_S = 60
GIVE_ZONE = "give the time zone (--timezone Europe/Helsinki)"  # untranslated
SKIPS_AN_HOUR = phrase(
    "its times skip an hour at night. If the clocks changed, give the time zone "
    "(--timezone Europe/Helsinki)"
)


def beats_on_clock(contents: Contents, start_s: float, clock: Clock) -> Recording:
    return without(*_with_all_values(contents, start_s, clock))


def _with_all_values(contents: Contents, start_s: float, clock: Clock) -> tuple[Recording, Bools]:
    """Return the recording, and which of its values are no beats."""
    name, rr_ms = contents.name, contents.rr_ms
    rejected = np.zeros(len(rr_ms), dtype=bool) if contents.rejected is None else contents.rejected
    remarks: list[str] = []
    if contents.stamps is None:
        times_s, after_gap = start_s + np.cumsum(elapsed_s(rr_ms)), np.zeros(len(rr_ms), dtype=bool)
    else:
        stamps_s = contents.stamps.instants_s(clock, start_s)
        fresh = ~resent(stamps_s, rr_ms)
        if not fresh.all():
            remarks.append(
                phrase_n(
                    "{count:,} interval arrived twice, and counts once",
                    "{count:,} intervals arrived twice, and count once",
                    int((~fresh).sum()),
                )
            )
        rr_ms, rejected = kept(rr_ms, fresh), rejected[fresh]
        stamps_s = _never_falling(name, kept(stamps_s, fresh), clock)
        if contents.after_gap is None:
            remarks += _check_pace(name, stamps_s, rr_ms)
            times_s, after_gap = times_from_stamps(stamps_s, rr_ms)
        else:
            times_s, after_gap = stamps_s, contents.after_gap[fresh]
        if not clock.zone and _lost_an_hour(times_s, clock):
            remarks.append(SKIPS_AN_HOUR)
        start_s = min(start_s, float(times_s[0]))
    limits.check_length(name, times_s[-1] - start_s)
    if corrupt := int(total(lambda rows: elapsed_s(rr_ms[rows])[~rejected[rows]] == 0, len(rr_ms))):
        remarks.append(
            phrase(
                "zero, missing or corrupt values count as artefacts; it has {artefacts:,}",
                artefacts=corrupt,
            )
        )
    if (filled := fillers(rr_ms)).any():
        remarks.append(
            phrase_n(
                "{count:,} equal value in a row is a filler, and counts as a gap",
                "{count:,} equal values in a row are a filler, and count as a gap",
                int(filled.sum()),
            )
        )
    recording = Recording(
        start_s,
        times_s,
        rr_ms,
        after_gap,
        clock,
        optical=contents.optical,
        simulated=contents.simulated,
        warnings=tuple(remark_on(name, remark) for remark in remarks),
    )
    return recording, rejected | filled


def first_at(time_of_day: time, from_s: float, clock: Clock) -> float:
    """Return the first instant, from a given one on, at which the clock shows a time of day."""
    moment = datetime.combine(clock.local(from_s).date(), time_of_day)
    return clock.instant_s(moment + timedelta(days=clock.instant_s(moment) < from_s))


def _never_falling(name: str, stamps_s: Floats, clock: Clock) -> Floats:
    latest_s = at_their_latest(stamps_s)
    limits.check_length(name, latest_s[-1] - stamps_s.min())
    back = by_rows(
        lambda rows: latest_s[rows] - stamps_s[rows] > LONGEST_STEP_BACK_S, len(stamps_s)
    )
    if back.any():
        advice = (
            phrase("Sort its rows, or split it there")
            if clock.zone
            else phrase(
                "If the clocks changed then, give the time zone (--timezone Europe/Helsinki)"
            )
        )
        cause = phrase(
            "its times step back at {moment:d MMM y HH:mm:ss}",
            moment=clock.local(latest_s[back.argmax()]),
        )
        raise (FileError if clock.zone else ZoneUnknownError)(
            cannot_read(name, with_advice(cause, advice))
        )
    return latest_s


def _check_pace(name: str, stamps_s: Floats, rr_ms: Floats) -> list[str]:
    beats_s, span_s = beats_total_s(rr_ms), stamps_s[-1] - stamps_s[0]
    if beats_s > 1.1 * span_s + 2 * LONGEST_STEP_BACK_S:
        cause = phrase_n(
            "its intervals add up to {count:,} minute, but its times span {span:,.0f}. Export it "
            "again, with each beat once",
            "its intervals add up to {count:,} minutes, but its times span {span:,.0f}. Export it "
            "again, with each beat once",
            round(float(beats_s) / 60),
            span=float(span_s) / 60,
        )
        raise FileError(cannot_read(name, cause))
    steps_s = np.diff(stamps_s)
    if len(steps_s) > 100 and np.ptp(steps_s) < 0.01 and abs(beats_s - span_s) > 0.05 * span_s:
        return [
            phrase(
                "it has a value every {seconds:.3g} s, not one for each beat, so its HRV is unsure",
                seconds=float(steps_s[0]),
            )
        ]
    return []


def _lost_an_hour(times_s: Floats, clock: Clock) -> bool:
    parts = (times_s[rows] for rows in blocks(len(times_s), 1))
    before_s = (s for part in parts for s in part[:-1][np.abs(np.diff(part) - HOUR_S) < 10])
    return any(min(s % HOUR_S, -s % HOUR_S) < 10 and clock.hour_of_day(s) < 4 for s in before_s)
