"""Where the ticks of a clock-time axis go."""

from datetime import datetime, timedelta

from analysis.clock import DAY_S, HOUR_S, Clock, Period

STEPS_S = (
    *(1, 2, 5, 10, 30),
    *(60 * minutes for minutes in (1, 2, 5, 10, 15, 30)),
    *(HOUR_S * hours for hours in (1, 2, 3, 6, 12)),
    *(DAY_S * days for days in (1, 2, 7, 14, 28)),
)
A_MONDAY = datetime(2001, 1, 1)


def clock_ticks(period: Period, clock: Clock, at_most: float) -> tuple[int, list[float]]:
    """Return the step, and the instants at which the wall clock shows a multiple of it."""
    length_s = period.end_s - period.start_s
    step_s = next((step for step in STEPS_S if length_s / step <= at_most), STEPS_S[-1])
    step = timedelta(seconds=step_s)
    first = A_MONDAY + (clock.local(period.start_s).replace(tzinfo=None) - A_MONDAY) // step * step
    instants_s = {clock.instant_s(first + i * step) for i in range(int(length_s / step_s) + 3)}
    return step_s, sorted(s for s in instants_s if period.start_s <= s <= period.end_s)


def names_a_day(tick_s: float, step_s: int, clock: Clock) -> bool:
    """Tell whether a tick is labelled with its date instead of its time."""
    return step_s >= DAY_S or not clock.hour_of_day(tick_s)
