"""What is known about the client, and the estimates that fill in the rest."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from analysis.errors import InputError

Sex = Literal["male", "female"]

DEFAULT_AGE = 40.0
DEFAULT_ACTIVITY_CLASS = 3.0
DEFAULT_BMI = 24.5
DEFAULT_HEIGHT_CM: dict[Sex | None, float] = {"male": 178.0, "female": 165.0, None: 171.0}
MALE_SHARE: dict[Sex | None, float] = {"male": 1.0, "female": 0.0, None: 0.5}
# Jackson's formula is linear, and would go below any living person's value at a very high BMI.
LOWEST_VO2MAX = 15.0
HIGH_BMI, LOW_BMI = 30, 17
SMALLEST_RESERVE_BPM = 20
# An earlier resting rate that is further below this one's may be another person's, or a fault.
MOST_BORROWED_BPM = 5
ADULT_YEARS = 18

LIMITS = {
    "age": ("Age", 5, 110, " years"),
    "height_cm": ("Height", 90, 250, " cm"),
    "weight_kg": ("Weight", 15, 350, " kg"),
    "activity_class": ("Activity class", 0, 10, ""),
    "resting_hr": ("Resting heart rate", 25, 150, " bpm"),
    "max_hr": ("Maximum heart rate", 80, 240, " bpm"),
    "vo2max": ("VO2max", 8, 100, " ml/kg/min"),
}


@dataclass(frozen=True)
class EarlierRate:
    """The resting heart rate of an earlier measurement, and the day on which that began."""

    bpm: float
    day: date | None = None

    @property
    def source(self) -> str:
        day = self.day
        return f"the measurement of {day.day} {day:%b %Y}" if day else "an earlier measurement"


@dataclass(frozen=True)
class Profile:
    """What the coach entered. The heart rates and VO2max override their estimates.

    Attributes:
        earlier_rates: The resting rates of the client's recent measurements.
        earlier_resting_hr: One more such rate, whose source is not known.
        struck_out: What the coach has corrected of how the three lists of text were understood.
    """

    name: str = ""
    age: float | None = None
    sex: Sex | None = None
    height_cm: float | None = None
    weight_kg: float | None = None
    activity_class: float | None = None
    resting_hr: float | None = None
    max_hr: float | None = None
    vo2max: float | None = None
    earlier_resting_hr: float | None = None
    smoker: bool | None = None
    illnesses: tuple[str, ...] = ()
    symptoms: tuple[str, ...] = ()
    medication: tuple[str, ...] = ()
    earlier_rates: tuple[EarlierRate, ...] = ()
    struck_out: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.sex not in tuple(MALE_SHARE):
            raise InputError(f"Sex must be male, female or left out, not {self.sex!r}.")
        for field, (label, lowest, highest, unit) in LIMITS.items():
            value = getattr(self, field)
            if value is not None and not lowest <= value <= highest:
                raise InputError(f"{label} must be {lowest} to {highest}{unit}, not {value:g}.")


@dataclass(frozen=True)
class Person:
    """A profile with nothing missing.

    Attributes:
        borrowed: The earlier measurement that the resting rate is from, if it is not this one's.
    """

    profile: Profile
    age: float
    height_cm: float
    weight_kg: float
    resting_hr: float
    max_hr: float
    vo2max: float
    notes: tuple[str, ...]
    borrowed: EarlierRate | None = None

    @property
    def is_minor(self) -> bool:
        return self.age < ADULT_YEARS

    @property
    def estimated(self) -> tuple[str, ...]:
        """Return the names of the values that the coach did not give."""
        return tuple(name for name in LIMITS if getattr(self.profile, name) is None)

    @property
    def resting_kcal_per_day(self) -> float:
        """Mifflin and St Jeor's equation."""
        by_sex = 166 * MALE_SHARE[self.profile.sex] - 161
        return 10 * self.weight_kg + 6.25 * self.height_cm - 5 * self.age + by_sex


def estimated_max_hr(age: float | None) -> float:
    return 210 - 0.65 * (age or DEFAULT_AGE)


