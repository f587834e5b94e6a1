"""Give each of a client's forms the measurement that its dates fit. The others wait.

A measurement has one form, so a second is joined to it. A form without dates goes to a measurement
of about its time as a guess, which a diary or a nearer recording can put right.
"""

import time
from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, delete, exists, insert, select, update

from analysis.clock import Period
from app.store import prefill, staleness, tables
from app.store.database import new_id
from app.store.form_dates import Days, belong_together, fits, is_past, span_of, stated_days
from app.store.zones import clock_named

FORMS, LINKS, MEASUREMENTS = tables.forms, tables.links, tables.measurements
# Keys of a form's content: that an earlier form has left its measurement, with what the coach had
# entered in that one; and the diary's days as they were last passed on to other measurements.
WITHDRAWN, PASSED_ON = "withdrawn", "passed_on"


def waiting_of(*client_ids: str) -> ColumnElement[bool]:
    return FORMS.c.client_id.in_(client_ids) & FORMS.c.measurement_id.is_(None)


def rows_of(
    connection: Connection, which: ColumnElement[bool], *, lock: bool = True
) -> list[Row[Any]]:
    """Return forms, the oldest first."""
    query = select(FORMS).where(which).order_by(FORMS.c.created_s)
    return list(connection.execute(query.with_for_update() if lock else query))


def next_form(connection: Connection, client_id: str, *, lock: bool = True) -> Row[Any] | None:
    """Return the form for the measurement that is still to come."""
    waiting = rows_of(connection, waiting_of(client_id), lock=lock)
    return next((form for form in reversed(waiting) if not is_past(form)), None)


def add_form(connection: Connection, client_id: str, measurement_id: str | None) -> Row[Any]:
    owners = {"id": new_id(), "client_id": client_id, "measurement_id": measurement_id}
    empty = {"revision": 0, "created_s": time.time(), "consent": "", "content": {}}
    return connection.execute(insert(FORMS).values(owners | empty).returning(FORMS)).one()


def form_at(connection: Connection, client_id: str, measurement_id: str) -> Row[Any]:
    """Return a measurement's form, made if it has none."""
    found = rows_of(connection, FORMS.c.measurement_id == measurement_id)
    return found[-1] if found else add_form(connection, client_id, measurement_id)


def measured_days(connection: Connection, client_id: str) -> dict[str, Days]:
    """Return the days of each of a client's measurements, the oldest first."""
    column = MEASUREMENTS.c
    query = select(column.id, column.start_s, column.end_s, column.zone).order_by(column.start_s)
    return {
        row.id: Days.of(Period(row.start_s, row.end_s), clock_named(row.zone))
        for row in connection.execute(query.filter_by(client_id=client_id))
    }


def best_fit(content: Mapping[str, Any], measured: Mapping[str, Days]) -> str | None:
    """Return the measurement that has the most of a form's dates, if any has one."""
    days = stated_days(content)

    def fit(key: str) -> tuple[int, int]:
        fitting = measured[key].fitting(days)
        return len(fitting), sum(day >= str(measured[key].first) for day in fitting)

    return max((key for key in measured if fit(key)[0]), key=fit, default=None)


def seat(connection: Connection, client_id: str) -> None:
    """Look again at all of a client's forms, after a change of one or of a measurement."""
    measured, theirs = measured_days(connection, client_id), FORMS.c.client_id == client_id
    for form in rows_of(connection, theirs & FORMS.c.guessed & FORMS.c.measurement_id.is_not(None)):
        if _was_wrong(connection, form, measured):
            release(connection, form)
    waiting = rows_of(connection, waiting_of(client_id))
    for form in sorted(waiting, key=lambda form: not stated_days(form.content)):
        if key := best_fit(form.content, measured):
            attach(connection, form, key)
        elif key := _guess(connection, form, measured):
            attach(connection, form, key, guessed=True)
    for form in rows_of(connection, theirs & FORMS.c.measurement_id.is_not(None)):
        _pass_on(connection, form.id, measured)


