"""Bring a client's own answers into a measurement, without overwriting the coach.

The worksheet remembers each value as it was last taken over. A value that no longer equals that
has been corrected by the coach, and stays.
"""

from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import date, datetime, time, timedelta
from typing import Any

from analysis.clock import Clock, Period
from analysis.days import contexts
from analysis.days.contexts import Origin, Segment, Severity
from analysis.editing.diary import with_entries
from analysis.person.profile import LIMITS
from analysis.recording import Recording
from analysis.scoring.questionnaire import by_statement, sort_answers, statement_keys
from app.store.forms import Content, Form
from app.store.worksheet import Worksheet, protocol_of

LISTS = ("illnesses", "medication", "symptoms")
SINGLE = ("sex", "height_cm", "weight_kg", "activity_class", "smoker")
NOON, EVENING = time(12), time(20)


def is_new(form: Form, sheet: Worksheet) -> bool:
    return form.revision > 0 and sheet.received.get("form") != [form.id, form.revision]


def merged(sheet: Worksheet, form: Form, recording: Recording) -> Worksheet:
    inputs, clock = sheet.inputs, recording.clock
    taken: dict[str, Any] = dict(sheet.received.get("taken", {}))

    offers: dict[str, Any] = {}

    def choose(key: str, present: Any, offered: Any) -> Any:
        offers[key] = offered
        if offered is None or present != taken.get(key):
            return present
        taken[key] = offered
        return offered

    offered = offered_profile(form, clock.local(recording.start_s).year)
    profile: dict[str, Any] = {
        name: choose(name, getattr(inputs.profile, name), offered.get(name))
        for name in ("age", *SINGLE)
    }
    for name in LISTS:
        # Each item is added once, so one that the coach has removed does not come back.
        before, now = taken.get(name, []), offered.get(name, taken.get(name, []))
        kept = [item for item in getattr(inputs.profile, name) if item in now or item not in before]
        profile[name] = tuple(dict.fromkeys([*kept, *(item for item in now if item not in before)]))
        taken[name] = now

    answers, protocol = inputs.answers, protocol_of(sheet.protocol)
    given, unasked = sort_answers(form_answers(form.content, statement_keys(protocol)), protocol)
    if given:
        pairs = enumerate(zip(answers or [None] * len(given), given, strict=True), start=1)
        answers = tuple(choose(f"answer {number}", *pair) for number, pair in pairs)

    old, diary = (
        set(diary_segments(sheet.received.get("diary", {}), clock)),
        form.content.get("diary", {}),
    )
    entries = list(diary_segments(diary, clock))
    # The old entries stay until now, so that what the coach dismissed of them stays dismissed.
    inputs = with_entries(inputs, entries)
    segments = tuple(s for s in inputs.segments if s not in old or s in entries)
    return replace(
        sheet,
        inputs=replace(
            inputs, profile=replace(inputs.profile, **profile), answers=answers, segments=segments
        ),
        received={
            "form": [form.id, form.revision],
            "taken": taken,
            "diary": diary,
            "offered": offers,
        },
        unasked=sheet.unasked | unasked,
    )


def form_answers(content: Content, usual: list[str]) -> dict[str, int]:
    """Return a form's answers by statement. `usual` are those of a form that names none."""
    answers = content.get("answers", [])
    keys = content.get("statements", usual)
    return by_statement(answers, keys) if len(keys) == len(answers) else {}


def overruled(sheet: Worksheet) -> dict[str, Any]:
    """Return what the client said, where the measurement has the coach's value instead."""
    present = asdict(sheet.inputs.profile)
    present |= {f"answer {number}": a for number, a in enumerate(sheet.inputs.answers, start=1)}
    offers = sheet.received.get("offered", {})
    return {key: said for key, said in offers.items() if said not in (None, present.get(key))}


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
