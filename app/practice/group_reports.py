"""Who is in a group's report, and whether it gives anybody away beside an earlier one."""

import json
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from analysis.clock import DAY_S
from analysis.coaching.disclosure import SMALLEST_CELL
from analysis.coaching.group import FEWEST_PEOPLE, Pair, compare_group, describe_group
from analysis.errors import InputError
from analysis.messages import phrase
from analysis.protocol.model import Light
from app.practice.reassessing import catch_up
from app.reports.letterhead import letterhead
from app.store import settings
from app.store.clients import list_clients
from app.store.database import Database
from app.store.digests import short_hash
from app.store.measurements import ListedMeasurement, list_measurements
from app.store.worksheet import protocol_of

# The first days of the first month and of the last.
Months = tuple[date, date]
# Digests of each person's one or two measurements, by a digest of the person.
Cohort = dict[str, list[str]]
# A second measurement that follows sooner is a repeat, and no "after".
LEAST_DAYS_BETWEEN = 7
ISSUED_SETTING, FORMAT, MOST_REMEMBERED = "group reports", 1, 20  # untranslated


@dataclass(frozen=True)
class GroupReport:
    pdf: bytes
    cohort: Cohort


def month_of(entry: ListedMeasurement) -> date:
    return entry.clock.local(entry.period.start_s).date().replace(day=1)


def make(
    database: Database, group: str | None, months: Months | None = None, language: str = ""
) -> GroupReport:
    """Simulated clients never count among real ones."""
    from app.reports.pdf.group import group_pdf

    if months and months[0] > months[1]:
        raise InputError(phrase("The period ends before it begins."))
    catch_up(database)
    members = {c.id for c in list_clients(database) if group in (None, c.group_name)}
    entries = [e for e in list_measurements(database) if e.client_id in members]
    if not (simulated := all(entry.simulated for entry in entries)):
        real = [entry for entry in entries if not entry.simulated]
        members -= {e.client_id for e in entries} - {e.client_id for e in real}
        entries = real
    scored = defaultdict(list)
    for entry in entries:
        in_time = not months or months[0] <= month_of(entry) <= months[1]
        if in_time and entry.outcome.light is not Light.GREY:
            scored[entry.client_id].append(entry)
    ends = {key: _ends(own) for key, own in scored.items()}
    protocol = protocol_of(settings.practice_protocol(database))
    latest = [own[-1].outcome for own in ends.values()]
    described = describe_group([(each.light, each.figures) for each in latest], protocol)
    measured = [month_of(entry) for own in ends.values() for entry in own]
    described = replace(
        described,
        members=len(members),
        months=months or (min(measured), max(measured)),
        progress=compare_group([_pair(*own) for own in ends.values() if len(own) > 1], protocol),
    )
    options = letterhead(database, language)
    with options.in_its_language():
        pdf = group_pdf(group or "", described, options, simulated=simulated)
    return GroupReport(
        pdf,
        {_digest(key): [_digest(entry.id) for entry in own] for key, own in ends.items()},
    )


def gives_away(database: Database, report: GroupReport) -> int:
    """Return how many people alone set it apart from an issued report, if that is too few."""
    differing = (
        len({person for person, *_ in ours ^ theirs})
        for earlier in _issued(database)
        for ours, theirs in zip(_views(report.cohort), _views(earlier), strict=True)
        if min(len(ours), len(theirs)) >= FEWEST_PEOPLE
    )
    return min((count for count in differing if 0 < count < SMALLEST_CELL), default=0)


def remember(database: Database, report: GroupReport) -> None:
    cohorts = [*(each for each in _issued(database) if each != report.cohort), report.cohort]
    kept = {"format": FORMAT, "cohorts": cohorts[-MOST_REMEMBERED:]}
    settings.write_settings(database, {ISSUED_SETTING: json.dumps(kept)})


def _issued(database: Database) -> list[Cohort]:
    stored = settings.read_setting(database, ISSUED_SETTING)
    return list(json.loads(stored)["cohorts"]) if stored else []


def _ends(own: list[ListedMeasurement]) -> list[ListedMeasurement]:
    """Return a person's first and last measurement, or the last alone."""
    first, last = own[0], own[-1]
    apart = last.period.start_s - first.period.end_s >= LEAST_DAYS_BETWEEN * DAY_S
    return [first, last] if apart else [last]


def _pair(first: ListedMeasurement, last: ListedMeasurement) -> Pair:
    before, after = first.outcome, last.outcome
    same_rules = (before.matrix or before.protocol) == (after.matrix or after.protocol)
    lights = (before.light, after.light) if same_rules else None
    return Pair(before.figures, after.figures, lights)


def _views(cohort: Cohort) -> tuple[set[tuple[str, ...]], ...]:
    """Return what the counts rest on, and what before and after rest on."""
    latest = {(person, *own[-1:]) for person, own in cohort.items()}
    return latest, {(person, *own) for person, own in cohort.items() if len(own) > 1}


def _digest(key: str) -> str:
    return short_hash(key)[:8]
