"""Work out from a client's data and marks what is to be done for them."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import IntEnum, auto
from typing import Any, NamedTuple

from analysis.clock import DAY_S
from analysis.light import Light
from analysis.messages import Joined, phrase
from app.practice.worklist.referrals import Reason, reasons_of
from app.store import aliases, prefill, settings
from app.store.database import Database
from app.store.example import EXAMPLE_ID
from app.store.issued import Standing
from app.store.marks import FOLLOW_UP, NEWS, RECORDER, SETTLED
from app.store.reasons import LIGHT_NAMES
from app.store.uploads import SENT_FILES
from app.store.worklist import ClientStatus, MeasurementStatus, read_statuses

FOLLOW_UP_SETTING, USUAL_WEEKS = "follow-up", 12
FIRST_DAY, LAST_DAY = date(1971, 1, 1), date(2200, 12, 31)  # Windows cannot place every year
LAPSED = phrase("(The data no longer shows this.)")
RECORDING = phrase("A strap is recording on this computer.")
UNFILED = phrase("A strap's recording is not filed yet.")
HANDED_OUT = phrase("You marked a recorder as handed out.")
ANSWERED = phrase("Has filled in the form. No recording yet.")
INVITED = phrase("Invited. No answers and no recording yet.")
EXPIRED = phrase("Invited, but the link has expired.")
NO_DIARY = phrase("No diary has come.")
NO_REPORT = phrase("No report has been issued.")
OUTDATED = phrase("The issued report no longer matches.")
DUE = phrase("A follow-up is due.")
DUE_AS_CHOSEN = phrase("The day that you chose has come.")


class Kind(IntEnum):
    """The most pressing first."""

    DOCTOR = auto()
    NEWS = auto()
    RECORDER = auto()
    DIARY = auto()
    REPORT = auto()
    FOLLOW_UP = auto()


class Urgency(IntEnum):
    WARNING = auto()
    LIGHT = auto()
    SYMPTOM = auto()
    ORDINARY = auto()


class Task(NamedTuple):
    """One line of the worklist.

    Attributes:
        lines: What there is to tell; each a `Message`, or stored English.
        keys: What settling it settles. A task without any ends only with its cause.
    """

    kind: Kind
    client: ClientStatus
    lines: tuple[str, ...]
    since_s: float
    keys: tuple[str, ...] = ()
    measurement: MeasurementStatus | None = None
    urgency: Urgency = Urgency.ORDINARY


class Strap(NamedTuple):
    """A recording that this computer holds."""

    client_id: str
    since_s: float
    running: bool


@dataclass(slots=True)
class Row:
    """A client with their tasks. `follow_up_s` is when the next measurement is due, if one is."""

    client: ClientStatus
    follow_up_s: float | None
    tasks: list[Task] = field(default_factory=list)
    settled: list[Task] = field(default_factory=list)

    @property
    def latest(self) -> MeasurementStatus | None:
        return self.client.measurements[-1] if self.client.measurements else None

    @property
    def is_example(self) -> bool:
        return self.client.id == EXAMPLE_ID and all(m.simulated for m in self.client.measurements)

    def has(self, kind: Kind) -> bool:
        return any(task.kind is kind for task in self.tasks)


def read_worklist(
    database: Database, strap: Strap | None = None, client_id: str | None = None
) -> list[Row]:
    """Return one client's row or everybody's, by name."""
    weeks, now_s = follow_up_weeks(database), time.time()
    if strap:  # its client may have been merged into another since
        strap = strap._replace(client_id=aliases.current_id(database, strap.client_id))
    return [_row(client, weeks, now_s, strap) for client in read_statuses(database, client_id)]


def follow_up_weeks(database: Database) -> int:
    """Return how long after a measurement the next is due; 0 is never."""
    return int(settings.read_setting(database, FOLLOW_UP_SETTING) or USUAL_WEEKS)


def latest_id(client: ClientStatus) -> str | None:
    return client.measurements[-1].id if client.measurements else None


def chosen_follow_up(client: ClientStatus) -> dict[str, Any] | None:
    return _mark(client, FOLLOW_UP)


def _row(client: ClientStatus, weeks: int, now_s: float, strap: Strap | None) -> Row:
    chosen = chosen_follow_up(client) if client.marks else None
    row = Row(client, _follow_up_s(client, chosen, weeks), [], [])
    reasons = reasons_of(client)
    for settled in (False, True) if reasons else ():
        if some := [r for r in reasons if (SETTLED + r.key in client.marks) is settled]:
            (row.settled if settled else row.tasks).append(_referral(client, some))
    if client.marks or client.uploads:
        row.tasks += _news(client)
    if strap or client.marks or None in client.forms:
        _file(row, _recorder(client, now_s, strap))
    under_way = bool(client.uploads or (row.tasks and row.has(Kind.RECORDER)))
    if not row.is_example:
        _file(row, _unfinished(client))
    if row.follow_up_s is not None and row.follow_up_s <= now_s and not under_way:
        day = chosen.get("day") if chosen else None
        line, key = DUE_AS_CHOSEN if day else DUE, f"{FOLLOW_UP}:{latest_id(client)}:{day}"
        _file(row, [Task(Kind.FOLLOW_UP, client, (line,), row.follow_up_s, (key,), row.latest)])
    return row


def _file(row: Row, tasks: Iterable[Task]) -> None:
    if not (marks := row.client.marks):
        row.tasks += tasks
        return
    for task in tasks:
        settled = task.keys and all(SETTLED + key in marks for key in task.keys)
        (row.settled if settled else row.tasks).append(task)


def _referral(client: ClientStatus, reasons: list[Reason]) -> Task:
    reasons = sorted(reasons, key=lambda reason: (reason.lapsed, -reason.since_s))
    standing = dict.fromkeys(reason.text for reason in reasons if not reason.lapsed)
    lapsed = dict.fromkeys(reason.text for reason in reasons if reason.text not in standing)
    return Task(
        Kind.DOCTOR,
        client,
        (*standing, *(line for text in lapsed for line in (text, LAPSED))),
        min(reason.since_s for reason in reasons),
        tuple(reason.key for reason in reasons),
        _measurement(client, reasons[0].measurement_id),
    )


def _news(client: ClientStatus) -> Iterator[Task]:
    news = {key: mark for key, mark in client.marks.items() if key.startswith(NEWS)}
    told = sorted(_told(client, list(news.values())), key=lambda each: each[0]) if news else []
    waiting: tuple[str, ...] = ()
    if client.uploads:
        names = Joined(name for _, name in client.uploads)
        waiting = (phrase("Files wait to be imported: {files}", files=names),)
    if told:
        urgency, _, measurement_id = told[0]
        lines = dict.fromkeys(line for _, line, _ in told if not (waiting and line == SENT_FILES))
        since_s = min(mark["at_s"] for mark in news.values())
        about = _measurement(client, measurement_id)
        yield Task(Kind.NEWS, client, (*lines, *waiting), since_s, tuple(news), about, urgency)
    elif waiting:
        yield Task(Kind.NEWS, client, waiting, client.uploads[0][0])


def _told(
    client: ClientStatus, news: list[dict[str, Any]]
) -> Iterator[tuple[Urgency, str, str | None]]:
    compared = set()
    for mark in sorted(news, key=lambda each: each["at_s"]):
        owner = mark["measurement_id"]
        if mark["what"]:
            urgency = Urgency.SYMPTOM if mark.get("symptom") else Urgency.ORDINARY
            yield Urgency.WARNING if mark.get("warning") else urgency, mark["what"], owner
        was, now = mark.get("light"), _measurement(client, owner)
        if was and now and was != now.light and owner not in compared:
            compared.add(owner)
            line = phrase(
                "The light was {was:lower}, and is now {now:lower}.",
                was=LIGHT_NAMES[Light(was)],
                now=LIGHT_NAMES[Light(now.light)],
            )
            yield Urgency.LIGHT, line, owner


def _recorder(client: ClientStatus, now_s: float, strap: Strap | None) -> Iterator[Task]:
    if strap and strap.client_id == client.id:
        yield Task(Kind.RECORDER, client, (RECORDING if strap.running else UNFILED,), strap.since_s)
        return
    signs = []
    if mark := _mark(client, RECORDER):
        signs.append((HANDED_OUT, mark["at_s"], f"{RECORDER}:{mark['at_s']}"))
    if form := client.forms.get(None):
        key = f"{RECORDER}:{form.id}:{form.expires_s}"  # a new link is a new invitation
        if prefill.has_answers(form.content):
            signs.append((ANSWERED, form.created_s, key))
        elif form.expires_s:
            signs.append((INVITED if form.expires_s > now_s else EXPIRED, form.created_s, key))
    if signs and not client.uploads:  # else the recording is probably among those
        lines, times_s, keys = zip(*signs, strict=True)
        yield Task(Kind.RECORDER, client, lines, times_s[0], keys)


def _unfinished(client: ClientStatus) -> Iterator[Task]:
    for each in client.measurements:
        if each.report is None:
            form = client.forms.get(each.id)
            if each.lacks_diary and not (form and form.content.get("diary")):
                yield Task(Kind.DIARY, client, (NO_DIARY,), each.end_s, (f"diary:{each.id}",), each)
            yield Task(Kind.REPORT, client, (NO_REPORT,), each.end_s, (f"report:{each.id}",), each)
        elif each.report is Standing.OUTDATED:
            key = f"report:{each.id}:{each.light}:{sorted(each.reasons or ())}"
            yield Task(Kind.REPORT, client, (OUTDATED,), each.end_s, (key,), each)


def _follow_up_s(client: ClientStatus, chosen: dict[str, Any] | None, weeks: int) -> float | None:
    if chosen:
        if not chosen["day"]:
            return None
        # An earlier version may have stored a mistyped year.
        day = max(FIRST_DAY, min(date.fromisoformat(chosen["day"]), LAST_DAY))
        return datetime(day.year, day.month, day.day).timestamp()
    for each in reversed(client.measurements):
        if weeks and not each.simulated:
            return each.end_s + 7 * weeks * DAY_S
    return None


def _mark(client: ClientStatus, name: str) -> dict[str, Any] | None:
    """Return a mark that is about the next measurement, until that has come."""
    mark = client.marks.get(name)
    return mark if mark and mark["after"] == latest_id(client) else None


def _measurement(client: ClientStatus, key: str | None) -> MeasurementStatus | None:
    return next((each for each in client.measurements if each.id == key), None)
