"""What the coach tells the worklist. Each change is logged in the client's history."""

import time
from collections.abc import Sequence
from datetime import date
from typing import Any

from analysis.errors import InputError
from analysis.messages import Joined, phrase
from app.practice.worklist.referrals import OWN
from app.practice.worklist.tasks import (
    FIRST_DAY,
    FOLLOW_UP_SETTING,
    LAST_DAY,
    Kind,
    Row,
    Task,
    latest_id,
)
from app.store import settings
from app.store.database import Database, new_id
from app.store.marks import (
    FOLLOW_UP,
    NEWS,
    RECORDER,
    REFERRAL,
    SETTLED,
    change_marks,
    entry,
    settled_now,
)
from app.store.worklist import ClientStatus

MOST_WEEKS = 260
SETTLINGS = {
    Kind.DOCTOR: phrase("Settled the referral"),
    Kind.NEWS: phrase("Saw what the client sent"),
    Kind.RECORDER: phrase("Stopped waiting for a recording"),
    Kind.DIARY: phrase("Stopped waiting for a diary"),
    Kind.REPORT: phrase("Settled the report"),
    Kind.FOLLOW_UP: phrase("Settled the follow-up"),
}


def settle(database: Database, tasks: Sequence[Task], remark: str = "") -> None:
    """Settle what the tasks showed. Whatever has come since they were read stays open."""
    changes = []
    for task in tasks:
        what: str = SETTLINGS[task.kind]
        if task.kind is Kind.DOCTOR:
            reasons = Joined(task.lines, " ")
            what = phrase("Settled the referral: {reasons}", reasons=reasons)
        if remark:
            what = Joined([what, phrase("Remark: “{remark}”", remark=remark)], " ")
        if task.kind is Kind.NEWS:
            marks = {key: _seen(task.client, key) for key in task.keys}
        else:
            marks = {SETTLED + key: settled_now(remark) for key in task.keys}
        changes.append((task.client.id, what, marks))
    change_marks(database, changes)


def reopen(database: Database, tasks: Sequence[Task]) -> None:
    changes = []
    for task in tasks:
        if task.kind is Kind.NEWS:
            marks = {key: task.client.marks[key] for key in task.keys}
        else:
            marks = {SETTLED + key: None for key in task.keys}
        changes.append((task.client.id, phrase("Undo: {edit}", edit=SETTLINGS[task.kind]), marks))
    change_marks(database, changes)


def _seen(client: ClientStatus, key: str) -> Any:
    """While the result is still being worked out, the light before it must be remembered."""
    mark = client.marks[key]
    pending = any(m.stale and m.id == mark["measurement_id"] for m in client.measurements)
    if pending and mark.get("light"):
        return mark | {"what": ""}
    return None


def forget_unchanged_lights(database: Database, rows: Sequence[Row]) -> None:
    """Drop what `_seen` kept, once the result is there and has the same light."""
    changes = [
        (row.client.id, "", {key: None})
        for row in rows
        for key, mark in row.client.marks.items()
        if key.startswith(NEWS) and not mark["what"]
        if not any(
            m.id == mark["measurement_id"] and (m.stale or m.light != mark["light"])
            for m in row.client.measurements
        )
    ]
    if changes:
        change_marks(database, changes)


def refer(database: Database, client: ClientStatus, reason: str) -> None:
    if not reason.strip():
        raise InputError(phrase("Say why the client should see a doctor."))
    what = phrase("Your reason: “{reason}”", reason=reason.strip())
    logged = phrase("Referred to a doctor: “{reason}”", reason=reason.strip())
    change_marks(database, [(client.id, logged, {REFERRAL + OWN + new_id(): entry(what)})])


def hand_out_recorder(database: Database, client: ClientStatus) -> None:
    mark = {"at_s": time.time(), "after": latest_id(client)}
    change_marks(database, [(client.id, phrase("Handed out a recorder"), {RECORDER: mark})])


def set_follow_up(database: Database, client: ClientStatus, day: date | None) -> None:
    """Choose a day, or none at all. That holds until the client's next measurement."""
    if day and not FIRST_DAY <= day <= LAST_DAY:
        raise InputError(phrase("The year {year} cannot be right.", year=day.year))
    what = (
        phrase("Set the follow-up to {day}", day=day.isoformat())
        if day
        else phrase("Set no follow-up")
    )
    mark = {"day": day and day.isoformat(), "after": latest_id(client)}
    again = {f"{SETTLED}{FOLLOW_UP}:{latest_id(client)}:{mark['day']}": None}
    change_marks(database, [(client.id, what, {FOLLOW_UP: mark} | again)])


def set_usual_follow_up(database: Database, client: ClientStatus) -> None:
    change_marks(database, [(client.id, phrase("Set the usual follow-up"), {FOLLOW_UP: None})])


def set_follow_up_weeks(database: Database, weeks: float | None) -> None:
    if weeks is None or weeks not in range(MOST_WEEKS + 1):
        raise InputError(phrase("Give a whole number of weeks, from 0 to {most}.", most=MOST_WEEKS))
    settings.write_settings(database, {FOLLOW_UP_SETTING: str(int(weeks))})
