"""Correct how symptoms, medication and illnesses were understood. The typed words stay."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from analysis.person.profile import Profile
from analysis.screening.vocabulary import Certainty, Mention, terms


def ticked(profile: Profile, key: str) -> Profile:
    """Add a term by its label, which no other text can deny."""
    term = terms()[key]
    entries = dict.fromkeys((*getattr(profile, term.listed_under), term.label))
    return _with_list(profile, term.listed_under, entries)


def counted(profile: Profile, mentions: Iterable[Mention]) -> Profile:
    for mention in mentions:
        if mention.certainty is Certainty.STRUCK_OUT:
            profile = _with_list(
                profile, "struck_out", (s for s in profile.struck_out if s != mention.identity)
            )
        else:
            profile = ticked(profile, mention.key)
    return profile


def struck_out(profile: Profile, mentions: Iterable[Mention]) -> Profile:
    for mention in mentions:
        if mention.certainty is Certainty.TICKED:
            others = (e for e in getattr(profile, mention.listed_under) if e != mention.clause)
            profile = _with_list(profile, mention.listed_under, others)
        else:
            profile = replace(profile, struck_out=(*profile.struck_out, mention.identity))
    return profile


def _with_list(profile: Profile, name: str, entries: Iterable[str]) -> Profile:
    changed: dict[str, Any] = {name: tuple(entries)}
    return replace(profile, **changed)
