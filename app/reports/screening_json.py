"""The screens as JSON. Scripts rely on these keys."""

from dataclasses import asdict
from typing import Any

from analysis.assessment import Assessment
from analysis.clock import Clock, Period
from analysis.screening.knowledge_file import pattern_json
from analysis.screening.modes import Histogram
from analysis.screening.resting_rate import RateFinding
from analysis.screening.screen import screen
from analysis.screening.vocabulary import understand

Json = dict[str, Any]


def screening_json(assessment: Assessment) -> Json:
    found, clock = screen(assessment), assessment.clock
    resting, rhythm, pattern = found.resting, found.rhythm, found.pattern
    return {
        "bradycardia": resting.bradycardia is not None,
        "tachycardia": resting.tachycardia is not None,
        "irregular_rhythm_pct": rhythm.irregular_pct,
        "frequent_ectopy_pct": rhythm.ectopic_pct,
        "refer": found.refer,
        "reasons_to_refer": found.reasons_to_refer,
        "grounds": found.grounds,
        "notes": found.notes,
        "understood": [
            {"term": m.key, "text": m.clause, "certainty": m.certainty, "counts": m.counts}
            for m in understand(assessment.inputs.profile).mentions
        ],
        "resting_rate": {
            "enough_data": resting.enough_data,
            "basis": resting.basis,
            "limits": asdict(resting.limits),
            "slow": _finding(resting.bradycardia),
            "fast": _finding(resting.tachycardia),
            **_histogram(resting.whole),
            "days": [_period(day, clock) | _histogram(each) for day, each in resting.days],
        },
        "rhythm": {
            "irregular_min": rhythm.irregular_min,
            "frequent_ectopy_min": rhythm.ectopic_min,
            "premature_beats_pct": rhythm.premature_pct,
            "unreadable_pct": rhythm.unreadable_pct,
            "episodes": [
                _period(e.period, clock)
                | {"kind": e.kind.name.lower(), "mean_hr": e.mean_hr, "doubtful": e.doubtful}
                for e in rhythm.episodes
            ],
            "limits": rhythm.limits,
        },
        "pattern": pattern and pattern_json(pattern),
    }


def _period(period: Period, clock: Clock) -> Json:
    return {"start": clock.iso(period.start_s), "end": clock.iso(period.end_s)}


def _histogram(found: Histogram) -> Json:
    return {
        "rest_min": found.minutes,
        "histogram": {str(bpm): count for bpm, count in enumerate(found.counts.tolist()) if count},
        "modes": [asdict(mode) for mode in found.modes],
    }


def _finding(found: RateFinding | None) -> Json | None:
    if found is None:
        return None
    return {
        "minutes": found.minutes,
        "asleep_min": found.evidence.asleep_min,
        "median_bpm": found.evidence.median_bpm,
        "origin": found.judgement.verdict,
        "ordinary_sleep": found.judgement.ordinary_sleep,
        "points_to_benign": found.judgement.benign,
        "points_to_pathological": found.judgement.pathological,
    }
