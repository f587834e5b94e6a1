"""What the worklist cannot tell from a client's data.

A client's marks are one flat mapping, so those of two clients can be joined key by key:

    news:<id>        something that the client has sent, with the light before it, until it is seen
    referral:<key>   a reason to see a doctor, kept even if the data ceases to show it
    settled:<key>    when the coach dealt with a task or a reason to refer, and any remark
    recorder         since when the client has one
    follow-up        the day that the coach chose, or none
"""

import time
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from sqlalchemy import Connection, inspect, select

from analysis.messages import Joined, phrase
from app.store import prefill, tables
from app.store.client_notes import change_row, locked_row
from app.store.clients import warning_symptoms
from app.store.database import Database, new_id
from app.store.reasons import SYMPTOM, symptom_reason

NEWS, REFERRAL, SETTLED = "news:", "referral:", "settled:"
RECORDER, FOLLOW_UP = "recorder", "follow-up"
QUOTED_CHARACTERS = 120
Marks = dict[str, Any]


@contextmanager
def changing(connection: Connection, client_id: str) -> Iterator[Marks]:
    row = locked_row(connection, client_id)
    marks = deepcopy(row.marks)
    yield marks
    if marks != row.marks:
        change_row(connection, row, marks=marks)


def change_marks(database: Database, changes: Iterable[tuple[str, str, Mapping[str, Any]]]) -> None:
    """Apply changes of (client, line for the log, marks), all or none. None removes a mark."""
    with database.writing() as connection:
        for client_id, what, changed in sorted(changes, key=lambda change: change[0]):
            with changing(connection, client_id) as marks:
                marks.update(changed)
                for key in [key for key, value in changed.items() if value is None]:
                    del marks[key]
            if what:
                database.record(connection, what, client_id)


def about(connection: Connection, measurement_ids: Set[str]) -> dict[str, list[str]]:
    """Return by client the marks that tell of these measurements. An old backup has none."""
    table = tables.client_notes
    if not measurement_ids or not inspect(connection).has_table(table.name):
        return {}
    found = {
        client_id: [
            key
            for key, mark in marks.items()
            if isinstance(mark, dict) and mark.get("measurement_id") in measurement_ids
        ]
        for client_id, marks in connection.execute(select(table.c.client_id, table.c.marks))
    }
    return {client_id: keys for client_id, keys in found.items() if keys}


def forget(connection: Connection, measurement_ids: Set[str]) -> None:
    for client_id, keys in about(connection, measurement_ids).items():
        with changing(connection, client_id) as marks:
            for key in keys:
                marks.pop(key, None)
                marks.pop(SETTLED + key.removeprefix(REFERRAL), None)


def note_news(connection: Connection, client_id: str, what: str) -> None:
    with changing(connection, client_id) as marks:
        _add_news(marks, entry(what))


def forget_news(connection: Connection, client_id: str, what: str) -> None:
    with changing(connection, client_id) as marks:
        for key in [key for key in marks if key.startswith(NEWS) and marks[key]["what"] == what]:
            del marks[key]


def note_sent(connection: Connection, form: Any, what: str, content: Mapping[str, Any]) -> None:
    """Note what a client is saving in a form, whose row still has the content of before."""
    before, now = ({"profile": each.get("profile", {})} for each in (form.content, content))
    warned = [key for key in warning_symptoms(now) if key not in warning_symptoms(before)]
    known = prefill.said_health(before).symptoms
    written = [text for text in prefill.said_health(now).symptoms if text not in known]
    owner, column = form.measurement_id, tables.measurements.c
    light = connection.scalar(select(column.light).where(column.id == owner))
    with changing(connection, form.client_id) as marks:
        _add_news(marks, entry(what, owner) | {"light": light})
        if written:
            quoted = Joined(written)[:QUOTED_CHARACTERS]
            line = phrase("Wrote under symptoms: “{text}”", text=quoted)
            _add_news(marks, entry(line, owner) | {"symptom": True})
        for symptom in warned:
            key, reason = f"{form.id}:{SYMPTOM}{symptom}", entry(symptom_reason(symptom), owner)
            _add_news(marks, reason | {"warning": True})
            marks[REFERRAL + key] = reason
            marks.pop(SETTLED + key, None)


def entry(what: str, measurement_id: str | None = None) -> dict[str, Any]:
    """Return the mark for a piece of news, or for a reason to refer."""
    return {"what": str(what), "at_s": time.time(), "measurement_id": measurement_id}


def settled_now(remark: str = "") -> Any:
    return {"at_s": time.time(), "remark": remark} if remark else time.time()


def settling_of(marks: Marks, keys: Iterable[str]) -> tuple[float, str]:
    """Return when the last of these was settled, and the remark on it."""
    found = (marks[SETTLED + key] for key in keys)
    return max((m["at_s"], m["remark"]) if isinstance(m, dict) else (m, "") for m in found)


def _add_news(marks: Marks, news: dict[str, Any]) -> None:
    """The same again replaces the earlier, under a new key: the coach has not seen this one."""
    for key in [key for key in marks if key.startswith(NEWS)]:
        if all(marks[key][name] == news[name] for name in ("what", "measurement_id")):
            news = marks.pop(key) | {"at_s": news["at_s"]}
    marks[NEWS + new_id()] = news
