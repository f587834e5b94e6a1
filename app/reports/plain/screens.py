"""What the screens found, and what they could not look at."""

from collections.abc import Iterator

from analysis.assessment import Assessment
from analysis.light import SHORTEST_MEASUREMENT_HOURS
from analysis.messages import Message, phrase
from analysis.screening.apnoea.finding import Obstacle
from analysis.screening.irregular import NOTABLE_UNREADABLE_PCT
from analysis.screening.origin import RateOrigin
from analysis.screening.resting_rate import RateFinding, RestingRate
from analysis.screening.screen import Ground, Screening, screen
from app.reports.plain.clauses import joined_clauses
from app.reports.plain.referral import rate_clause, referral
from app.text.language import tr, translate
from app.text.wording import default_wording

# From here on, what could not be read may well be the finding.
MUCH_UNREADABLE_PCT = 30
UNEVEN = phrase("your beats were too uneven to tell of pauses in breathing during sleep")
LITTLE = phrase("too little sleep was measured to tell of pauses in breathing")
UNCHECKED_BREATHING = {
    Obstacle.FIBRILLATION: UNEVEN,
    Obstacle.ECTOPY: UNEVEN,
    Obstacle.LOW_HRV: phrase(
        "your heart rate varied too little to tell of pauses in breathing during sleep"
    ),
    Obstacle.LITTLE_SIGNAL: LITTLE,
    Obstacle.SHORT_NIGHT: LITTLE,
}


def screens_in_plain_words(assessment: Assessment) -> list[str]:
    screening = screen(assessment)
    if assessment.rates_alone and not screening.refer:
        return list(_of_rates(screening))
    return list(_referred(assessment) if screening.refer else _not_referred(assessment, screening))


def _referred(assessment: Assessment) -> Iterator[str]:
    grounds = set(screen(assessment).grounds)
    yield referral(assessment)
    if Ground.SYMPTOM in grounds:
        yield tr("If a symptom is severe or sudden, call the emergency number.")
    if grounds == {Ground.SYMPTOM}:
        yield tr("A recording like this can neither explain a symptom nor rule out illness.")
    elif Ground.RHYTHM in grounds:
        yield tr("This is no diagnosis: it takes an ECG to tell what it is.")
    elif grounds == {Ground.APNOEA}:
        yield tr("This is no diagnosis: a sleep study can tell, and such pauses can be treated.")
    else:
        yield tr("This is no diagnosis, and a recording like this cannot tell the cause.")
    if Ground.SYMPTOM not in grounds:
        yield tr("Take your report and a list of your medicines with you.")


def _of_rates(screening: Screening) -> Iterator[str]:
    if findings := joined_clauses(_rates(screening.resting)):
        yield tr("By your watch's readings, {findings}.", findings=findings)
    else:
        yield tr("There was too little known rest to check your resting heart rate.")
    yield tr("Heart rate alone cannot show an irregular heartbeat, or pauses in breathing.")
    yield tr("This check cannot rule out illness, so see a doctor if you feel unwell.")


def _not_referred(assessment: Assessment, screening: Screening) -> Iterator[str]:
    rhythm, resting = screening.rhythm, screening.resting
    notes = {note.code: note for note in screening.notes if isinstance(note, Message)}
    beat = (
        tr("your heartbeat was uneven only briefly")
        if rhythm.episodes
        else tr("we saw no lasting irregular heartbeat")
    )
    time = default_wording().duration(rhythm.burden.readable_min)
    findings = joined_clauses((beat, *_rates(resting)))
    if rhythm.burden.readable_min < 60 * SHORTEST_MEASUREMENT_HOURS:
        yield tr("We could check only {time}, in which {findings}.", time=time, findings=findings)
    else:
        yield tr("In the {time} that could be checked, {findings}.", time=time, findings=findings)
    if limits := joined_clauses(_limits(assessment, screening, notes)):
        yield tr("But {limits}.", limits=limits)
    if open_points := joined_clauses(_open_points(notes)):
        yield tr(
            "This check cannot rule out illness: {points}, so ask a doctor unless the cause is "
            "known.",
            points=open_points,
        )
    elif any(map(is_unexplained, (resting.bradycardia, resting.tachycardia))):
        yield tr(
            "This check cannot rule out illness, and to judge that rate we need to go through your "
            "fitness, medicines and symptoms."
        )
    elif screening.apnoea.nights:
        yield tr(
            "This check cannot rule out illness or pauses in breathing, so see a doctor if you "
            "feel unwell or are often sleepy by day."
        )
    else:
        yield tr("This check cannot rule out illness, so see a doctor if you feel unwell.")


