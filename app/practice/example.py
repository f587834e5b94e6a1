"""The demo's practice: one simulated client, in a database of its own."""

from contextlib import suppress
from pathlib import Path

from analysis.assessment import Inputs
from analysis.signals import prepare
from app.practice.filing import file_measurement
from app.store.clients import Client, load_client
from app.store.database import Database
from app.store.errors import StoreError
from app.store.measurements import list_measurements
from devices.files.diary import read_diary
from devices.files.measurement import read_measurement
from devices.simulator.client import ANSWERS, PROFILE, START, simulate

EXAMPLE_ID = "example"


def example_measurement(database: Database, folder: Path) -> str:
    """Write the example's files, and file them unless an earlier demo did. Return the latest."""
    files = simulate(folder)
    if entries := list_measurements(database, EXAMPLE_ID):
        return entries[-1].id
    client = Client(
        PROFILE.name,
        group_name="Simulated",
        birth_year=START.year - int(PROFILE.age or 0),
        sex=PROFILE.sex,
        height_cm=PROFILE.height_cm,
        weight_kg=PROFILE.weight_kg,
        activity_class=PROFILE.activity_class,
        id=EXAMPLE_ID,
    )
    with suppress(StoreError):
        client = load_client(database, EXAMPLE_ID)  # whose measurements were deleted
    recording = read_measurement([files.beats], motion=files.motion)
    inputs = Inputs(segments=read_diary(files.diary, recording.clock), answers=ANSWERS)
    return file_measurement(database, client, prepare(recording), inputs)
