"""Simulated people with a planted level of stress, for the models that learn."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.clock import MINUTE_S, Clock, Period
from analysis.days.contexts import SLEEP, Origin, Segment
from analysis.recording import Recording
from devices.simulator.client import START
from devices.simulator.heart import beat
from devices.simulator.portraits import Portrait
from devices.simulator.schedule import plan

LEVELS = 3


@dataclass(frozen=True)
class Member:
    level: int
    pss: int
    recording: Recording
    night: Segment


def cohort(count: int, seed: int = 1) -> Iterator[Member]:
    """Yield a day of each. The higher the level, the less the heart calms at night."""
    random, start_s = np.random.default_rng(seed), Clock().instant_s(START)
    for level in (number % LEVELS for number in range(count)):
        strain = max(level + random.normal(0.3, 0.25), 0.0)
        portrait = Portrait(
            bedtime_hour=random.uniform(22.5, 24),
            sleep_hours=random.uniform(7, 8.3),
            sleep_load=0.025 + 0.035 * strain,
            unrest_hours=1.1 * strain,
            unrest_load=0.11 + 0.05 * strain,
            rmssd_ms=random.uniform(52, 68) - 9 * strain,
            pauses=int(random.integers(0, 4)),
            exercise_hours=random.choice([0.0, 0.7]),
        )
        rr_ms = beat(schedule := plan([portrait], random), random)
        times_s, gaps = start_s + np.cumsum(rr_ms) / 1000, np.zeros(len(rr_ms), dtype=bool)
        pss = round(9 + 7 * strain + random.normal(0, 2))
        [noted] = (entry for entry in schedule.diary if entry.context == SLEEP)
        in_bed = Period(start_s + MINUTE_S * noted.first, start_s + MINUTE_S * noted.stop)
        recording = Recording(start_s, times_s, rr_ms, gaps, simulated=True)
        yield Member(level, pss, recording, Segment(SLEEP, in_bed, Origin.DIARY))