def is_unexplained(finding: RateFinding | None) -> bool:
    judgement = finding and finding.judgement
    return bool(
        judgement and judgement.verdict is RateOrigin.UNCLEAR and not judgement.ordinary_sleep
    )


def _rates(resting: RestingRate) -> Iterator[str]:
    if resting.enough_data and not (resting.bradycardia or resting.tachycardia):
        yield tr("your heart was neither slow nor fast at rest")
    for finding in filter(None, (resting.bradycardia, resting.tachycardia)):
        judgement = finding.judgement
        benign = judgement.verdict is RateOrigin.BENIGN
        clause = rate_clause(finding, slow=finding is resting.bradycardia)
        if judgement.ordinary_sleep and benign:
            yield tr("your heart was slow only in sleep, as most people's is")
        elif judgement.ordinary_sleep:
            yield tr("your heart was slow only in sleep")
        elif benign:
            yield tr("{finding}, for which we know a likely cause", finding=clause)
        else:
            yield clause


def _limits(
    assessment: Assessment, screening: Screening, notes: dict[str, Message]
) -> Iterator[str]:
    duration = default_wording().duration
    if note := notes.get("note.rhythm_dismissed"):
        time = duration(note.values["count"])
        yield tr("{time} of uneven beats were left out as a fault of the sensor", time=time)
    if note := notes.get("note.pulse_unjudged"):
        time = duration(note.values["count"])
        yield tr("{time} of uneven pulse were put down to movement", time=time)
    if (unreadable_pct := screening.rhythm.unreadable_pct) >= MUCH_UNREADABLE_PCT:
        yield tr(
            "poor contact or very uneven beats hid {share:.0f} % of the recording",
            share=unreadable_pct,
        )
    elif unreadable_pct >= NOTABLE_UNREADABLE_PCT:
        yield tr("{share:.0f} % of the recording could not be read", share=unreadable_pct)
    if not screening.resting.enough_data:
        yield tr("there was too little known rest to check your resting heart rate")
    apnoea = screening.apnoea
    if assessment.signals.recording.optical and apnoea.nights:
        yield tr(
            "a pulse sensor can miss an irregular heartbeat, and cannot tell of pauses in "
            "breathing during sleep"
        )
    elif assessment.signals.recording.optical:
        yield tr("a pulse sensor can miss an irregular heartbeat")
    elif apnoea.nights and apnoea.obstacle:
        yield translate(UNCHECKED_BREATHING[apnoea.obstacle])
    if "caution.unknown_entry" in notes:
        yield tr("not all that you told us of your health could be taken into account")


def _open_points(notes: dict[str, Message]) -> Iterator[str]:
    for code in ("note.symptom_with_ordinary_sleep", "note.symptom_without_finding"):
        if code in notes:
            yield tr("you reported {symptoms}", symptoms=notes[code].values["symptoms"])
    if "note.red_light" in notes:
        yield tr("your overall light is red")
    if "note.flat_rhythm" in notes:
        yield tr("your heart rate hardly changed all day")
    if "note.apnoea_night" in notes:
        yield tr("in some of your sleep your heart rate moved as it does with pauses in breathing")
