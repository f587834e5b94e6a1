"""Hearts with something wrong. They prove plumbing, never accuracy."""

import numpy as np

from analysis.assessment import Inputs
from analysis.days.contexts import Origin, Segment
from analysis.person.profile import Profile
from analysis.pipeline import analyse
from tests.builders import hours, recording_of, sinus


def steady(minutes, hr):
    """Return a sinus rhythm whose rate wanders by a few beats."""
    rr_ms = sinus(minutes, hr, swing_ms=1200 / hr)
    return rr_ms * (1 + 0.04 * np.sin(np.arange(len(rr_ms)) / (4 * hr)))


def fibrillation(minutes, hr=90, spread=0.2):
    return 60_000 / hr * np.random.default_rng(1).gamma(spread**-2, spread**2, round(minutes * hr))


def ectopy(minutes, every, hr=70):
    rr_ms = steady(minutes, hr)
    rr_ms[0::every] *= 0.65
    rr_ms[1::every] *= 1.35
    return rr_ms


def diary(*entries):
    return tuple(Segment(name, hours(a, b), Origin.DIARY, *more) for name, a, b, *more in entries)


def assessed(*parts, entries=(), motion=None, answers=(), **profile):
    """Assess intervals that begin at 09:00."""
    recording = recording_of(np.concatenate(parts), motion=motion)
    return analyse(recording, Inputs(Profile(**profile), diary(*entries), answers))
