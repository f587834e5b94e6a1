import pytest

from app.intake.server import Server
from app.intake.site import create_site
from app.store import forms
from tests.app.intake.visitor import Visitor


@pytest.fixture
def site(database):
    return create_site(database)


@pytest.fixture
def visitor(site, database, client):
    """A client who has consented."""
    made = Visitor(site, forms.invite(database, client))
    made.send("", agree="on")
    return made


@pytest.fixture
def serve():
    started = []

    def start(database):
        started.append(Server(database))
        started[-1].start()
        return started[-1]

    yield start
    for server in started:
        server.stop()
