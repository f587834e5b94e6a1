"""All that can be edited of a measurement, and how it lies in the tables."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import lru_cache
from typing import Any

from sqlalchemy import Row

from analysis.assessment import Inputs
from analysis.clock import Period
from analysis.days.contexts import Dismissal, Origin, Segment, Severity
from analysis.messages import phrase
from analysis.person.profile import Profile
from analysis.protocol.model import Protocol
from analysis.protocol.parsing import parse_protocol

DISMISSED = "dismissed"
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
    """

    inputs: Inputs
    protocol: str
    notes: str = ""
    comment: str = ""
    goals: str = ""
    received: dict[str, Any] = field(default_factory=dict)
    unasked: dict[str, int] = field(default_factory=dict)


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
    }


def segment_rows(sheet: Worksheet) -> list[dict[str, Any]]:
    entries = [
        *((s.origin.key, s.context, s.period, s.amount, s.severity) for s in sheet.inputs.segments),
        *((DISMISSED, mark.context, mark.period, None, None) for mark in sheet.inputs.dismissed),
    ]
    return [
        {
            "position": position,
            "kind": kind,
            "context": context,
            "amount": amount,
            "severity": severity,
            **asdict(period),
        }
        for position, (kind, context, period, amount, severity) in enumerate(entries)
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
    return Worksheet(inputs, *texts, row.received or {}, row.unasked or {})