def seat_across(connection: Connection, client_id: str, theirs: Collection[str]) -> None:
    """After a merge, let each one's waiting forms find the other's measurements.

    `theirs` are the forms and measurements that came from one of the two. No answers are joined
    here, since they could not be parted if the merge is taken back.
    """
    for form in rows_of(connection, waiting_of(client_id)):
        measured = _unanswered(connection, form, measured_days(connection, client_id))
        across = {k: days for k, days in measured.items() if (k in theirs) != (form.id in theirs)}
        if stated_days(form.content):
            key = best_fit(form.content, measured)
        else:
            key = _nearest(form, across) if prefill.has_entries(form.content) else None
        if key:
            attach(connection, form, key, guessed=not stated_days(form.content))


def follow_times(connection: Connection, client_id: str, before: Mapping[str, Days]) -> None:
    """Let go of the forms that fitted a measurement only at the times that it had `before`."""
    now = measured_days(connection, client_id)
    for form in rows_of(connection, FORMS.c.measurement_id.in_(before)):
        key = form.measurement_id
        by_its_dates = form.guessed or stated_days(form.content)
        if by_its_dates and key in now and fits(form, before[key]) and not fits(form, now[key]):
            release(connection, form)
    seat(connection, client_id)


def attach(connection: Connection, form: Row[Any], key: str, *, guessed: bool = False) -> None:
    """Give a waiting form to a measurement, joined to the one that is there."""
    received = connection.scalar(select(MEASUREMENTS.c.received).filter_by(id=key)) or {}
    present = rows_of(connection, FORMS.c.measurement_id == key)
    content: dict[str, Any] = {}
    for each in present:
        content = joined_content(content, each.content)
        if received.get(prefill.KEY) == each.id:  # taken over already, and perhaps changed since
            content.pop(prefill.KEY, None)
    if content.get(WITHDRAWN, {}).get("form") == form.id:
        content[WITHDRAWN] = {}
    _join(connection, [*present, form], joined_content(content, form.content))
    values = {"measurement_id": key, "guessed": guessed}
    connection.execute(update(FORMS).filter_by(id=form.id).values(values))
    staleness.mark_measurement(connection, key)


def release(connection: Connection, form: Row[Any]) -> None:
    """Let a form wait again. An empty one in its place has the worksheet give up what it took."""
    content = {key: value for key, value in form.content.items() if key != WITHDRAWN}
    values = {"measurement_id": None, "guessed": False, "content": content}
    connection.execute(update(FORMS).filter_by(id=form.id).values(values))
    if form.revision:
        left = {WITHDRAWN: {"form": form.id, prefill.KEY: content.get(prefill.KEY)}}
        empty = add_form(connection, form.client_id, form.measurement_id)
        connection.execute(update(FORMS).filter_by(id=empty.id).values(content=left, revision=1))
        staleness.mark_measurement(connection, form.measurement_id)


def fold(connection: Connection, client_id: str) -> tuple[str, int] | None:
    """Make one of the newest that waits and those of its days. Return its id and revision."""
    waiting = rows_of(connection, waiting_of(client_id))
    alike = [form for form in waiting if belong_together(form, waiting[-1])]
    if len(alike) < 2:
        return None
    content: dict[str, Any] = {}
    for form in alike:
        content = joined_content(content, form.content)
    return alike[-1].id, _join(connection, alike, content)


def joined_content(older: dict[str, Any], newer: dict[str, Any]) -> dict[str, Any]:
    """Answers go by their place in a list, so they are joined only under the same statements."""
    joined: dict[str, Any] = _joined(older, newer)
    joined |= {key: newer[key] for key in ("answers", "statements", "dates") if key in newer}
    if (
        "answers" in older
        and "answers" in newer
        and older.get("statements") == newer.get("statements")
    ):
        pairs = zip(newer["answers"], older["answers"], strict=False)
        joined["answers"] = [old if new is None else new for new, old in pairs]
    return joined


