"""Why a day or a measurement has its light, and how far to trust it."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from analysis.assessment import Assessment, Day
from analysis.explanation.deciding import deciding_figures, weakest_figure
from analysis.explanation.doubts import (
    OF_THE_DIARY,
    Cause,
    Reservation,
    lost_to_the_rhythm,
    reservations,
)
from analysis.light import SHORTEST_MEASUREMENT_HOURS
from analysis.messages import phrase
from analysis.protocol.model import RANK, GuardKind, Light
from analysis.scoring.matrix import best_state
from analysis.scoring.reliability import Grade
from analysis.scoring.score import is_scorable
from analysis.screening.screen import Ground, screen
from app.reports.plain.clauses import (
    MOST_DAYS_NAMED,
    figures_clause,
    joined_clauses,
    joined_words,
    on_days,
)
from app.reports.plain.referral import referral
from app.text.language import in_a_sentence, tr, tr_n, translate
from app.text.wording import default_wording

MOST_SENTENCES, MOST_DOUBTS = 3, 2
CAUSES = {
    Cause.UNEVEN_BEATS: phrase("recovery cannot be measured while the heartbeat is uneven"),
    Cause.FLAT_RHYTHM: phrase("your heart rate changed very little over the day"),
    Cause.FAST_RATE: phrase("your heart rate was high for the day as a whole"),
    Cause.ILLNESS: phrase("you were ill"),
    Cause.ALCOHOL: phrase("you had alcohol"),
    Cause.DAY_SIGNAL: phrase("the signal was missing or unclear for part of the day"),
    Cause.NIGHT_SIGNAL: phrase("the signal was missing or unclear for part of the night"),
    Cause.NO_NIGHT: phrase("no night's sleep was found"),
    Cause.PARTIAL_NIGHT: phrase("you may have slept longer than was recorded"),
    Cause.SHORT_DAY: phrase("less than a full day was measured"),
    Cause.LONG_DAY: phrase("the measured day was unusually long"),
    Cause.UNCLEAR_PICTURE: phrase("your figures do not form a clear picture"),
    Cause.BORDERLINE: phrase("a small error in measuring could give another light"),
    Cause.WAKING_REST: phrase("your true resting heart rate is not known"),
}
# These hold back a green light because nothing can be told, not because something was poor.
UNCERTAIN = (GuardKind.POOR_RELIABILITY, GuardKind.WAKING_REST)


def light_in_plain_words(assessment: Assessment, day: Day, *, unsteady: bool = False) -> list[str]:
    """Return two or three sentences; a referral is the first.

    Args:
        unsteady: Whether the trials of stability often gave another light.
    """
    doctor = referral(assessment)
    if assessment.rates_alone:
        return [*filter(None, [doctor]), translate(day.score.feedback.text)]
    if day.score.light is Light.GREY:
        rest = _grey(assessment, day, referred=bool(doctor))
    else:
        rest = _lit(assessment, day, referred=bool(doctor), unsteady=unsteady)
    return [*filter(None, (doctor, *rest))][:MOST_SENTENCES]


def _lit(assessment: Assessment, day: Day, *, referred: bool, unsteady: bool) -> Iterator[str]:
    """Yield what there is to say, the most important first."""
    score, light = day.score, _name(day.score.light)
    reason = _reason(assessment, day)
    for_its_state = screen(assessment).grounds == (Ground.STATE,) and len(assessment.days) == 1
    if for_its_state and score.state.light is not Light.GREEN:
        yield tr("That is also why the light is {light}.", light=light)
    elif _is_of_several(assessment, day):
        yield tr("Overall the light is {light}, because {reason}.", light=light, reason=reason)
    else:
        yield tr("The light is {light} because {reason}.", light=light, reason=reason)
    doubts = _doubts(assessment, day, unsteady=unsteady)
    if _lowering(day) in UNCERTAIN:
        yield tr("That is because {doubts}.", doubts=doubts) if doubts else ""
        yield tr("So do not take it as a sign that all is well.")
        return
    if referred and score.light is Light.GREEN:
        yield tr("A green light is only about recovery, and does not show that you are well.")
    if doubts or score.reliability.grade is not Grade.GOOD:
        yield _trust(assessment, day, doubts, unsteady=unsteady)
    if score.light is Light.RED and not referred:
        yield tr("If there is no plain cause for this, or you feel unwell, see a doctor.")
    yield _days(assessment, day)
    if score.light is Light.GREEN and (weakest := weakest_figure(assessment, day)):
        yield tr("One thing could be better: {weak}.", weak=figures_clause(assessment, [weakest]))
    if not (doubts or referred) and score.reliability.grade is Grade.GOOD:
        yield tr("The measurement behind this is reliable.")
    if not assessment.protocol.needs_night:
        yield tr("It speaks only of the hours that were measured.")


def _grey(assessment: Assessment, day: Day, *, referred: bool) -> Iterator[str]:
    days = assessment.days if day is assessment.summary else ()
    advice = tr("Measuring again, with the sensor firmly on clean skin, may give a result.")
    if day.score.state is not assessment.protocol.unidentified:
        reason = _closest(day)
    elif len(days) > 1 and any(each.score.light in RANK for each in days):
        reason, advice = tr("your days do not add up to one picture"), _days(assessment, day)
    elif not assessment.days and assessment.span.hours < SHORTEST_MEASUREMENT_HOURS:
        length = default_wording().duration(60 * assessment.span.hours)
        reason = tr("a recording of {length} is too short to judge", length=length)
        advice = tr("It takes a longer measurement.")
    elif is_scorable(day.variables, day.circumstances, assessment.protocol):
        reason = tr("your figures fit none of the pictures that we compare them with")
        if doubts := _doubts(assessment, day, without=(Cause.UNCLEAR_PICTURE, Cause.BORDERLINE)):
            advice = tr("That may be because {doubts}.", doubts=doubts)
        else:
            advice = tr("Go by how you feel, and measure again on ordinary days.")
    else:
        nights = [each.night.period for each in days or (day,) if each.night]
        if any(lost_to_the_rhythm(assessment, period) for period in nights or [day.period]):
            reason = tr("your heartbeat was too uneven for recovery to be measured")
        elif not assessment.protocol.needs_night:
            reason = tr("too little of a waking day was measured")
        elif nights:
            reason = tr("too much of the night's signal was missing or unclear")
        else:
            reason = tr("no night's sleep was found in the recording")
            advice = tr("If you did sleep with the sensor on, your sleep times may give a result.")
    yield tr("The light is grey, which is no result, good or bad: {reason}.", reason=reason)
    if not referred:  # the doctor comes before any new measurement
        yield advice


def _reason(assessment: Assessment, day: Day) -> str:
    score, lowering = day.score, _lowering(day)
    if lowering is GuardKind.MIDDLE_DAY:
        return _middle_day(assessment, day)
    if lowering in UNCERTAIN:
        return tr("the measurement cannot tell whether you recovered enough")
    if lowering is GuardKind.APNOEA:
        return tr("such swings can look like good recovery when they are not")
    if lowering is GuardKind.SHORT_NIGHT:
        length = default_wording().amount(day.variables["sleep_hours"], "h")
        reason = tr("your night lasted only {length}, too short for green", length=length)
    elif best_state(score.matches, assessment.protocol).light is not score.light:
        return tr("your own answers rule out the result that your figures alone would give")
    elif not (reason := figures_clause(assessment, deciding_figures(assessment, day))):
        return _closest(day)
    return tr("on average {reason}", reason=reason) if _is_of_several(assessment, day) else reason


def _closest(day: Day) -> str:
    return tr("your figures as a whole come closest to “{name}”", name=day.score.feedback.headline)


def _middle_day(assessment: Assessment, summary: Day) -> str:
    light, days = summary.score.light, assessment.days
    typical = max(
        (day for day in days if day.score.feedback.headline == summary.score.feedback.headline),
        key=lambda day: (day.score.light is light, day.score.reliability.score),
    )
    if len(days) == 1:
        return _reason(assessment, typical)
    no_better = [
        day.score.light for day in days if RANK.get(day.score.light, len(RANK)) <= RANK[light]
    ]
    return tr_n(
        "{count} of your {days} days was {lights}: {example}",
        "{count} of your {days} days were {lights}: {example}",
        len(no_better),
        days=len(days),
        lights=tr("yellow or red") if len(set(no_better)) > 1 else _name(light),
        example=on_days([typical.number], _reason(assessment, typical)),
    )


def _doubts(
    assessment: Assessment, day: Day, *, unsteady: bool = False, without: tuple[Cause, ...] = ()
) -> str:
    found = [each for each in reservations(assessment, day) if each.cause not in without]
    if unsteady and Cause.BORDERLINE not in {each.cause for each in found}:
        found.append(Reservation(Cause.BORDERLINE))
    clauses = []
    for days, alike in groupby(found[:MOST_DOUBTS], key=lambda each: each.days):
        causes = [translate(CAUSES[each.cause]) for each in alike]
        clauses += [on_days(days, joined_clauses(causes))] if days else causes
    if assessment.person.is_minor:
        clauses.append(tr("the method is made for adults"))
    if assessment.signals.recording.optical:
        clauses.append(tr("a pulse sensor is less exact than a chest strap"))
    return joined_clauses(clauses)


def _trust(assessment: Assessment, day: Day, doubts: str, *, unsteady: bool) -> str:
    grade = day.score.reliability.grade
    if grade is Grade.GOOD:
        if not _doubts(assessment, day, unsteady=unsteady, without=OF_THE_DIARY):
            return tr("You may have recovered less than usual, since {doubts}.", doubts=doubts)
        return tr("Bear in mind that {doubts}.", doubts=doubts)
    if grade is Grade.MODERATE:
        if doubts:
            return tr("Take the light with some care, since {doubts}.", doubts=doubts)
        return tr("Take the light with some care, since it is only moderately reliable.")
    if doubts:
        return tr("The light is very uncertain, since {doubts}.", doubts=doubts)
    return tr("The light is very uncertain.")


def _days(assessment: Assessment, day: Day) -> str:
    """Tell of the days behind a summary, if any of them had another light."""
    lights = [each.score.light for each in assessment.days]
    if not _is_of_several(assessment, day) or set(lights) == {day.score.light}:
        return ""
    names = list(map(_name, lights))
    if len(names) > MOST_DAYS_NAMED:
        names = [tr("{days} {light}", days=n, light=name) for name, n in Counter(names).items()]
    return tr("Taken one by one, your days were {lights}.", lights=joined_words(names))


def _lowering(day: Day) -> GuardKind | None:
    """Return the guard whose words the headline has."""
    kinds = [lowering.guard.kind for lowering in day.score.lowerings]
    return GuardKind.MIDDLE_DAY if GuardKind.MIDDLE_DAY in kinds else next(iter(kinds), None)


def _is_of_several(assessment: Assessment, day: Day) -> bool:
    return day is assessment.summary and len(assessment.days) > 1


def _name(light: Light) -> str:
    return in_a_sentence(default_wording()(f"light.{light}"))
