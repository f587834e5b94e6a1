"""Tell nights from naps. A night is the main sleep of its day, at whatever hour."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.clock import HOUR_S, MINUTE_S, Period
from analysis.days.contexts import SLEEP, Origin, Segment

# A diary may note a broken night as two periods.
LONGEST_BREAK_S = HOUR_S
SHORTEST_NIGHT_HOURS = 1.0
# From the middle of one night to the middle of the next. A short sleep must stand further off.
APART_HOURS = 13
SHORT_HOURS, SHORT_APART_HOURS = 3, 17
EDGE_S = 5 * MINUTE_S
# Less than this, before the recording ends, says nothing about how long the client slept.
FRAGMENT_HOURS = 5.5


def main_sleeps(segments: Sequence[Segment], span: Period) -> list[Segment]:
    """Return the nights in order, from segments that are in order."""
    sleeps = _mended([segment for segment in segments if segment.context == SLEEP])
    whole = [sleep for sleep in sleeps if not _is_fragment(sleep, span)]
    nights: list[Segment] = []
    for sleep in sorted(whole or sleeps, key=lambda sleep: -sleep.period.hours):
        apart = SHORT_APART_HOURS if sleep.period.hours < SHORT_HOURS else APART_HOURS
        if sleep.period.hours >= SHORTEST_NIGHT_HOURS and all(
            abs(sleep.period.middle_s - night.period.middle_s) >= apart * HOUR_S for night in nights
        ):
            nights.append(sleep)
    return sorted(nights, key=lambda night: night.period)


def is_cut_off(sleep: Segment, span: Period) -> bool:
    """Tell whether a detected sleep may have gone on outside the recording."""
    return sleep.origin is Origin.DETECTED and (
        sleep.period.start_s < span.start_s + EDGE_S or sleep.period.end_s > span.end_s - EDGE_S
    )


def _is_fragment(sleep: Segment, span: Period) -> bool:
    inside = sleep.period.overlap(span)
    hours = inside.hours if inside else 0.0
    return hours < sleep.period.hours / 2 or (is_cut_off(sleep, span) and hours < FRAGMENT_HOURS)


def _mended(sleeps: list[Segment]) -> list[Segment]:
    mended: list[Segment] = []
    for sleep in sleeps:
        if mended and sleep.period.start_s - mended[-1].period.end_s <= LONGEST_BREAK_S:
            last = mended.pop()
            sleep = replace(
                last,
                period=Period(last.period.start_s, max(last.period.end_s, sleep.period.end_s)),
                origin=max(last.origin, sleep.origin),
                amount=last.amount or sleep.amount,
            )
        mended.append(sleep)
    return mended
