"""Turn a schedule into heartbeats, with the faults of a real heart and a real recorder."""

import numpy as np

from analysis.arrays import Bools, Floats, runs
from devices.simulator.schedule import Schedule

RESTING_HR, MAX_HR = 52.0, 182.0
GRID_HZ = 2
BLOOD_PRESSURE_WAVE_HZ = 0.095
ECTOPIC_SHARE = 0.0015
MISSED_SHARE = 0.0003
FIBRILLATION_SPREAD = 0.2
FILLER_MS = 10004


def beat(schedule: Schedule, random: np.random.Generator) -> Floats:
    """Return whole milliseconds that add up to the schedule's length."""
    middles_s = 60 * (np.arange(len(schedule.load)) + 0.5)
    grid_s = np.arange(0, 60 * len(schedule.load), 1 / GRID_HZ)
    load = np.interp(grid_s, middles_s, schedule.load)
    level_ms = 60_000 / (RESTING_HR + load * (MAX_HR - RESTING_HR))
    # The vagus withdraws as the load rises, and breathing quickens.
    rmssd_ms = np.interp(grid_s, middles_s, schedule.calm_rmssd_ms) * np.exp(-4.2 * (load - 0.04))
    breath = _wave(0.225 + 0.4 * load.clip(0) ** 1.3, 0.008, random)
    pressure = _wave(np.full(len(grid_s), BLOOD_PRESSURE_WAVE_HZ), 0.02, random)
    rr_ms = level_ms + rmssd_ms * (0.95 * breath + 0.75 * pressure)

    beats_so_far = np.cumsum(1000 / rr_ms) / GRID_HZ
    times_s = np.interp(np.arange(1, int(beats_so_far[-1])), beats_so_far, grid_s)
    times_s += random.normal(0, 0.00012, len(times_s)) * np.interp(times_s, grid_s, rmssd_ms)
    times_s = _with_faults(_with_fibrillation(times_s, schedule.fibrillating, random), random)
    return np.diff(np.round(1000 * _with_gaps(times_s, schedule.worn)), prepend=0.0)


def _wave(hz: Floats, wander_hz: float, random: np.random.Generator) -> Floats:
    knots = random.normal(0, wander_hz, len(hz) // 60 + 2)
    wander = np.interp(np.arange(len(hz)) / 60, np.arange(len(knots)), knots)
    wave: Floats = np.sin(2 * np.pi * np.cumsum(hz + wander) / GRID_HZ)
    return wave


def _with_fibrillation(times_s: Floats, minutes: Bools, random: np.random.Generator) -> Floats:
    """Draw each interval of an episode afresh, in the time that the episode had."""
    times_s = times_s.copy()
    for ends_min in zip(*runs(minutes), strict=True):
        episode = times_s[slice(*np.searchsorted(times_s, 60 * np.array(ends_min)))]
        elapsed = np.cumsum(random.lognormal(0, FIBRILLATION_SPREAD, len(episode) - 1))
        episode[1:] = episode[0] + (episode[-1] - episode[0]) * elapsed / elapsed[-1]
    return times_s


def _with_faults(times_s: Floats, random: np.random.Generator) -> Floats:
    chance = random.random(len(times_s))
    early_s = np.where(chance < ECTOPIC_SHARE, 0.33 * np.diff(times_s, prepend=0.0), 0.0)
    kept: Floats = (times_s - early_s)[chance < 1 - MISSED_SHARE]
    return kept


def _with_gaps(times_s: Floats, worn: Bools) -> Floats:
    """While the sensor is off, a recorder writes fillers."""
    fillers_s = [
        np.arange(60.0 * first, 60.0 * stop, FILLER_MS / 1000)
        for first, stop in zip(*runs(~worn), strict=True)
    ]
    heard_s = times_s[worn[(times_s // 60).astype(int)]]
    return np.sort(np.concatenate([heard_s, *fillers_s]))
