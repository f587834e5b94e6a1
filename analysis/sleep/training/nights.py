"""Nights with stages from polysomnography, and altered copies of them to train on."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Codes, Floats, ratio, sum_by
from analysis.beats.cleaning import clean_beats
from analysis.clock import Period
from analysis.recording import Motion, Recording
from analysis.sleep.causal.samples import CausalSamples
from analysis.sleep.causal.stager import samples_of
from analysis.sleep.hypnogram import EPOCH_S, EPOCH_SAMPLES, SAMPLE_S, Hypnogram, epochs_in
from analysis.sleep.offline.night import LEAST_COVERAGE, Night, epoch_motion, night_of

# Markers are set loosely, so some copies lose up to this share of the night at each end.
TRIM_CHANCE, LARGEST_TRIM = 0.2, 0.1
# Some recorders lose seconds at a steady pace, and others time a beat only roughly.
LOSS_CHANCE, LOSS_EVERY_S, LONGEST_LOSS_SHARE = 0.35, (25.0, 60.0), 0.28
JITTER_CHANCE, LARGEST_JITTER_S = 0.4, 0.004
# People differ in how far their rate swings.
SWING_GAINS = (0.7, 1.4)


@dataclass(frozen=True, eq=False)
class Rates:
    """What a watch gives: a heart rate every few seconds, and no intervals."""

    times_s: Floats
    hr: Floats

    def sampled(self, period: Period) -> Floats:
        """Return the mean rate in each 5 s of a period's epochs, or NaN."""
        count = epochs_in(period) * EPOCH_SAMPLES
        sample = ((self.times_s - period.start_s) // SAMPLE_S).astype(np.int64)
        inside = (sample >= 0) & (sample < count)
        readings = sum_by(sample[inside], inside[inside], count)
        return ratio(sum_by(sample[inside], self.hr[inside], count), readings)


@dataclass(frozen=True, eq=False)
class ScoredNight:
    cohort: str
    person: str
    truth: Hypnogram
    heart: Recording | Rates
    motion: Motion | None = None

    def measured(self) -> Night:
        period = self.truth.period
        if isinstance(self.heart, Recording):
            return night_of(clean_beats(self.heart), self.motion, period)
        hr = self.heart.sampled(period)
        known = (~np.isnan(hr)).reshape(-1, EPOCH_SAMPLES).mean(1) >= LEAST_COVERAGE
        return Night(known, hr, epoch_motion(self.motion, period), None)

    def samples(self) -> CausalSamples:
        period = self.truth.period
        if isinstance(self.heart, Recording):
            return samples_of(replace(self.heart, motion=self.motion), period)
        none = np.empty(0)
        no_beats = Recording(period.start_s, none, none, none > 0, motion=self.motion)
        return replace(samples_of(no_beats, period), hr=self.heart.sampled(period))


def altered(night: ScoredNight, random: np.random.Generator) -> ScoredNight:
    """Return the same real night as another sensor and other markers might have given it."""
    stages: Codes = night.truth.stages
    trims = random.uniform(0, LARGEST_TRIM, 2) * (random.random(2) < TRIM_CHANCE)
    first, last = (trims * len(stages)).astype(int)
    truth = Hypnogram(night.truth.start_s + EPOCH_S * first, stages[first : len(stages) - last])
    if isinstance(night.heart, Recording):
        return replace(night, truth=truth, heart=_worse_recorder(night.heart, random))
    usual = np.median(night.heart.hr)
    hr = usual * (night.heart.hr / usual) ** random.uniform(*SWING_GAINS)
    times_s = night.heart.times_s + random.uniform(-SAMPLE_S, SAMPLE_S)
    return replace(night, truth=truth, heart=Rates(times_s, hr))


def _worse_recorder(recording: Recording, random: np.random.Generator) -> Recording:
    count = len(recording.rr_ms)
    jitter_s = random.uniform(0, LARGEST_JITTER_S) * (random.random() < JITTER_CHANCE)
    rr_ms = recording.rr_ms + 1000 * np.diff(random.normal(0, jitter_s, count + 1))
    times_s = recording.times_s + random.uniform(-SAMPLE_S, SAMPLE_S)
    lost_share = random.uniform(0.5, 1) * LONGEST_LOSS_SHARE * (random.random() < LOSS_CHANCE)
    kept = np.flatnonzero(times_s / random.uniform(*LOSS_EVERY_S) % 1 >= lost_share)
    after_gap = recording.after_gap[kept] | (np.diff(kept, prepend=-1) > 1)
    return replace(recording, times_s=times_s[kept], rr_ms=rr_ms[kept], after_gap=after_gap)
