"""Small recordings and days for tests."""

import io
from datetime import datetime
from pathlib import Path

import numpy as np
from pypdf import PdfReader

from analysis.clock import Clock, Period
from analysis.recording import Recording
from devices.timing import elapsed_s

# Made-up inputs that once went wrong.
CASES = Path(__file__).with_name("cases")
MONDAY_S = Clock().instant_s(datetime(2026, 3, 2))

WORKED_EXAMPLE = {
    "night_stress_balance": 30,
    "night_rmssd_ms": 30,
    "sleep_hours": 7.5,
    "awake_recovery_min": 30,
    "night_rmssd_above_day": True,
    "exercise_hours": 1,
    "sleep_recovery_pct": 80,
    "first_hour_recovery_min": 40,
    "day_recovery_pct": 27,
    "day_stress_pct": 45,
    "resources_restored": True,
    "unidentified_hours": 1,
}


def at(hour):
    """Return the instant so many hours after the midnight that begins a Monday."""
    return MONDAY_S + 3600 * hour


def hours(start, end):
    return Period(at(start), at(end))


def recording_of(rr_ms, start_hour=9, **more):
    rr_ms = np.asarray(rr_ms, dtype=float)
    times_s = at(start_hour) + np.cumsum(elapsed_s(rr_ms))
    return Recording(at(start_hour), times_s, rr_ms, np.zeros(len(rr_ms), bool), **more)


def sinus(minutes, hr=60, swing_ms=25, breaths_per_min=15):
    """Return the intervals of a steady heart that follows the breath."""
    times_s = np.arange(round(minutes * hr)) * 60 / hr
    return 60_000 / hr + swing_ms * np.sin(2 * np.pi * breaths_per_min / 60 * times_s + 0.5)


def pdf_pages(data):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]
