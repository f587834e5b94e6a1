"""All that can be screened for in one measurement, with nothing that a practice has learned."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from weakref import WeakKeyDictionary

from analysis.assessment import Assessment
from analysis.protocol.model import Light
from analysis.screening.burden import NOTABLE_IRREGULAR_MIN
from analysis.screening.irregular import IrregularRhythm, screen_rhythm
from analysis.screening.origin import FAST_WARNINGS, SLOW_WARNINGS, RateOrigin
from analysis.screening.pattern import Pattern, find_pattern
from analysis.screening.resting_rate import RestingRate, screen_resting_rate
from analysis.screening.vocabulary import WARNING_SYMPTOMS, Understood, terms, understand

# Such a heart may show no night, and then no state can refer it.
FLAT_SDNN_MS, WHOLE_DAY_HOURS = 50, 15


class Ground(StrEnum):
    """What a referral rests on."""

    SYMPTOM = "symptom"
    RHYTHM = "rhythm"
    RATE = "rate"
    STATE = "state"


@dataclass(frozen=True, eq=False)
class Screening:
    """The screens of one assessment.

    Attributes:
        pattern: None if no night has enough signal in and around it.
        notes: What the coach should know though it does not refer.
        grounds: One for each reason to refer.
    """

    resting: RestingRate
    rhythm: IrregularRhythm
    pattern: Pattern | None
    reasons_to_refer: tuple[str, ...]
    notes: tuple[str, ...]
    grounds: tuple[Ground, ...] = ()

    @property
    def refer(self) -> bool:
        return bool(self.reasons_to_refer)


# The stored result, the banner, the lights' panel and each report ask about the same assessment.
_screened: WeakKeyDictionary[Assessment, Screening] = WeakKeyDictionary()


def screen(assessment: Assessment) -> Screening:
    if assessment not in _screened:
        _screened[assessment] = _screen(assessment)
    return _screened[assessment]


def _screen(assessment: Assessment) -> Screening:
    resting, rhythm = screen_resting_rate(assessment), screen_rhythm(assessment)
    understood = understand(assessment.inputs.profile)
    reasons = [*_symptoms(understood), *_heart(resting, rhythm, understood), *_states(assessment)]
    return Screening(
        resting=resting,
        rhythm=rhythm,
        pattern=find_pattern(assessment),
        reasons_to_refer=tuple(reason for _, reason in reasons),
        notes=(*_unweighed(understood, resting), *_unjudged(assessment, referred=bool(reasons))),
        grounds=tuple(ground for ground, _ in reasons),
    )


def _symptoms(understood: Understood) -> Iterator[tuple[Ground, str]]:
    if labels := [terms()[key].label.lower() for key in understood.warning_symptoms]:
        yield (
            Ground.SYMPTOM,
            f"The client reports {', '.join(labels)}. That needs a doctor whatever the heart rate.",
        )


def _heart(
    resting: RestingRate, rhythm: IrregularRhythm, understood: Understood
) -> Iterator[tuple[Ground, str]]:
    if rhythm.burden.irregular:
        yield (
            Ground.RHYTHM,
            (
                f"The rhythm was irregular, as in atrial fibrillation, for {rhythm.irregular_min} "
                f"minutes ({rhythm.irregular_pct:.1f} % of the readable time). An ECG is suggested."
            ),
        )
    if rhythm.burden.ectopic:
        yield (
            Ground.RHYTHM,
            (
                f"Ectopic beats were frequent for {rhythm.ectopic_min} minutes "
                f"({rhythm.ectopic_pct:.1f} % of the readable time). An ECG is suggested."
            ),
        )
    for name, found in (("Slow", resting.bradycardia), ("Fast", resting.tachycardia)):
        if found and found.judgement.ordinary_sleep and understood.warning_symptoms:
            continue  # the symptom is the reason, and the rate is none
        if found and found.judgement.verdict is RateOrigin.PATHOLOGICAL:
            yield (
                Ground.RATE,
                (
                    f"{name} heart rate at rest, about {found.evidence.median_bpm:.0f} bpm. "
                    f"{'. '.join(found.judgement.pathological)}."
                ),
            )


def _states(assessment: Assessment) -> Iterator[tuple[Ground, str]]:
    """One day is enough, however unreliable: the mean day must not average it away."""
    for state in (state for state in assessment.protocol.states if state.refer):
        days = [day for day in assessment.days if day.score.state is state]
        where = f"{'Days' if len(days) > 1 else 'Day'} {', '.join(str(day.number) for day in days)}"
        if not days and assessment.summary.score.state is state:
            days, where = [assessment.summary], "The mean day"
        if days:
            known = [
                value for day in days if (value := day.variables["night_rmssd_ms"]) is not None
            ]
            hrv = f", with a night RMSSD of {min(known):.0f} ms" if known else ""
            yield Ground.STATE, f"{where}: state {state.number}, {state.name}{hrv}."


def _unweighed(understood: Understood, resting: RestingRate) -> Iterator[str]:
    slow = resting.bradycardia
    in_sleep = bool(slow and slow.judgement.ordinary_sleep)
    weighed = SLOW_WARNINGS * bool(slow) + FAST_WARNINGS * bool(resting.tachycardia)
    weighed = tuple(key for key in weighed if not (in_sleep and key == "fatigue"))
    left = [
        term.label.lower()
        for key, term in terms().items()
        if key in understood.keys
        and key in SLOW_WARNINGS + FAST_WARNINGS
        and key not in weighed + WARNING_SYMPTOMS
    ]
    if left:
        rate = (
            "The heart rate is slow only in sleep, which is ordinary and does not explain it."
            if in_sleep
            else "No finding in the resting rate goes with that."
        )
        yield f"The client reports {', '.join(left)}. {rate} It needs attention of its own."
    yield from (understood.sentence(*entry) for entry in understood.unknown)


def _unjudged(assessment: Assessment, *, referred: bool) -> Iterator[str]:
    """Tell of what might have referred, had it been judged."""
    rhythm = assessment.signals.rhythm
    if rhythm.dismissed_min >= NOTABLE_IRREGULAR_MIN:
        yield (
            f"{rhythm.dismissed_min} minutes of disturbed rhythm are marked as bad signal, and so "
            "refer nobody. Take the mark back unless you know that the sensor was at fault."
        )
    if rhythm.unjudged_min >= NOTABLE_IRREGULAR_MIN:
        yield (
            f"The optical pulse was uneven for {rhythm.unjudged_min} minutes outside known rest. "
            "Movement does that, so it is not counted. If the client was still, enter that time "
            "as a context named “rest”."
        )
    if referred:
        return
    summary = assessment.summary
    if summary.score.light is Light.RED:
        yield "The light is red. If no plain cause is found, a doctor should rule out illness."
    elif (
        summary.circumstances.length_hours >= WHOLE_DAY_HOURS
        and (sdnn_ms := summary.circumstances.sdnn_ms) is not None
        and sdnn_ms < FLAT_SDNN_MS
    ):
        yield (
            f"The heart rate hardly changed all day (SDNN {sdnn_ms:.0f} ms). Medicines, a "
            "pacemaker and some illnesses do that. If none is known, a doctor should hear of it."
        )
