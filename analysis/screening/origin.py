"""Weigh what speaks for a benign origin of a slow or fast resting rate, and what against."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from analysis.messages import Message, message
from analysis.person.profile import Profile, estimated_max_hr
from analysis.screening.vocabulary import labels_of, terms, understand

SLOWING_DRUGS = ("beta_blocker", "digoxin", "amiodarone", "timolol", "other_slowing_drug")
SLOW_WARNINGS = ("fatigue", "dizziness", "light_headedness", "near_fainting", "fainting")
QUICKENERS = (
    *("stress", "fever", "pain", "dehydration"),
    *("caffeine", "alcohol", "bronchodilator", "dopamine", "skipped_beta_blocker"),
)
FAST_WARNINGS = (
    *("dizziness", "light_headedness", "near_fainting", "fainting"),
    *("palpitations", "chest_pain", "breathlessness"),
)
# Only what the coach entered counts: an estimate from defaults says nothing about this person.
FIT_FROM_CLASS, UNFIT_UP_TO_CLASS = 6, 2
FIT_VO2MAX = {"male": 50, "female": 42, None: 46}
UNFIT_VO2MAX = {"male": 30, "female": 24, None: 27}
# Endurance athletes aside, a healthy heart does not stay under this even in sleep.
VERY_SLOW_BPM = 40
# A rate is typical of sleep, or of waking, if it is held there for this long.
HELD_MIN = 20
# The young and women rest some beats higher, which explains only a rate just past the limit.
YOUNG_UNDER_YEARS, JUST_PAST_BPM = 30, 5


class RateOrigin(StrEnum):
    BENIGN = "benign"
    UNCLEAR = "unclear"
    PATHOLOGICAL = "pathological"


@dataclass(frozen=True)
class Judgement:
    verdict: RateOrigin
    benign: tuple[str, ...]
    pathological: tuple[str, ...]
    ordinary_sleep: bool = False


@dataclass(frozen=True)
class Evidence:
    """What the measurement says about the minutes of a finding.

    Attributes:
        held_bpm: The highest rate that they kept for a few minutes.
        usual_awake: Whether the rate is past the limit for most of the waking rest.
        all_day: Whether it is so for most of the whole measurement.
    """

    median_bpm: float
    held_bpm: float
    limit_bpm: float
    asleep_min: int = 0
    awake_min: int = 0
    usual_awake: bool = False
    all_day: bool = False
    under_stress: bool = False
    after_alcohol: bool = False
    while_ill: bool = False


def judge_slow(found: Evidence, profile: Profile) -> Judgement:
    """Many healthy people are tired, and most are slow in sleep: the two together mean nothing."""
    keys, fit = understand(profile).keys, _is_fit(profile)
    drugs = _named(message("origin.drugs"), SLOWING_DRUGS, keys)
    risks = _risks(keys)
    in_sleep = found.asleep_min >= min(HELD_MIN, found.awake_min + 1)
    benign = _those(
        (in_sleep, message("origin.slow_in_sleep")),
        (bool(fit), message("origin.fit")),
    )
    unfit = _those((found.usual_awake and fit is False, message("origin.unfit")))
    very_slow = _those(
        (
            found.median_bpm < VERY_SLOW_BPM and not fit,
            message("origin.very_slow", very_slow_bpm=VERY_SLOW_BPM),
        )
    )
    ordinary = in_sleep and not found.usual_awake and found.median_bpm >= VERY_SLOW_BPM
    symptoms = _named(
        message("origin.symptoms"), SLOW_WARNINGS, keys - {"fatigue"} if ordinary else keys
    )
    if symptoms or very_slow or (unfit and not drugs):
        verdict = RateOrigin.PATHOLOGICAL
    elif risks:
        expected = drugs or (in_sleep and not found.usual_awake)
        verdict = RateOrigin.UNCLEAR if expected else RateOrigin.PATHOLOGICAL
    else:
        verdict = RateOrigin.BENIGN if drugs or fit or ordinary else RateOrigin.UNCLEAR
    return Judgement(verdict, (*benign, *drugs), (*symptoms, *very_slow, *unfit, *risks), ordinary)


def judge_fast(found: Evidence, profile: Profile) -> Judgement:
    """No benign cause outweighs a sign of a pathological one."""
    keys = understand(profile).keys
    just_past = found.median_bpm <= found.limit_bpm + JUST_PAST_BPM
    young = profile.age is not None and profile.age < YOUNG_UNDER_YEARS
    benign = _named(message("origin.symptoms"), QUICKENERS, keys) + _those(
        (found.under_stress, message("origin.stress")),
        (found.after_alcohol, message("origin.alcohol")),
        (found.while_ill, message("origin.illness")),
        (just_past and young, message("origin.young")),
        (just_past and profile.sex == "female", message("origin.female")),
    )
    highest = estimated_max_hr(profile.age)
    pathological = _named(message("origin.symptoms"), FAST_WARNINGS, keys) + _those(
        (found.asleep_min >= min(HELD_MIN, found.awake_min + 1), message("origin.fast_in_sleep")),
        (found.all_day, message("origin.all_day")),
        (found.held_bpm > highest, message("origin.above_maximum", highest=highest)),
    )
    pathological += _risks(keys)
    verdict = RateOrigin.BENIGN if benign else RateOrigin.UNCLEAR
    return Judgement(RateOrigin.PATHOLOGICAL if pathological else verdict, benign, pathological)


def _is_fit(profile: Profile) -> bool | None:
    """Return None for somebody in between, or of whom it is not known."""
    if profile.vo2max is not None:
        value, unfit, fit = profile.vo2max, UNFIT_VO2MAX[profile.sex], FIT_VO2MAX[profile.sex]
    elif profile.activity_class is not None:
        value, unfit, fit = profile.activity_class, UNFIT_UP_TO_CLASS, FIT_FROM_CLASS
    else:
        return None
    return None if unfit < value < fit else value >= fit


def _risks(keys: frozenset[str]) -> tuple[str, ...]:
    illnesses = (key for key, term in terms().items() if term.listed_under == "illnesses")
    return _named(message("origin.heart_risk"), illnesses, keys)


def _named(lead: Message, wanted: Iterable[str], keys: frozenset[str]) -> tuple[str, ...]:
    named = [key for key in wanted if key in keys]
    return (lead.filled(terms=labels_of(named)),) if named else ()


def _those(*reasons: tuple[bool, str]) -> tuple[str, ...]:
    return tuple(text for holds, text in reasons if holds)
