"""The few figures of a result that are stored, for lists, trends and groups."""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field

from analysis.assessment import Assessment
from analysis.coaching.flaws import flaws_of, unspoiled
from analysis.coaching.history import MeasuredDays, measured_days
from analysis.days.names import Variables
from analysis.days.stages import night_average
from analysis.last_results import LastResults
from analysis.messages import Message
from analysis.protocol.model import Light, Protocol
from analysis.screening.screen import Ground, screen
from analysis.screening.vocabulary import understand
from app.store.reasons import SYMPTOM, symptom_reason

# Raise this with each release that can give a stored measurement another light or referral.
RULES = 3
OF_RATES_ALONE = ("sleep_hours", "guideline_min", "exercise_hours")


@dataclass(frozen=True)
class StoredSummary:
    """The mean day of a measurement.

    Attributes:
        lowest_hr: The measured resting rate, if the measurement had a night to find it in.
        protocol: The protocol's name, version and fingerprint.
        state_name: The headline that goes with the light, which a guard may have lowered.
        rules: The `RULES` that it was worked out by.
        matrix: The same for protocols that give the same lights, whatever their texts.
        reasons: Why it refers, by keys that outlast an edit. Empty in results of older releases.
        night_average: The causal stager's, for the client's next recording.
        rates_alone: Whether it is of heart rate alone, and so has no scored days.
        flaws: What spoils some of the variables. See `figures`.
        measured: The single days. They are stored apart, and lists leave them out.
    """

    light: Light
    state: int
    state_name: str
    reliability: float
    grade: str
    days: int
    resting_hr: float
    lowest_hr: float | None
    variables: Variables
    protocol: str
    refer: bool = False
    rules: int = 1
    matrix: str = ""
    reasons: dict[str, str] = field(default_factory=dict)
    night_average: dict[str, float] | None = None
    rates_alone: bool = False
    flaws: tuple[str, ...] = ()
    measured: MeasuredDays | None = field(default=None, compare=False, repr=False)

    @property
    def figures(self) -> Variables:
        """Return the variables that can be set beside those of another measurement."""
        known = unspoiled(self.variables, self.flaws)
        if self.rates_alone:  # without a night, they are of the whole recording and of no day
            return {n: known.get(n) for n in OF_RATES_ALONE if known["sleep_hours"] is not None}
        return known

    @property
    def referral(self) -> list[str]:
        """Return the keys of its reasons. An older result tells only that it has one."""
        return list(self.reasons) or [Ground.STATE] * self.refer


_matrices: LastResults[str] = LastResults()


def summary_of(assessment: Assessment) -> StoredSummary:
    score, protocol = assessment.summary.score, assessment.protocol
    slept = any(day.night for day in assessment.days)
    # A rate that the coach overrode was wrong, and must not be handed on to later measurements.
    # Nor must a watch's, which is smoothed in a way of its own.
    measured = slept and assessment.inputs.profile.resting_hr is None and not assessment.rates_alone
    return StoredSummary(
        light=score.light,
        state=score.state.number,
        state_name=score.feedback.headline,
        reliability=score.reliability.score,
        grade=score.reliability.grade,
        days=0 if assessment.rates_alone else len(assessment.days),
        resting_hr=assessment.person.resting_hr,
        lowest_hr=assessment.signals.lowest_hr if measured else None,
        variables=assessment.summary.variables,
        protocol=protocol.label,
        refer=screen(assessment).refer,
        rules=RULES,
        matrix=_matrices.get(assessment.signals, 0, protocol, lambda: _matrix_of(protocol)),
        reasons=_reasons(assessment),
        night_average=_night_average(assessment),
        rates_alone=assessment.rates_alone,
        flaws=flaws_of(assessment.summary),
        measured=measured_days(assessment),
    )


def grounds_in(referral: Iterable[str]) -> set[Ground]:
    return {Ground(key.partition(":")[0]) for key in referral}


def symptoms_in(referral: Iterable[str]) -> list[str]:
    return [key.removeprefix(SYMPTOM) for key in referral if key.startswith(SYMPTOM)]


def _night_average(assessment: Assessment) -> dict[str, float] | None:
    """Rounded, so that another computer's last digits do not make it a new result."""
    average = night_average(assessment)
    return {name: round(value, 3) for name, value in asdict(average).items()} if average else None


def _reasons(assessment: Assessment) -> dict[str, str]:
    """Each symptom is a reason of its own, so that a second one is seen to be new."""
    symptoms = understand(assessment.inputs.profile).warning_symptoms
    reasons = {SYMPTOM + key: str(symptom_reason(key)) for key in symptoms}
    screening = screen(assessment)
    for ground, reason in zip(screening.grounds, screening.reasons_to_refer, strict=True):
        assert isinstance(reason, Message)
        if ground is not Ground.SYMPTOM:
            reasons[f"{ground}:{reason.values.get('state', reason.code)}"] = str(reason)
    return reasons


def _matrix_of(protocol: Protocol) -> str:
    rules = protocol.reliability
    deciding = (
        [(v.name, v.bands, v.knots) for v in protocol.variables],
        [(s.light, s.least_match_pct, s.ruled_out_by) for s in protocol.states],
        [getattr(rule, "bands", rule) for rule in vars(rules).values()],
        [(guard.kind, guard.limit) for guard in protocol.guards.values()],
    )
    return hashlib.sha256(repr(deciding).encode()).hexdigest()[:8]
