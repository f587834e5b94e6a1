import pytest

from analysis.errors import InputError
from analysis.protocol.parsing import default_protocol
from analysis.scoring.questionnaire import check_answers, contradictions, talking_points

PROTOCOL = default_protocol()
# For each statement and state, the answers that do not contradict it.
ALL = "12345"
FITTING = {
    4: ["345", "345", ALL, ALL, ALL, ALL, ALL, ALL],
    5: ["123", "123", "123", "345", "345", "45", "45", "45"],
    6: ["345", "123", "345", "345", "345", "123", "123", "123"],
    7: ["123", ALL, ALL, ALL, ALL, "345", "345", "45"],
    8: ["45", "345", "123", "123", "123", "123", "123", "123"],
    10: [ALL, ALL, ALL, "345", "123", "12", "12", "12"],
}


def test_worked_example():
    assert contradictions((4, 3, 4, 3, 2, 4, 3, 4, 2, 4), PROTOCOL.states[5]) == (5, 6, 8, 10)


@pytest.mark.parametrize("statement", range(1, 11))
def test_every_rule(statement):
    fitting = [
        "".join(a for a in ALL if statement not in contradictions((int(a),) * 10, state))
        for state in PROTOCOL.states
    ]
    assert fitting == FITTING.get(statement, [ALL] * 8)


def test_talking_points():
    assert talking_points((2,) * 10, PROTOCOL) == (1, 2, 3, 4, 6, 8, 9, 10)
    assert talking_points((3,) * 10, PROTOCOL) == (10,)
    assert talking_points((4,) * 10, PROTOCOL) == (5, 7)


def test_no_answer_contradicts_nothing():
    assert contradictions((None,) * 10, PROTOCOL.states[5]) == ()


@pytest.mark.parametrize(("answers", "cause"), [((3, 3), "2 answers"), ((6,) * 10, "1 to 5")])
def test_impossible_answers_are_refused(answers, cause):
    with pytest.raises(InputError, match=cause):
        check_answers(answers, PROTOCOL)
