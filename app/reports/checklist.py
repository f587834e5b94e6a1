"""What the coach should look at before handing a result over, the most serious first.

An item's key is a digest of what it is about. Once that changes, the item has another key, and so
is open again.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from weakref import WeakKeyDictionary

from analysis.assessment import Assessment, Inputs
from analysis.clock import Period
from analysis.coaching.plan import Plan
from analysis.days.contexts import ILLNESS
from analysis.days.diary import events_of
from analysis.editing.health import with_symptoms
from analysis.explanation.checks import Check, Doubt, checks
from analysis.explanation.summary import light_is_unsteady, summary_remarks
from analysis.messages import Message, phrase
from analysis.protocol.model import GuardKind, Protocol
from analysis.screening.screen import screen
from analysis.screening.vocabulary import understand
from analysis.signals import Signals
from app.reports.goals import why_not_printed
from app.reports.plain.screens import is_unexplained
from app.reports.things_to_try import choice_of, pick_of
from app.store.digests import digest
from app.store.missing_diary import NO_DIARY, lacks_diary
from app.store.worksheet import Worksheet
from app.text.wording import default_wording


class Seriousness(IntEnum):
    HEALTH = auto()  # a doctor may have to hear of it
    MISSING = auto()  # the result lacks something that it rests on
    DOUBTFUL = auto()  # a correction may change the result
    TO_EXPLAIN = auto()  # the result stands, and needs a word with the client
    BACKGROUND = auto()


class Place(Enum):
    """Where an item is dealt with, if it is about no period or statement."""

    SCREENING = auto()
    WHY = auto()
    DIARY = auto()
    HEALTH = auto()
    TIMELINE = auto()
    THINGS_TO_TRY = auto()
    GOALS = auto()


@dataclass(frozen=True)
class ChecklistItem:
    key: str
    text: str
    seriousness: Seriousness
    leads_to: Check | Place | None


UNSTEADY = phrase("A small error would change the overall light. See Why.")
REFERRED = phrase("The report asks the client to see a doctor. Screening tells why.")
UNEXPLAINED_RATES = (
    phrase("The slow resting rate has no known cause. Ask about fitness, medicines and symptoms."),
    phrase("The fast resting rate has no known cause. Ask about illness, medicines and symptoms."),
)
DIARY_MISSING = phrase("There is no diary, so alcohol, illness and work are unknown.")
DOUBTS = {
    Doubt.NO_NIGHT: phrase("No night found in the day from {start:EEE d MMM HH:mm}"),
    Doubt.BEDTIME: phrase("Bedtime is unsure: {start:EEE d MMM HH:mm}"),
    Doubt.WAKING: phrase("Waking is unsure: {end:EEE d MMM HH:mm}"),
    Doubt.ODD_NIGHT: phrase("An unusual night: {length} from {start:EEE d MMM HH:mm}"),
    Doubt.ILLNESS: phrase(
        "Ill in the day from {start:EEE d MMM HH:mm}: say in the diary how severely"
    ),
    Doubt.POOR_SIGNAL: phrase("Poor signal for {length} from {start:EEE d MMM HH:mm}"),
    Doubt.ASLEEP_AT_WORK: phrase("Work overlaps sleep for {length} from {start:EEE d MMM HH:mm}"),
    Doubt.ASLEEP_IN_EXERCISE: phrase(
        "Exercise overlaps sleep for {length} from {start:EEE d MMM HH:mm}"
    ),
}
CAUTIONS = {
    "caution.irregular_rhythm": (Seriousness.HEALTH, Place.SCREENING),
    "caution.frequent_ectopy": (Seriousness.HEALTH, Place.SCREENING),
    "caution.racing": (Seriousness.HEALTH, Place.SCREENING),
    "caution.unknown_entry": (Seriousness.HEALTH, Place.HEALTH),
    "caution.doubtful_entry": (Seriousness.HEALTH, Place.HEALTH),
    "caution.diary_drug": (Seriousness.HEALTH, Place.HEALTH),
    "caution.diary_medicine": (Seriousness.BACKGROUND, Place.HEALTH),
    "caution.too_short": (Seriousness.MISSING, None),
    "caution.too_short_by_day": (Seriousness.MISSING, None),
    "caution.no_waking_day": (Seriousness.MISSING, Place.TIMELINE),
    "caution.day_unusable": (Seriousness.MISSING, Place.TIMELINE),
    "caution.no_night": (Seriousness.MISSING, Place.TIMELINE),
    "caution.night_unusable": (Seriousness.MISSING, Place.TIMELINE),
    "caution.resting_hr_without_night": (Seriousness.MISSING, Place.TIMELINE),
    "caution.diary_outside": (Seriousness.DOUBTFUL, Place.DIARY),
    "caution.night_partial": (Seriousness.DOUBTFUL, Place.TIMELINE),
    "caution.night_shorter_than_detected": (Seriousness.DOUBTFUL, Place.TIMELINE),
    "person.earlier_resting_hr_apart": (Seriousness.DOUBTFUL, Place.TIMELINE),
    "rates.racing": (Seriousness.HEALTH, Place.SCREENING),
    "rates.no_night": (Seriousness.MISSING, Place.TIMELINE),
    "person.minor": (Seriousness.DOUBTFUL, None),
    "person.low_bmi": (Seriousness.TO_EXPLAIN, None),
}
AMONG_THE_DOUBTS = "caution.day_without_night"
BESIDE_THE_LIGHT = "rates.why"

# The trials are slow. Settling a check or typing a note gives a new assessment, but no new outcome.
_tried: WeakKeyDictionary[Signals, tuple[Inputs, Protocol, bool]] = WeakKeyDictionary()


def checklist(
    assessment: Assessment, reported: Sequence[str] = (), plan: Plan | None = None
) -> list[ChecklistItem]:
    """An unsteady light is listed only after `try_steadiness`.

    `reported` are warning symptoms that wait for the client's next measurement.
    """
    items = (
        *_unmentioned(assessment, reported),
        *_health(assessment),
        *(_doubt(assessment, check) for check in checks(assessment)),
        *_cautions(assessment),
        *_about_the_light(assessment),
        *(_about_the_plan(with_symptoms(assessment, reported), plan) if plan else ()),
    )
    once = {item.key: item for item in reversed(items)}
    return sorted((item for item in items if once[item.key] is item), key=lambda i: i.seriousness)


def open_items(
    assessment: Assessment, sheet: Worksheet, reported: Sequence[str] = ()
) -> list[ChecklistItem]:
    items = checklist(assessment, reported, sheet.plan)
    return [item for item in items if item.key not in sheet.settled]


def with_settled(sheet: Worksheet, item: ChecklistItem, settled: bool) -> tuple[str, Worksheet]:
    """Return the edit that settles or reopens an item, and its name."""
    what = phrase("Settle: {check}") if settled else phrase("Reopen: {check}")
    keys = sheet.settled | {item.key} if settled else sheet.settled - {item.key}
    return what.filled(check=item.text), replace(sheet, settled=keys)


def known_unsteady(assessment: Assessment) -> bool | None:
    tried = _tried.get(assessment.signals)
    return tried[2] if tried and tried[:2] == (assessment.inputs, assessment.protocol) else None


def try_steadiness(assessment: Assessment) -> None:
    if known_unsteady(assessment) is None:
        unsteady = light_is_unsteady(assessment)
        _tried[assessment.signals] = (assessment.inputs, assessment.protocol, unsteady)


def _item(
    text: str, seriousness: Seriousness, leads_to: Check | Place | None, *about: object
) -> ChecklistItem:
    """`about` is what the English text leaves out."""
    return ChecklistItem(digest(text, *about), text, seriousness, leads_to)


def _unmentioned(assessment: Assessment, reported: Sequence[str]) -> Iterator[ChecklistItem]:
    known = understand(assessment.inputs.profile).warning_symptoms
    for key in (key for key in reported if key not in known):
        text = phrase(
            "The client reports {symptom} for their next measurement. This report sends them to a "
            "doctor for it too, until you settle the referral.",
            symptom=default_wording()(f"symptom.{key}"),
        )
        yield ChecklistItem(digest("reported", key), text, Seriousness.HEALTH, Place.SCREENING)


def _health(assessment: Assessment) -> Iterator[ChecklistItem]:
    screening = screen(assessment)
    if screening.refer:
        yield _item(REFERRED, Seriousness.HEALTH, Place.SCREENING, screening.reasons_to_refer)
    rates = (screening.resting.bradycardia, screening.resting.tachycardia)
    for rate, text in zip(rates, UNEXPLAINED_RATES, strict=True):
        if not screening.refer and is_unexplained(rate):
            yield _item(text, Seriousness.HEALTH, Place.HEALTH)
    for note in screening.notes:
        yield _item(note, Seriousness.HEALTH, Place.SCREENING)


def _doubt(assessment: Assessment, check: Check) -> ChecklistItem:
    doubt, period = check.doubt, check.period
    if period is None:
        assert check.statement
        text = phrase(
            "Answer {number} disagrees: “{statement}”",
            number=check.statement,
            statement=assessment.protocol.statements[check.statement - 1].text,
        )
        answer = assessment.inputs.answers[check.statement - 1]
        state = assessment.summary.score.state.number
        return _item(text, Seriousness.TO_EXPLAIN, check, answer, state)
    about: list[object] = [period.start_s, period.end_s]
    if doubt in (Doubt.BEDTIME, Doubt.WAKING):
        about = [period.start_s if doubt is Doubt.BEDTIME else period.end_s]
    elif doubt is Doubt.ILLNESS:
        about += [ill.amount for ill in events_of(ILLNESS, assessment.timeline.segments, period)]
    text = DOUBTS[doubt].filled(
        start=assessment.clock.local(period.start_s),
        end=assessment.clock.local(period.end_s),
        length=default_wording().duration(60 * period.hours),
    )
    seriousness = Seriousness.MISSING if doubt is Doubt.NO_NIGHT else Seriousness.DOUBTFUL
    return ChecklistItem(digest(doubt.name, *about), text, seriousness, check)


def _cautions(assessment: Assessment) -> Iterator[ChecklistItem]:
    if lacks_diary(assessment.inputs, assessment.span):
        table = Place.DIARY if assessment.days else Place.TIMELINE  # it has a row for each day
        yield ChecklistItem(NO_DIARY, DIARY_MISSING, Seriousness.MISSING, table)
    for caution in assessment.cautions:
        code = caution.code if isinstance(caution, Message) else ""
        if code in (AMONG_THE_DOUBTS, BESIDE_THE_LIGHT):
            continue
        seriousness, place = CAUTIONS.get(code, (Seriousness.BACKGROUND, None))
        if night := _night_of(assessment, caution):
            check = Check(Doubt.ODD_NIGHT, night)
            yield _item(caution, seriousness, check, night.start_s, night.end_s)
        else:
            yield _item(caution, seriousness, place)


def _night_of(assessment: Assessment, caution: str) -> Period | None:
    if not (isinstance(caution, Message) and caution.code.startswith("caution.night_")):
        return None
    night = assessment.days[caution.values["number"] - 1].night
    return night.period if night else None


def _about_the_light(assessment: Assessment) -> Iterator[ChecklistItem]:
    score = assessment.summary.score
    result = (score.light.value, score.state.number)
    for lowering in score.lowerings:
        yield _item(lowering.reason, Seriousness.TO_EXPLAIN, Place.WHY, result)
    if GuardKind.BORDERLINE in score.guards or known_unsteady(assessment):
        yield _item(UNSTEADY, Seriousness.TO_EXPLAIN, Place.WHY, result)
    days = [day.score.light.value for day in assessment.days]
    for remark in summary_remarks(assessment):
        text = default_wording()(f"report.{remark}")
        yield ChecklistItem(digest(remark, result, days), text, Seriousness.TO_EXPLAIN, Place.WHY)


def _about_the_plan(assessment: Assessment, plan: Plan) -> Iterator[ChecklistItem]:
    words, result = default_wording(), pick_of(assessment, None).result
    if plan.picks:
        choice = choice_of(assessment, plan, words)
        for text in (*choice.changes, *choice.cautions):
            yield _item(text, Seriousness.DOUBTFUL, Place.THINGS_TO_TRY, result, repr(plan.picks))
    for goal in plan.goals:
        if text := why_not_printed(goal, assessment, words):
            yield _item(text, Seriousness.DOUBTFUL, Place.GOALS, repr(goal))
