"""A moving wrist gives pulse beats as random as fibrillation, so they are judged only at rest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.beats.rhythm import RhythmKind
from analysis.days.contexts import Segment
from analysis.screening.rest import rest_in
from analysis.signals import Signals


def judged_at_rest(signals: Signals, segments: Sequence[Segment]) -> Signals:
    """Make an optical sensor's disturbed minutes unreadable, unless the body rested in them.

    They give no HRV or body state either way.
    """
    rhythm = signals.rhythm
    if not signals.recording.optical or not rhythm.disturbed.any():
        return signals
    rest = rest_in(signals, segments)
    noise = rhythm.disturbed & ~rest.resting
    if not noise.any():
        return signals
    judged = replace(
        rhythm,
        kind=np.where(noise, RhythmKind.UNREADABLE, rhythm.kind).astype(np.uint8),
        hr=np.where(noise, np.nan, rhythm.hr),
        noisy=rhythm.noisy | noise,
        unjudged_min=int((noise & ~rest.has_motion & ~rest.active).sum()),
    )
    minutes = signals.minutes
    if judged.readable.any():  # otherwise that pulse is all there is to draw
        minutes = replace(minutes, hr=np.where(noise, np.nan, minutes.hr))
    return replace(signals, minutes=minutes, rhythm=judged)
