"""The example client, and the demo's practice: one more, and models of simulated people."""

from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from analysis.assessment import Inputs
from analysis.errors import cause_of
from analysis.messages import phrase
from analysis.person.profile import Profile
from analysis.screening.knowledge_file import read_base
from analysis.screening.questionnaire.model import shipped_model
from analysis.signals import prepare
from app.practice.filing import file_measurement
from app.store.binning import bin_client, bin_measurement
from app.store.clients import Client, load_client
from app.store.database import Database
from app.store.errors import StoreError
from app.store.example import EXAMPLE_ID as EXAMPLE_ID
from app.store.example import has_example
from app.store.measurements import list_measurements
from app.store.models import packed_models, save_model
from app.store.ratings import import_ratings, knowledge_base
from app.store.scores import ScoreForm, list_score_forms, save_score_form
from app.text.language import tr, translate
from devices.files.diary import read_diary
from devices.files.measurement import read_measurement

if TYPE_CHECKING:  # the window's Help menu imports this, and the simulator loads slowly
    from devices.simulator.client import SimulatedFiles

FINDINGS_ID = "example-with-findings"
FINDINGS_NAME = phrase("Example with findings")
RATINGS_FILE = "simulated-ratings.json"
SCORES = {
    -28: {"pss": 19, "poor_sleep": 1},
    3: {"pss": 14, "poor_sleep": 0},
}  # by days from the start


def example_measurement(database: Database, folder: Path) -> str:
    """Write the examples' files, and file them unless an earlier demo did.

    Return the latest measurement of the first example.
    """
    from devices.simulator.client import simulate
    from devices.simulator.portraits import FINDINGS

    files, with_findings = simulate(folder), simulate(folder / "findings", FINDINGS, seed=2)
    if not list_measurements(database, FINDINGS_ID):
        symptoms = Profile(symptoms=("Palpitations",))  # untranslated
        _file(
            database, _client(database, FINDINGS_ID, FINDINGS_NAME), with_findings, Inputs(symptoms)
        )
    if not list_measurements(database, EXAMPLE_ID):
        _file_example(database, files)
    _teach(database)
    return list_measurements(database, EXAMPLE_ID)[-1].id


def add_example(database: Database) -> None:
    """Give a real practice the example client alone, without the demo's models."""
    from devices.simulator.client import simulate

    if has_example(database):
        return
    try:
        with TemporaryDirectory() as folder:
            _file_example(database, simulate(Path(folder)))
    except OSError as error:
        raise StoreError(
            phrase("Cannot make the example's files: {cause}.", cause=cause_of(error))
        ) from None


def remove_example(database: Database) -> bool:
    """Put it in the bin, since a coach may have entered something real for it.

    Return whether the client went too. One who was given a real recording stays, with that.
    """
    entries = list_measurements(database, EXAMPLE_ID)
    if all(entry.simulated for entry in entries):
        bin_client(database, EXAMPLE_ID)
        return True
    for entry in entries:
        if entry.simulated:
            bin_measurement(database, entry.id)
    return False


def _file_example(database: Database, files: "SimulatedFiles") -> None:
    from devices.simulator.client import ANSWERS, PROFILE

    _file(database, _client(database, EXAMPLE_ID, PROFILE.name), files, Inputs(answers=ANSWERS))


def _client(database: Database, client_id: str, name: str) -> Client:
    from devices.simulator.client import PROFILE, START

    with suppress(StoreError):
        return load_client(database, client_id)  # whose measurements were deleted
    return Client(  # named as the coach would have typed it
        translate(name),
        group_name=tr("Simulated"),
        birth_year=START.year - int(PROFILE.age or 0),
        sex=PROFILE.sex,
        height_cm=PROFILE.height_cm,
        weight_kg=PROFILE.weight_kg,
        activity_class=PROFILE.activity_class,
        id=client_id,
    )


def _file(database: Database, client: Client, files: "SimulatedFiles", inputs: Inputs) -> None:
    recording = read_measurement([files.beats], motion=files.motion)
    inputs = replace(inputs, segments=read_diary(files.diary, recording.clock))
    file_measurement(database, client, prepare(recording), inputs)


def _teach(database: Database) -> None:
    """All of this is marked as simulated, so no real measurement ever meets it."""
    from devices.simulator.client import START

    if not knowledge_base(database, simulated=True):
        text = (resources.files("resources") / "screening" / RATINGS_FILE).read_text("utf-8")
        import_ratings(database, read_base(text, RATINGS_FILE))
    if not packed_models(database, simulated=True):
        save_model(database, shipped_model("demo"))
    if not list_score_forms(database, EXAMPLE_ID):
        for days, scores in SCORES.items():
            save_score_form(database, ScoreForm(EXAMPLE_ID, START.date() + timedelta(days), scores))
