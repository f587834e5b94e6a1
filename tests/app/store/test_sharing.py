from contextlib import closing
from dataclasses import replace

import pytest

from app.practice.open_measurement import OpenMeasurement
from app.store import location, measurements
from app.store.errors import ConflictError, PasswordError, StoreError
from app.store.opening import open_database
from app.system import preferences
from tests.app.postgresql import PASSWORD
from tests.app.store.test_practice import row_counts


@pytest.fixture
def rivals(database, case):
    """Two coaches, the second of whom has an edit that came too late."""
    second = OpenMeasurement.open(database.acting_as("a colleague"), case.stored.id)
    case.edit("Edit the goals", replace(case.sheet, goals="theirs", notes="theirs"))
    second.edit("Edit the notes", replace(second.sheet, notes="mine"))
    assert isinstance(second.failure, ConflictError)
    assert f"{database.who} changed this measurement meanwhile (Edit the goals)" in str(
        second.failure
    )
    return second


@pytest.mark.parametrize(
    ("choice", "kept", "undone"),
    [
        (OpenMeasurement.keep_mine, ("theirs", "mine"), ("theirs", "theirs")),
        (OpenMeasurement.take_theirs, ("theirs", "theirs"), ("theirs", "mine")),
    ],
)
def test_after_a_conflict_neither_version_is_lost(database, rivals, choice, kept, undone):
    def stored():
        sheet = measurements.load_worksheet(database, rivals.stored.id).sheet
        return sheet.goals, sheet.notes

    choice(rivals)
    assert (stored(), rivals.failure) == (kept, None)
    rivals.undo()
    assert stored() == undone


def test_a_save_whose_reply_was_lost_is_no_conflict(case):
    before = case.stored
    case.edit("Note", replace(case.sheet, notes="once"))
    case.stored = before
    case.save()
    assert case.failure is None


def test_a_practice_moves_whole_and_its_password_stays_out_of_the_settings(
    database, case, postgresql, restwell, saved_passwords, monkeypatch
):
    source, target = database.location, postgresql.new_database()
    location.remember(source)
    status, out, err = restwell("move", target)
    assert (status, err) == (0, "")
    assert PASSWORD not in out + (preferences.data_folder() / "preferences.json").read_text()
    with closing(open_database()) as moved:
        assert moved.name == target.replace(f":{PASSWORD}", "")
        assert row_counts(moved) == {**row_counts(database), "log": row_counts(database)["log"] + 1}
        assert OpenMeasurement.open(moved, case.stored.id).sheet == case.sheet
    location.remember(source)
    assert "already holds a practice" in restwell("move", target)[2]


def test_a_wrong_password_is_named_and_not_repeated(postgresql):
    with pytest.raises(PasswordError, match="password is wrong") as raised:
        open_database(postgresql.new_database().replace(PASSWORD, "guess"))
    assert "guess" not in str(raised.value)


@pytest.mark.parametrize(
    "url", ["mysql://a:secret@127.0.0.1/b", "postgresql://a:secret@127.0.0.1:x/b"]
)
def test_an_unusable_url_is_refused_and_not_repeated(url):
    with pytest.raises(StoreError, match="a URL like") as raised:
        open_database(url)
    assert "secret" not in str(raised.value)
