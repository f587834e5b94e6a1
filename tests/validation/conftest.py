import pytest


@pytest.fixture
def figure(capsys, request):
    """Print a measured figure when pytest runs with -v."""

    def show(text):
        if request.config.getoption("verbose") > 0:
            with capsys.disabled():
                print(f"\n    {text}", end=" ")

    return show
