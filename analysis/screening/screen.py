"""All that can be screened for in one measurement, with nothing that a practice has learned."""

from collections.abc import Iterator
from dataclasses import dataclass

from analysis.assessment import Assessment
from analysis.screening.irregular import IrregularRhythm, screen_rhythm
from analysis.screening.origin import FAST_WARNINGS, SLOW_WARNINGS, Verdict
from analysis.screening.pattern import Pattern, find_pattern
from analysis.screening.resting_rate import RestingRate, screen_resting_rate
from analysis.screening.vocabulary import terms, understand


@dataclass(frozen=True, eq=False)
class Screening:
    """The screens of one assessment.

    Attributes:
        pattern: None if no night has enough signal in and around it.
        notes: On the symptoms, drugs and illnesses that the screens did not weigh.
    """

    resting: RestingRate
    rhythm: IrregularRhythm
    pattern: Pattern | None
    reasons_to_refer: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def refer(self) -> bool:
        return bool(self.reasons_to_refer)


def screen(assessment: Assessment) -> Screening:
    resting, rhythm = screen_resting_rate(assessment), screen_rhythm(assessment)
    return Screening(
        resting=resting,
        rhythm=rhythm,
        pattern=find_pattern(assessment),
        reasons_to_refer=tuple(_reasons(resting, rhythm)),
        notes=tuple(_notes(assessment, resting)),
    )


def _reasons(resting: RestingRate, rhythm: IrregularRhythm) -> Iterator[str]:
    if rhythm.burden.irregular:
        yield (
            f"The rhythm was irregular, as in atrial fibrillation, for {rhythm.irregular_min} "
            f"minutes ({rhythm.irregular_pct:.1f} % of the readable time). An ECG is suggested."
        )
    if rhythm.burden.ectopic:
        yield (
            f"Ectopic beats were frequent for {rhythm.ectopic_min} minutes "
            f"({rhythm.ectopic_pct:.1f} % of the readable time). An ECG is suggested."
        )
    for name, found in (("Slow", resting.bradycardia), ("Fast", resting.tachycardia)):
        if found and found.judgement.verdict is Verdict.PATHOLOGICAL:
            yield (
                f"{name} heart rate at rest, about {found.evidence.median_bpm:.0f} bpm. "
                f"{'. '.join(found.judgement.pathological)}."
            )


def _notes(assessment: Assessment, resting: RestingRate) -> Iterator[str]:
    understood = understand(assessment.inputs.profile)
    weighed = SLOW_WARNINGS * bool(resting.bradycardia) + FAST_WARNINGS * bool(resting.tachycardia)
    left = [
        term.label.lower()
        for key, term in terms().items()
        if key in understood.keys and key in SLOW_WARNINGS + FAST_WARNINGS and key not in weighed
    ]
    if left:
        yield (
            f"The client reports {', '.join(left)}. No finding in the resting rate goes with that, "
            "which does not make it harmless: it needs attention of its own."
        )
    yield from (understood.sentence(*entry) for entry in understood.unknown)
