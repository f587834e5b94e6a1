"""All that can be edited of a measurement, and how it lies in the tables."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import lru_cache
from typing import Any

from sqlalchemy import Row

from analysis.assessment import Inputs
from analysis.clock import Period
from analysis.coaching.plan import Plan
from analysis.days.contexts import Dismissal, Origin, Segment, Severity
from analysis.messages import phrase
from analysis.person.profile import Profile
from analysis.protocol.model import Protocol
from analysis.protocol.parsing import parse_protocol
from app.store.digests import digest
from app.store.missing_diary import DISMISSED
from app.store.plans import goals_digest, plan_from, stored_plan

# These parts of a profile follow the client's record and earlier measurements, and no edit.
OF_THE_RECORD = ("name", "age", "sex", "earlier_rates", "earlier_resting_hr")


@dataclass(frozen=True)
class Worksheet:
    """Inputs, and the texts beside them.

    Attributes:
        protocol: The text of the protocol, kept so that a later one does not change the result.
        notes: For the practice only.
        comment: For the client's report, as are the goals.
        received: What has been taken over from the client's own form so far.
        unasked: Answers by statement, where the protocol does not have that statement.
        settled: The keys of the checks that the coach has dealt with. No result depends on them.
        plan: The things to try, and the goals that have a figure.
    """

    inputs: Inputs
    protocol: str
    notes: str = ""
    comment: str = ""
    goals: str = ""
    received: dict[str, Any] = field(default_factory=dict)
    unasked: dict[str, int] = field(default_factory=dict)
    settled: frozenset[str] = frozenset()
    plan: Plan = field(default_factory=Plan)


def with_record_of(sheet: Worksheet, other: Worksheet) -> Worksheet:
    known = {name: getattr(other.inputs.profile, name) for name in OF_THE_RECORD}
    return replace(
        sheet, inputs=replace(sheet.inputs, profile=replace(sheet.inputs.profile, **known))
    )


@lru_cache(maxsize=4)
def protocol_of(text: str) -> Protocol:
    return parse_protocol(text, phrase("the measurement's protocol"))


def measurement_columns(sheet: Worksheet) -> dict[str, Any]:
    inputs = sheet.inputs
    profile = asdict(inputs.profile)
    for name in ("name", "earlier_rates", "earlier_resting_hr"):
        del profile[name]
    return {
        "profile": profile,
        "cuts_s": inputs.cuts_s,
        "contexts": inputs.contexts,
        "answers": inputs.answers,
        "protocol": sheet.protocol,
        "notes": sheet.notes,
        "comment": sheet.comment,
        "goals": sheet.goals,
        "received": sheet.received,
        "unasked": sheet.unasked,
        "settled": sorted(sheet.settled),
        "plan": stored_plan(sheet.plan),
        "goals_digest": goals_digest(sheet.plan, sheet.goals),
        "fingerprints": fingerprints(sheet),
    }


def fingerprints(sheet: Worksheet) -> dict[str, str]:
    """Return a digest of each part that a client's report is made from."""
    inputs = sheet.inputs
    periods = sorted(map(_row_digest, segment_rows(sheet)))
    profile = {
        name: value
        for name, value in asdict(inputs.profile).items()
        if name not in OF_THE_RECORD and value not in (None, ())
    }
    return {
        "timeline": digest(periods, inputs.cuts_s),
        "answers": digest({n: answer for n, answer in enumerate(inputs.answers) if answer}),
        "profile": digest(profile),
        "protocol": digest(sheet.protocol),
        "words": digest(sheet.comment, sheet.goals, *([asdict(sheet.plan)] if sheet.plan else [])),
        "goals": str(goals_digest(sheet.plan, sheet.goals)),
    }


def _row_digest(row: dict[str, Any]) -> str:
    """A period without a name has the digest that it had before there were names."""
    return digest({key: row[key] for key in row if key != "name" or row[key]} | {"position": None})


def segment_rows(sheet: Worksheet) -> list[dict[str, Any]]:
    segments, dismissed = sheet.inputs.segments, sheet.inputs.dismissed
    entries = [
        *((s.origin.key, s.context, s.period, s.amount, s.severity, s.name) for s in segments),
        *((DISMISSED, mark.context, mark.period, None, None, "") for mark in dismissed),
    ]
    return [
        {
            "position": position,
            "kind": kind,
            "context": context,
            "amount": amount,
            "severity": severity,
            "name": name or None,
            **asdict(period),
        }
        for position, (kind, context, period, amount, severity, name) in enumerate(entries)
    ]


def worksheet_from(name: str, row: Row[Any], segments: Sequence[Row[Any]]) -> Worksheet:
    profile: dict[str, Any] = {
        key: tuple(value) if isinstance(value, list) else value
        for key, value in row.profile.items()
    }
    inputs = Inputs(
        profile=Profile(name=name, **profile),
        segments=tuple(
            Segment(
                s.context,
                Period(s.start_s, s.end_s),
                Origin[s.kind.upper()],
                s.amount,
                s.severity and Severity(s.severity),
                s.name or "",
            )
            for s in segments
            if s.kind != DISMISSED
        ),
        answers=tuple(row.answers),
        cuts_s=None if row.cuts_s is None else tuple(row.cuts_s),
        dismissed=tuple(
            Dismissal(s.context, Period(s.start_s, s.end_s))
            for s in segments
            if s.kind == DISMISSED
        ),
        contexts=tuple(row.contexts),
    )
    texts = row.protocol, row.notes, row.comment, row.goals
    settled, plan = frozenset(row.settled or ()), plan_from(row.plan)
    return Worksheet(inputs, *texts, row.received or {}, row.unasked or {}, settled, plan)
