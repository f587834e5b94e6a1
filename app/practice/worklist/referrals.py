"""Every reason for a client to see a doctor. None goes until the coach has settled it."""

import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from analysis.messages import phrase
from app.store import marks, staleness
from app.store.clients import warning_symptoms
from app.store.database import Database
from app.store.marks import REFERRAL, SETTLED
from app.store.reasons import SYMPTOM, symptom_reason
from app.store.worklist import ClientStatus

OWN, UNEXPLAINED = "own:", ":unexplained"
NO_REASON = phrase("The measurement refers. Open it to see why.")


class Reason(NamedTuple):
    """`text` is in English. One that has `lapsed` was in the data once, and no longer is."""

    key: str
    text: str
    since_s: float
    measurement_id: str | None
    lapsed: bool = False


def reasons_of(client: ClientStatus) -> list[Reason]:
    """Return them all, settled or not."""
    found = {reason.key: reason for reason in _in_the_data(client)}
    for name, mark in client.marks.items():
        if not name.startswith(REFERRAL):
            continue
        key, owner = name.removeprefix(REFERRAL), mark["measurement_id"]
        if key in found:
            found[key] = found[key]._replace(since_s=mark["at_s"])
        elif not key.endswith(UNEXPLAINED) or all(
            reason.measurement_id != owner or reason.lapsed for reason in found.values()
        ):
            found[key] = Reason(key, mark["what"], mark["at_s"], owner, not key.startswith(OWN))
    return list(found.values())


def keep_reasons(database: Database, clients: Iterable[ClientStatus]) -> None:
    """Write down those that are new, so that no later change of the data can hide them."""
    new = [
        (client.id, reason)
        for client in clients
        for reason in _in_the_data(client)
        if REFERRAL + reason.key not in client.marks and SETTLED + reason.key not in client.marks
    ]
    if not new:
        return
    with database.writing() as connection:
        for client_id, reason in sorted(new, key=lambda pair: pair[0]):
            if reason.key.endswith(UNEXPLAINED) and reason.measurement_id:
                staleness.mark_measurement(connection, reason.measurement_id)  # that will tell why
            mark = marks.entry(reason.text, reason.measurement_id) | {"at_s": reason.since_s}
            with marks.changing(connection, client_id) as kept:
                kept.setdefault(REFERRAL + reason.key, mark)


def _in_the_data(client: ClientStatus) -> Iterator[Reason]:
    """A symptom keeps its key on the way from a form into the measurement."""
    for measurement in client.measurements:
        if measurement.reasons is None and not measurement.stale:
            continue
        owner, since_s = measurement.id, measurement.end_s
        form = client.forms.get(owner)
        sent = warning_symptoms(form.content) if form else ()
        reasons = dict(measurement.reasons or {})
        if measurement.reasons == {}:
            yield Reason(owner + UNEXPLAINED, NO_REASON, since_s, owner)
        if measurement.stale:
            reasons |= {SYMPTOM + symptom: symptom_reason(symptom) for symptom in sent}
        for key, text in reasons.items():
            source = form.id if form and key.removeprefix(SYMPTOM) in sent else owner
            yield Reason(f"{source}:{key}", text, since_s, owner)
    for form in client.waiting or ((None,) if client.known else ()):
        sent = warning_symptoms(form.content) if form else ()
        for symptom in warning_symptoms(form.content if form else {}, client.known):
            key = f"{form.id if form and symptom in sent else client.id}:{SYMPTOM}{symptom}"
            yield Reason(key, symptom_reason(symptom), time.time(), None)
