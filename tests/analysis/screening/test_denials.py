import pytest

from analysis.person.profile import Profile
from analysis.screening.vocabulary import understand


@pytest.mark.parametrize(
    ("typed", "warned"),
    [
        ("no chest pain", False),
        ("I have no palpitations", False),
        ("not sure why I fainted", True),
        ("can not climb stairs because of chest pain", True),
        ("I don't have chest pain", True),
    ],
)
def test_only_a_plain_denial_passes_in_silence(typed, warned):
    understood = understand(Profile(symptoms=(typed,)))
    assert (understood.keys, bool(understood.warnings)) == (set(), warned)


def test_what_follows_a_denial_counts_and_is_pointed_out():
    understood = understand(Profile(symptoms=("no dizziness", "chest pain or palpitations")))
    assert len(understood.keys) == 2
    assert "was counted all the same" in understood.warnings[0]
