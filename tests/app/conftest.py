import pytest

from analysis.signals import prepare
from app.practice.filing import file_measurement
from app.practice.open_measurement import OpenMeasurement
from app.store.clients import Client
from app.store.opening import open_database
from tests import pseudo
from tests.app.postgresql import PostgreSQL
from tests.app.windows import documents, viewer  # noqa: F401
from tests.builders import recording_of, sinus


@pytest.fixture
def database(tmp_path):
    opened = open_database(tmp_path / "practice" / "practice.sqlite")
    yield opened
    opened.close()


@pytest.fixture(scope="session")
def postgresql():
    with PostgreSQL() as server:
        yield server


@pytest.fixture
def shared_database(postgresql):
    opened = open_database(postgresql.new_database())
    yield opened
    opened.close()


@pytest.fixture
def client():
    return Client("Client A", birth_year=1983, sex="female", medication=("Medicine X",))


@pytest.fixture
def case(database, client, demo_signals, demo_inputs):
    return OpenMeasurement.open(
        database, file_measurement(database, client, demo_signals, demo_inputs)
    )


@pytest.fixture(scope="session")
def short_signals():
    return prepare(recording_of(sinus(10)))


@pytest.fixture(scope="session")
def pseudo_file(tmp_path_factory):
    return pseudo.write_language(tmp_path_factory.mktemp("language") / "pseudo.po")


@pytest.fixture
def pseudo_language(pseudo_file, monkeypatch, own_data_folder):
    monkeypatch.setenv("RESTWELL_LANGUAGE", str(pseudo_file))
