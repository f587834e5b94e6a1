"""What can be measured over any set of minutes: a day, a night or a context."""

from dataclasses import dataclass, fields

import numpy as np

from analysis.activity.effort import Effort
from analysis.activity.zones import Zone, guideline_minutes
from analysis.arrays import Ints, known_mean
from analysis.body_states.classify import BodyState, BodyStates
from analysis.minutes.table import Minutes

# A rate of breathing that shows in less of a period than this is likely to be chance.
LEAST_BREATHING_SHARE = 0.1


@dataclass(frozen=True)
class Measures:
    """Each is None if it cannot be known. Shares are of the usable time.

    Attributes:
        filled_kcal: The part of `energy_kcal` that is the resting rate of the missing minutes.
        guideline_min: The moderate minutes, and twice the vigorous ones.
    """

    hours: float | None = None
    missing_min: float | None = None
    artefact_pct: float | None = None
    stress_min: float | None = None
    recovery_min: float | None = None
    exercise_min: float | None = None
    light_activity_min: float | None = None
    other_min: float | None = None
    stress_pct: float | None = None
    recovery_pct: float | None = None
    stress_balance: float | None = None
    mean_hr: float | None = None
    rmssd_ms: float | None = None
    sdnn_ms: float | None = None
    breaths_per_min: float | None = None
    energy_kcal: float | None = None
    lost_beats_pct: float | None = None
    filled_kcal: float | None = None
    moderate_min: float | None = None
    vigorous_min: float | None = None
    guideline_min: float | None = None

    @property
    def usable_share(self) -> float:
        return 1 - (self.missing_min or 0) / (60 * self.hours) if self.hours else 0.0


UNMEASURED = Measures()
MEASURE_NAMES = tuple(field.name for field in fields(Measures))


def stress_balance(recovery_min: float, stress_min: float) -> float | None:
    """Return -100 (all stress) to 100 (all recovery), or None if there was neither."""
    total = recovery_min + stress_min
    return 100 * (recovery_min - stress_min) / total if total else None


def measure(
    rows: Ints, minutes: Minutes, states: BodyStates, effort: Effort | None = None
) -> Measures:
    if not rows.size:
        return UNMEASURED
    missing_min = float((states.state[rows] == BodyState.MISSING).sum())
    if missing_min == len(rows):
        return Measures(hours=len(rows) / 60, missing_min=missing_min, artefact_pct=100.0)
    breaths = (effort or minutes).breaths_per_min[rows]
    breaths = breaths[~np.isnan(breaths)]
    enough = len(breaths) >= LEAST_BREATHING_SHARE * len(rows)
    of_the_signal = Measures(
        hours=len(rows) / 60,
        missing_min=missing_min,
        artefact_pct=minutes.mean_artefact_pct(rows),
        mean_hr=known_mean(minutes.hr[rows]),
        rmssd_ms=minutes.mean_rmssd_ms(rows),
        sdnn_ms=minutes.sdnn_ms(rows),
        breaths_per_min=float(breaths.mean()) if enough else None,
        lost_beats_pct=minutes.lost_beats_pct(rows),
        **(_of_the_effort(rows, minutes, effort) if effort else {}),
    )
    return with_states(of_the_signal, rows, states)


def _of_the_effort(rows: Ints, minutes: Minutes, effort: Effort) -> dict[str, float]:
    in_zone = np.bincount(effort.zone[rows], minlength=len(Zone)).tolist()
    moderate_min, vigorous_min = float(in_zone[Zone.MODERATE]), float(sum(in_zone[Zone.VIGOROUS :]))
    return {
        "filled_kcal": float(effort.kcal[rows[~minutes.usable[rows]]].sum()),
        "moderate_min": moderate_min,
        "vigorous_min": vigorous_min,
        "guideline_min": guideline_minutes(moderate_min, vigorous_min),
    }


def with_states(measures: Measures, rows: Ints, states: BodyStates) -> Measures:
    """Fill in what depends on the body states, and so on the resting heart rate."""
    spent = np.bincount(states.state[rows], minlength=len(BodyState)).astype(float).tolist()
    usable_min = len(rows) - spent[BodyState.MISSING]
    if not usable_min:
        return measures
    stress_min, recovery_min = spent[BodyState.STRESS], spent[BodyState.RECOVERY]
    found = {
        "exercise_min": spent[BodyState.EXERCISE],
        "light_activity_min": spent[BodyState.LIGHT_ACTIVITY],
        "other_min": spent[BodyState.OTHER],
        "energy_kcal": float(np.nansum(states.kcal[rows])) + (measures.filled_kcal or 0),
    }
    of_hrv = {
        "stress_min": stress_min,
        "recovery_min": recovery_min,
        "stress_pct": 100 * stress_min / usable_min,
        "recovery_pct": 100 * recovery_min / usable_min,
        "stress_balance": stress_balance(recovery_min, stress_min),
    }
    # Much quicker than `replace`, and a drag comes here thirty times.
    return Measures(**vars(measures) | found | ({} if states.rates_alone else of_hrv))