def estimate_vo2max(age: float, sex: Sex | None, bmi: float, activity_class: float) -> float:
    """Return ml/kg/min by the non-exercise model of Jackson et al. (1990)."""
    estimate = (
        56.363
        + 1.921 * min(activity_class, 7)
        - 0.381 * age
        - 0.754 * bmi
        + 10.987 * MALE_SHARE[sex]
    )
    return max(estimate, LOWEST_VO2MAX)


def complete(profile: Profile, lowest_hr: float, highest_hr: float | None) -> Person:
    """Fill in a profile from defaults and from the measurement's lowest and highest rates."""
    age = profile.age or DEFAULT_AGE
    height_cm = profile.height_cm or DEFAULT_HEIGHT_CM[profile.sex]
    weight_kg = profile.weight_kg or round(DEFAULT_BMI * (height_cm / 100) ** 2)
    activity = DEFAULT_ACTIVITY_CLASS if profile.activity_class is None else profile.activity_class
    bmi = weight_kg / (height_cm / 100) ** 2
    borrowed, about_earlier = _borrow(profile, lowest_hr)
    resting_hr = profile.resting_hr or (borrowed.bpm if borrowed else lowest_hr)
    max_hr = profile.max_hr or max(
        estimated_max_hr(age), highest_hr or 0, resting_hr + SMALLEST_RESERVE_BPM
    )
    if max_hr - resting_hr < SMALLEST_RESERVE_BPM - 1e-9:
        raise InputError(
            f"The maximum heart rate ({max_hr:.0f}) must be at least {SMALLEST_RESERVE_BPM} bpm "
            f"above the resting heart rate ({resting_hr:.0f})."
        )
    assumed = [
        text
        for given, text in (
            (profile.age, f"age {age:.0f}"),
            (profile.sex, "sex not stated"),
            (profile.height_cm, f"height {height_cm:.0f} cm"),
            (profile.weight_kg, f"weight {weight_kg:.0f} kg"),
            (profile.activity_class, f"activity class {activity:.0f}"),
        )
        if given is None
    ]
    notes = [f"The profile is incomplete. Assumed: {', '.join(assumed)}."] if assumed else []
    if profile.height_cm and profile.weight_kg:
        notes += _bmi_notes(bmi)
    if age < ADULT_YEARS:
        notes.append(
            f"The client is under {ADULT_YEARS}. The formulas and bands are for adults, so the "
            "light, the estimates and the advice may not fit."
        )
    vo2max = profile.vo2max or estimate_vo2max(age, profile.sex, bmi, activity)
    return Person(
        profile,
        age,
        height_cm,
        weight_kg,
        resting_hr,
        max_hr,
        vo2max,
        (*notes, *about_earlier),
        borrowed,
    )


def _borrow(profile: Profile, lowest_hr: float) -> tuple[EarlierRate | None, list[str]]:
    """Return the lowest earlier rate that is a little under this one, and notes on the earlier."""
    if profile.resting_hr:
        return None, []
    unnamed = [EarlierRate(profile.earlier_resting_hr)] if profile.earlier_resting_hr else []
    lower = sorted(
        (rate for rate in (*profile.earlier_rates, *unnamed) if rate.bpm < lowest_hr),
        key=lambda rate: rate.bpm,
    )
    near = next((rate for rate in lower if lowest_hr - rate.bpm <= MOST_BORROWED_BPM), None)
    notes = []
    if near:
        notes.append(
            f"The resting heart rate ({near.bpm:.0f} bpm) is from {near.source}. The lowest in "
            f"this one is {lowest_hr:.0f}."
        )
    if lower and lower[0] is not near:
        notes.append(
            f"The resting heart rate was {lower[0].bpm:.0f} bpm in {lower[0].source}, and is "
            f"{lowest_hr:.0f} in this one. That is too far apart to carry over. Check that both "
            "are this client's, and set the rate by hand if the earlier one is right."
        )
    return near, notes


def _bmi_notes(bmi: float) -> list[str]:
    if bmi >= HIGH_BMI:
        return [
            f"BMI is {bmi:.1f}. VO2max may be underestimated, and everyday movement may count "
            "as exercise."
        ]
    if bmi <= LOW_BMI:
        return [f"BMI is {bmi:.1f}. Underweight can change heart rate and HRV; ask about it."]
    return []
