"""Read what a client's form holds: the profile, the answers and the diary."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from analysis.clock import Clock, Period
from analysis.days import contexts
from analysis.days.contexts import Origin, Segment, Severity
from analysis.person.profile import LIMITS
from analysis.scoring.questionnaire import by_statement
from app.store.forms import Content, Form

NOON, EVENING = time(12), time(20)


def form_answers(content: Content, usual: list[str]) -> dict[str, int]:
    """Return a form's answers by statement. `usual` are those of a form that names none."""
    answers = content.get("answers", [])
    keys = content.get("statements", usual)
    return by_statement(answers, keys) if len(keys) == len(answers) else {}


def offered_profile(form: Form, year: int) -> Content:
    profile = dict(form.content.get("profile", {}))
    _, youngest, oldest, _ = LIMITS["age"]
    if (born := profile.pop("birth_year", None)) and youngest <= year - born <= oldest:
        profile["age"] = year - born
    return profile


def diary_segments(diary: Content, clock: Clock) -> Iterator[Segment]:
    """An entry is a day and the night after it, so a bedtime before noon is on the next date."""
    for key, entry in sorted(diary.items()):
        yield from _day_segments(date.fromisoformat(key), entry, clock)


def _day_segments(day: date, entry: Content, clock: Clock) -> Iterator[Segment]:
    def between(start: str, end: str, next_date: bool = False) -> Period:
        first = datetime.combine(day + timedelta(days=next_date), time.fromisoformat(start))
        last = datetime.combine(first.date() + timedelta(days=end < start), time.fromisoformat(end))
        return Period(clock.instant_s(first), clock.instant_s(last))

    at_s = clock.instant_s(datetime.combine(day, EVENING))
    if bed := entry.get("bed"):
        night = between(bed, entry.get("wake") or bed, time.fromisoformat(bed) < NOON)
        at_s = night.start_s
        if night.hours > 0:
            yield Segment(contexts.SLEEP, night, Origin.DIARY)
        else:
            yield Segment(contexts.BEDTIME, night, Origin.DIARY)
    for context in (contexts.WORK, contexts.EXERCISE):
        if (start := entry.get(f"{context}_start")) and (
            period := between(start, entry[f"{context}_end"])
        ).hours > 0:
            yield Segment(context, period, Origin.DIARY)
    for context, name in (
        (contexts.ALCOHOL, "alcohol"),
        (contexts.SLEEP_QUALITY, "quality"),
        (contexts.MEDICATION, "took_medication"),
    ):
        if value := entry.get(name):
            yield Segment(
                context, Period(at_s, at_s), Origin.DIARY, None if value is True else value
            )
    if ill := entry.get("ill"):
        severity = None if ill is True else Severity(ill)
        yield Segment(contexts.ILLNESS, Period(at_s, at_s), Origin.DIARY, severity=severity)
