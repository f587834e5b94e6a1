"""What a protocol would do to the practice's measurements, and doing it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from analysis.errors import RestwellError
from analysis.messages import message_of, phrase
from analysis.protocol.model import Light
from analysis.signals import Signals, prepare
from app.practice.reassessing import assess_sheet
from app.practice.receiving import is_new, merged
from app.practice.rescoring import with_protocol
from app.store import clients, forms, measurements
from app.store.checking import Progress
from app.store.database import Database
from app.store.measurements import ListedMeasurement, StoredMeasurement
from app.store.reasons import LIGHT_NAMES
from app.store.summary import StoredSummary, summary_of
from app.store.worksheet import Worksheet, protocol_of


@dataclass(frozen=True)
class Impact:
    """One measurement under a new protocol.

    Attributes:
        after: None if it cannot be rescored, for the reason in `problem`.
        days_changed: How many single days get another light or headline.
        set_aside: How many answers are to statements that the new protocol lacks.
        other_kind: Whether only one of the two protocols does without a night.
        basis: All that `after` was worked out from, but for the protocol.
    """

    measurement: ListedMeasurement
    client: str
    before: StoredSummary
    after: StoredSummary | None = None
    problem: str = ""
    days_changed: int = 0
    set_aside: int = 0
    other_kind: bool = False
    basis: object = None

    @property
    def changes(self) -> bool:
        if self.after is None:
            return False
        before, after = (
            (each.light, str(each.state_name), round(each.reliability), each.refer)
            for each in (self.before, self.after)
        )
        return before != after or bool(self.days_changed or self.set_aside)

    @property
    def advisable(self) -> bool:
        """Three days are not rescored as working days unasked, nor the other way round."""
        return self.after is not None and not (
            self.other_kind and self.before.light is not Light.GREY
        )


def impacts(database: Database, text: str) -> Iterator[tuple[Impact, int]]:
    """Yield that on each measurement, the latest first, with their number. Nothing is stored."""
    names = {each.id: each.name for each in clients.list_clients(database)}
    listed = measurements.list_measurements(database)
    for measurement in reversed(listed):
        impact = Impact(measurement, names.get(measurement.client_id, ""), measurement.outcome)
        try:
            impact = _tried(database, impact, text)
        except RestwellError as error:
            impact = replace(impact, problem=message_of(error))
        yield impact, len(listed)


def rescore(
    database: Database, chosen: Sequence[Impact], text: str, done: list[Impact], progress: Progress
) -> None:
    """Save each by itself, and add it to `done`, with a `problem` if it failed."""
    for impact in chosen:
        progress(len(done) / len(chosen))
        try:
            _rescore(database, impact, text)
        except RestwellError as error:
            done.append(replace(impact, problem=message_of(error)))
        else:
            done.append(impact)


def log_line(text: str, before: StoredSummary, after: StoredSummary) -> str:
    protocol = protocol_of(text)
    return phrase(
        "Rescore by {protocol}, version {version}: {old_light} before, {new_light} now",
        protocol=protocol.name,
        version=protocol.version,
        old_light=LIGHT_NAMES[before.light],
        new_light=LIGHT_NAMES[after.light],
    )


def _tried(database: Database, impact: Impact, text: str) -> Impact:
    stored, basis = _load(database, impact.measurement.id)
    signals = prepare(measurements.load_recording(database, stored.id))
    sheet = with_protocol(stored.sheet, text)
    old, new = (
        assess_sheet(signals, _with_form(database, stored.id, each, signals))
        for each in (stored.sheet, sheet)
    )
    was, now = (
        {d.period: (d.score.light, d.score.feedback.headline) for d in a.days} for a in (old, new)
    )
    return replace(
        impact,
        before=summary_of(old),
        after=summary_of(new),
        days_changed=sum(was.get(period) != result for period, result in now.items()),
        set_aside=len(sheet.unasked.keys() - stored.sheet.unasked.keys()),
        other_kind=old.protocol.needs_night != new.protocol.needs_night,
        basis=basis,
    )


def _rescore(database: Database, impact: Impact, text: str) -> None:
    stored, basis = _load(database, impact.measurement.id)
    if stored.sheet.protocol == text:
        return
    if basis != impact.basis:
        impact = _tried(database, impact, text)
    assert impact.after
    # The protocol may have been named since it was tried.
    outcome = replace(impact.after, protocol=protocol_of(text).label)
    line = log_line(text, impact.before, outcome)
    measurements.save_worksheet(
        database, stored, with_protocol(stored.sheet, text), outcome, [line]
    )


def _load(database: Database, measurement_id: str) -> tuple[StoredMeasurement, object]:
    stored = measurements.load_worksheet(database, measurement_id)
    return stored, (
        stored.revision,
        stored.beats_revision,
        stored.sheet.inputs,
        forms.form_for(database, measurement_id),
    )


def _with_form(
    database: Database, measurement_id: str, sheet: Worksheet, signals: Signals
) -> Worksheet:
    """A stored result takes in what the client has sent since the worksheet was last opened."""
    form = forms.form_for(database, measurement_id)
    return merged(sheet, form, signals.recording) if form and is_new(form, sheet) else sheet
