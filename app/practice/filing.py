"""File a recording under a client, as a new measurement."""

from dataclasses import replace

from analysis.assessment import Inputs
from analysis.clock import DAY_S
from analysis.pipeline import assess
from analysis.recording import Recording
from analysis.signals import Signals
from app.store.clients import Client
from app.store.database import Database
from app.store.measurements import Entry, add_measurement, list_measurements
from app.store.outcome import outcome_of
from app.store.settings import practice_protocol
from app.store.worksheet import Worksheet, protocol_of

# Fitness and medication change the resting rate within a season or two.
RECENT_DAYS = 180


def file_measurement(
    database: Database, client: Client, signals: Signals, inputs: Inputs | None = None
) -> str:
    """Store a measurement with the client's profile of today, and return its id."""
    recording, inputs = signals.recording, inputs or Inputs()
    profile = replace(
        client.profile(recording.clock.local(recording.start_s).year, inputs.profile),
        earlier_resting_hr=_earlier_resting_hr(list_measurements(database, client.id), recording),
    )
    sheet = Worksheet(replace(inputs, profile=profile), practice_protocol(database))
    outcome = outcome_of(assess(signals, sheet.inputs, protocol_of(sheet.protocol)))
    return add_measurement(database, client, recording, sheet, outcome)


def overlapping(database: Database, client_id: str, recording: Recording) -> list[Entry]:
    entries = list_measurements(database, client_id)
    return [entry for entry in entries if entry.period.overlap(recording.span)]


def _earlier_resting_hr(entries: list[Entry], recording: Recording) -> float | None:
    rates = [
        entry.outcome.lowest_hr
        for entry in entries
        if entry.outcome.lowest_hr
        and entry.simulated == recording.simulated
        and 0 < recording.start_s - entry.period.start_s <= RECENT_DAYS * DAY_S
    ]
    return min(rates, default=None)