def _guess(connection: Connection, form: Row[Any], measured: Mapping[str, Days]) -> str | None:
    """One that was filed before the form was made is not the "next" that it was made for."""
    if stated_days(form.content):
        return None
    log = tables.log.c
    earlier = select(log.measurement_id).where(log.measurement_id.in_(measured))
    filed = set(connection.scalars(earlier.where(log.at_s < form.created_s).distinct()))
    since = {key: days for key, days in measured.items() if key not in filed}
    free = _unanswered(connection, form, since)
    if prefill.KEY in form.content and free and not _nearest(form, free):
        return list(free)[-1]  # as the client's page has promised
    older = [key for key, days in free.items() if days.last < span_of(form).last]
    # The client's only recording may be an old one. A nearer one will put that right.
    return _nearest(form, free) or next(iter(older if len(measured) == 1 else ()), None)


def _unanswered(
    connection: Connection, form: Row[Any], measured: Mapping[str, Days]
) -> dict[str, Days]:
    """Return the measurements that have nothing from another form."""
    others = rows_of(connection, FORMS.c.measurement_id.in_(measured) & (FORMS.c.id != form.id))
    taken = {other.measurement_id for other in others if prefill.has_entries(other.content)}
    return {key: days for key, days in measured.items() if key not in taken}


def _nearest(form: Row[Any], measured: Mapping[str, Days]) -> str | None:
    near = [key for key, days in measured.items() if fits(form, days)]
    return min(near, key=lambda key: measured[key].apart(span_of(form)), default=None)


def _was_wrong(connection: Connection, form: Row[Any], measured: Mapping[str, Days]) -> bool:
    """A guess stands once a report has been issued on it."""
    key = form.measurement_id
    if connection.scalar(select(exists().where(tables.issued_reports.c.measurement_id == key))):
        return False
    if stated_days(form.content):
        return not fits(form, measured[key])
    was_over = measured[key].last < date.fromtimestamp(form.created_s)
    return was_over and _guess(connection, form, measured) not in (None, key)


def _pass_on(connection: Connection, form_id: str, measured: Mapping[str, Days]) -> None:
    """One link may serve for two measurements. The client goes on seeing all of its days."""
    [form] = rows_of(connection, FORMS.c.id == form_id)
    diary, passed = form.content.get("diary", {}), dict(form.content.get(PASSED_ON, {}))
    own = measured[form.measurement_id].fitting(diary)
    for day, entry in diary.items():
        if day in own or passed.get(day) == entry:
            continue
        if key := best_fit({"diary": [day]}, measured):
            other, passed[day] = form_at(connection, form.client_id, key), entry
            content = other.content | {"diary": other.content.get("diary", {}) | {day: entry}}
            values = {"content": content, "revision": other.revision + 1}
            connection.execute(update(FORMS).filter_by(id=other.id).values(values))
            staleness.mark_measurement(connection, key)
    if passed != form.content.get(PASSED_ON, {}):
        content = form.content | {PASSED_ON: passed}
        connection.execute(update(FORMS).filter_by(id=form.id).values(content=content))


def _join(connection: Connection, forms: list[Row[Any]], content: dict[str, Any]) -> int:
    """Keep the last, to which all their links then lead. Return its revision."""
    *others, kept = forms
    revision: int = sum(form.revision for form in forms)
    saved_s = max((form.saved_s for form in forms if form.saved_s), default=None)
    values = {"revision": revision, "content": content, "saved_s": saved_s}
    for form in forms:
        if form.consent_s:
            values |= {"consent_s": form.consent_s, "consent": form.consent}
    ids = [form.id for form in others]
    connection.execute(update(LINKS).where(LINKS.c.form_id.in_(ids)).values(form_id=kept.id))
    connection.execute(delete(FORMS).where(FORMS.c.id.in_(ids)))
    connection.execute(update(FORMS).filter_by(id=kept.id).values(values))
    return revision


def _joined(older: Any, newer: Any) -> Any:
    """Lists, such as symptoms, add up. Of two single values the newer stands."""
    if isinstance(older, dict) and isinstance(newer, dict):
        return older | {key: _joined(older.get(key), value) for key, value in newer.items()}
    if isinstance(older, list) and isinstance(newer, list):
        return older + [item for item in newer if item not in older]
    return older if newer is None else newer
