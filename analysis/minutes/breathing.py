"""Estimate the rate of breathing from the wave that it leaves in the intervals."""

import numpy as np

from analysis.arrays import Floats
from analysis.beats.cleaning import CleanBeats
from analysis.clock import MINUTE_S

SAMPLE_HZ = 2
SPECTRUM_POINTS = 256
# Below this band lies the blood-pressure wave at 0.1 Hz, which is often the stronger one.
BREATHING_HZ = (0.14, 0.6)
PEAK_HALF_WIDTH_HZ = 0.035
# A peak with less of the band's power than this is as likely to be chance.
CLEAR_PEAK_SHARE = 0.35
CHUNK_MIN = 1440
# A chance peak does not recur: two of the four minutes around it must be this close to a rate.
AGREEING_PER_MIN, AGREEING_MINUTES = 2.0, 2


def breaths_per_minute(beats: CleanBeats, start_s: float, hr: Floats) -> Floats:
    """Return a rate for each minute, or NaN where the beats show no clear wave."""
    rates = np.full(len(hr), np.nan)
    usable = np.flatnonzero(~np.isnan(hr))
    within_s = np.arange(MINUTE_S * SAMPLE_HZ + 1) / SAMPLE_HZ
    for first in range(0, len(usable), CHUNK_MIN):
        rows = usable[first : first + CHUNK_MIN]
        grid_s = start_s + MINUTE_S * rows[:, None] + within_s
        times_s, rr_ms = beats.clean_around(grid_s[0, 0], grid_s[-1, -1], 1)
        rates[rows] = _peak_rate(np.interp(grid_s, times_s, rr_ms))
    # Beats sample the breath, so they cannot show one that is faster than half their own rate.
    return np.where(rates < hr / 2, rates, np.nan)


def confirmed(rates: Floats) -> Floats:
    """Keep the rates that the minutes around them bear out."""
    padded = np.pad(rates, 2, constant_values=np.nan)
    around = np.stack([padded[shift : shift + len(rates)] for shift in (0, 1, 3, 4)])
    agreeing = (np.abs(around - rates) <= AGREEING_PER_MIN).sum(axis=0)
    return np.where(agreeing >= AGREEING_MINUTES, rates, np.nan)


def _peak_rate(series_ms: Floats) -> Floats:
    # Differences flatten the spectrum, whose slow waves would otherwise leak into the band.
    changes = np.diff(series_ms, axis=1)
    spectrum = np.fft.rfft(changes * np.hanning(changes.shape[1]), SPECTRUM_POINTS, axis=1)
    hz = np.fft.rfftfreq(SPECTRUM_POINTS, 1 / SAMPLE_HZ)
    band = (hz >= BREATHING_HZ[0]) & (hz <= BREATHING_HZ[1])
    hz, power = hz[band], np.abs(spectrum[:, band]) ** 2
    near = np.abs(hz - hz[power.argmax(axis=1)][:, None]) <= PEAK_HALF_WIDTH_HZ
    peak = (power * near).sum(axis=1)
    clear = peak > CLEAR_PEAK_SHARE * power.sum(axis=1)
    centre_hz = (power * near * hz).sum(axis=1) / np.where(clear, peak, 1.0)
    return np.where(clear, MINUTE_S * centre_hz, np.nan)
