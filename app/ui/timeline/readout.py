"""What was measured at the instant under the pointer."""

import math

import numpy as np

from analysis.assessment import Assessment
from analysis.beats.cleaning import Flag
from analysis.body_states.classify import BodyState
from analysis.clock import MINUTE_S, Period
from analysis.overview import single_beats
from app.text.wording import default_wording
from app.ui import phrases

FLAGS = {
    Flag.CLEAN: "clean",
    Flag.IMPOSSIBLE: "a filler or a gap",
    Flag.MISSED: "a missed beat or a pause",
    Flag.EXTRA: "split by a false beat",
    Flag.ECTOPIC: "an ectopic beat or its pause",
    Flag.NOISE: "noise",
    Flag.MARKED: "marked as bad signal",
    Flag.IRREGULAR: "in or beside an irregular rhythm",
}


def readout(assessment: Assessment, instant_s: float, *, of_beat: bool) -> str:
    timeline, minutes, words = assessment.timeline, assessment.timeline.minutes, default_wording()
    row = min(max(int((instant_s - minutes.start_s) // MINUTE_S), 0), len(minutes) - 1)
    state = BodyState(timeline.states.state[row])
    parts = [phrases.when(assessment.clock, instant_s), words(f"body.{state.key}")]
    if of_beat:
        beats = single_beats(assessment.signals.beats, Period(instant_s, instant_s))
        nearest = int(np.abs(beats.times_s - instant_s).argmin())
        parts[0] += f":{assessment.clock.local(instant_s):%S}"
        parts.append(f"interval {beats.rr_ms[nearest]:.0f} ms, {FLAGS[Flag(beats.flags[nearest])]}")
    for template, values in (
        ("{:.0f} bpm", minutes.hr),
        ("RMSSD {:.0f} ms", minutes.rmssd_ms),
        ("{:.0f} breaths/min", minutes.breaths_per_min),
        ("motion {:.1f}", minutes.motion),
        ("artefacts {:.0f} %", minutes.artefact_pct),
        ("resources {:+.1f}", timeline.resources),
    ):
        if not math.isnan(values[row]):
            parts.append(template.format(values[row]))
    return "  ·  ".join(parts)
