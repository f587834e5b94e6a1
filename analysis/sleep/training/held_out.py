"""Score a way of training on people whom it has not seen."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from analysis.arrays import Codes
from analysis.sleep.causal.stager import stage_samples
from analysis.sleep.offline.network import stage_night
from analysis.sleep.training.agreement import Agreement, agreement
from analysis.sleep.training.nights import ScoredNight
from analysis.sleep.weights import Weights

FOLDS = 5
Fit = Callable[[Sequence[ScoredNight]], Weights]
Estimate = Callable[[ScoredNight, Weights], Codes]


def offline_stages(night: ScoredNight, weights: Weights) -> Codes:
    return stage_night(night.measured(), weights)


def causal_stages(night: ScoredNight, weights: Weights) -> Codes:
    return stage_samples(night.samples(), weights)


def by_person(nights: Sequence[ScoredNight], folds: int = FOLDS) -> list[int]:
    """Return each night's fold. People are dealt out in turn, with all of their nights."""
    people = sorted({(night.cohort, night.person) for night in nights})
    return [people.index((night.cohort, night.person)) % folds for night in nights]


def by_cohort(nights: Sequence[ScoredNight]) -> list[int]:
    """Return folds that hold out a whole cohort: other people, another place, another device."""
    cohorts = sorted({night.cohort for night in nights})
    return [cohorts.index(night.cohort) for night in nights]


def held_out(
    nights: Sequence[ScoredNight], folds: Sequence[int], fit: Fit, estimate: Estimate
) -> dict[str, Agreement]:
    """Return the agreement in each cohort and, where it has motion, also without that."""
    pairs: dict[str, list[tuple[Codes, Codes]]] = {}
    moving = {night.cohort for night in nights if night.motion is not None}
    for fold in sorted(set(folds)):
        weights = fit([night for night, f in zip(nights, folds, strict=True) if f != fold])
        for night in (night for night, f in zip(nights, folds, strict=True) if f == fold):
            trials = {night.cohort: night}
            if night.cohort in moving:
                cohort = f"{night.cohort} without motion"  # untranslated
                trials[cohort] = replace(night, motion=None)
            for name, trial in trials.items():
                pairs.setdefault(name, []).append((night.truth.stages, estimate(trial, weights)))
    return {name: agreement(*zip(*pairs[name], strict=True)) for name in sorted(pairs)}
