"""What a report was made from, so that it can be told from the measurement as it is now.

A basis has a digest for each part. Those of now come from columns alone, with no worksheet loaded.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sqlalchemy import Row, Select, func, select

from analysis.messages import phrase
from app.store import tables
from app.store.database import Database
from app.store.digests import digest, short_hash
from app.store.errors import StoreError

if TYPE_CHECKING:  # these load the analysis, which the window's first paint does without
    from app.store.measurements import StoredMeasurement
    from app.store.summary import StoredSummary
    from app.store.worksheet import Worksheet

Basis = dict[str, str]

CLIENT, SPECIALIST, FOLLOW_UP = KINDS = (
    phrase("Client report"),
    phrase("Specialist report"),
    phrase("Follow-up report"),
)
PARTS = {
    "client": phrase("the client or their details"),
    "contact": phrase("the client's email or phone"),
    "language": phrase("the client's language"),
    "recording": phrase("the recording or its start"),
    "protocol": phrase("the protocol"),
    "timeline": phrase("the timeline or the diary"),
    "answers": phrase("the answers"),
    "profile": phrase("the profile or the heart rates"),
    "words": phrase("the comment, the things to try or the goals"),
    "goals": phrase("the goals"),
    "earlier_goals": phrase("the earlier goals, or the figures that they start from"),
    "other_goals": phrase("the goals of the client's other measurements"),
    "result": phrase("the result"),
    "others": phrase("the client's other measurements"),
    "other_referrals": phrase("the client's other measurements"),
    "earlier": phrase("the days of the client's earlier measurements"),
    "other_days": phrase("the days of the client's other measurements"),
}
# The start of the last measurement that a follow-up shows. A later one does not make it wrong.
UNTIL = "until"
# A stored result gains these when it is worked out again, which outdates no follow-up.
NEWER_VARIABLES = ("moderate_min", "vigorous_min", "guideline_min")

_MEASUREMENT, _CLIENT = tables.measurements.c, tables.clients.c
_EARLIER = tables.measurements.alias("earlier").c
_EARLIER_DAYS = select(func.sum(_EARLIER.days_digest)).where(
    _EARLIER.simulated == _MEASUREMENT.simulated,
    _EARLIER.client_id == _MEASUREMENT.client_id,
    _EARLIER.start_s < _MEASUREMENT.start_s,
)
_EARLIER_GOALS = _EARLIER_DAYS.with_only_columns(func.sum(_EARLIER.goals_digest))
SOURCES: Select[Any] = select(
    *(_MEASUREMENT[name] for name in ("id", "client_id", "fingerprints", "light", "refer")),
    *(_MEASUREMENT[name] for name in ("start_s", "end_s", "zone", "beats_revision")),
    *(_MEASUREMENT.outcome[name].as_float().label(name) for name in ("resting_hr", "reliability")),
    *(_CLIENT[name] for name in ("name", "birth_year", "sex", "email", "phone")),
    _EARLIER_DAYS.scalar_subquery().label("earlier"),
    _EARLIER_GOALS.scalar_subquery().label("earlier_goals"),
    _CLIENT.language,
).join_from(tables.measurements, tables.clients, _MEASUREMENT.client_id == _CLIENT.id)


def basis_of(
    database: Database,
    stored: StoredMeasurement,
    kind: str,
    sheet: Worksheet,
    outcome: StoredSummary,
    *,
    with_earlier: bool = True,
    with_goals: bool = True,
) -> Basis:
    """Return the basis of a report of this worksheet, which need not be the stored one.

    `with_earlier` says that a client report has the section which draws on earlier measurements,
    and `with_goals` that it has the goals.
    """
    from app.store.worksheet import fingerprints

    row, others = sources_of(database, stored.id)
    basis = basis_now(row) | fingerprints(sheet)
    basis["result"] = _result(
        outcome.light.value, outcome.refer, outcome.resting_hr, outcome.reliability
    )
    # A colleague has mended the measurement, and this report is still of how it was.
    if row.beats_revision != stored.beats_revision:
        basis["recording"] = ""
    if row.client_id != stored.client_id:
        basis["client"] = ""
    if kind != CLIENT:
        del basis["words"]
    if kind != CLIENT or not with_earlier:
        del basis["earlier"]
    if kind != CLIENT or not with_goals:
        del basis["earlier_goals"]
    if kind != FOLLOW_UP:
        del basis["goals"]
    del basis["language" if kind == SPECIALIST else "contact"]
    if kind == FOLLOW_UP:
        basis |= _others(others, max(each.start_s for each in (row, *others)))
    return basis


def sources_of(database: Database, measurement_id: str) -> tuple[Row[Any], Sequence[Row[Any]]]:
    """Return a measurement's row of `SOURCES`, and the results of the client's other ones."""
    from app.store.measurements import GONE

    results = select(*_MEASUREMENT["id", "start_s", "outcome", "days_digest", "goals_digest"])
    with database.reading() as connection:
        row = connection.execute(SOURCES.where(_MEASUREMENT.id == measurement_id)).first()
        if row is None:
            raise StoreError(GONE)
        others: Select[Any] = results.where(
            _MEASUREMENT.client_id == row.client_id, _MEASUREMENT.id != row.id
        )
        return row, connection.execute(others.order_by(_MEASUREMENT.id)).all()


def basis_now(row: Sequence[Any]) -> Basis:
    """Take a row of `SOURCES`. Names would be slower than places, in a list of thousands."""
    _, client_id, parts, light, refer, start_s, end_s, zone, beats_revision = row[:9]
    resting_hr, reliability, name, birth_year, sex, email, phone, earlier, goals = row[9:18]
    return {
        **(parts or {}),
        "client": short_hash(f"{client_id} {birth_year} {sex} {name}"),
        "contact": short_hash(f"{email} {phone}"),
        "language": row[18],
        "recording": f"{start_s:.0f} {end_s:.0f} {zone} {beats_revision}",
        "result": _result(light, refer, resting_hr, reliability),
        "earlier": str(earlier or 0),
        "earlier_goals": f"{goals} {earlier}" if goals else "",
    }


def changed_parts(
    stored: str | None, row: Sequence[Any], others: Sequence[Row[Any]] = ()
) -> tuple[str, ...] | None:
    """Name what differs from a basis as it is stored. Without one, that is unknown."""
    if not stored:
        return None
    basis, now = json.loads(stored), basis_now(row)
    if UNTIL in basis:
        now |= _others(others, float(basis[UNTIL]))
    if basis.items() <= now.items():
        return ()
    changed = [key for key in PARTS if basis.get(key) not in (None, now.get(key))]
    implied = ("other_days", "other_referrals") if "others" in changed else ()
    return tuple(PARTS[key] for key in changed if key not in implied)


def _result(light: str, refer: bool, resting_hr: float, reliability: float) -> str:
    """An earlier resting rate, the client's form or newer rules change this with no edit."""
    return f"{light} {refer:d} {resting_hr:.3f} {reliability:.3f}"


def _others(rows: Sequence[Row[Any]], until_s: float) -> Basis:
    shown = [row for row in rows if row.start_s <= until_s]
    results = [(row.start_s, *_figures(row.outcome)) for row in shown]
    days = sum(row.days_digest or 0 for row in shown)
    goals = sum(row.goals_digest or 0 for row in shown)
    return {
        UNTIL: repr(until_s),
        "others": digest(results),
        "other_referrals": digest([sorted(row.outcome.get("reasons", ())) for row in shown]),
        "other_days": str(days),
        "other_goals": str(goals),
    }


def _figures(outcome: dict[str, Any]) -> tuple[object, ...]:
    variables = {name: v for name, v in outcome["variables"].items() if name not in NEWER_VARIABLES}
    return outcome["light"], outcome["resting_hr"], variables
