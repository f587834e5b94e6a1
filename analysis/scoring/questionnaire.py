"""Compare what the client feels with what was measured."""

from analysis.errors import InputError
from analysis.protocol.model import Protocol, State

# From 1 (fully disagree) to 5 (fully agree), in the order of the statements; None is unanswered.
Answers = tuple[int | None, ...]
SCALE = range(1, 6)


def check_answers(answers: Answers, protocol: Protocol) -> None:
    if answers and len(answers) != len(protocol.statements):
        raise InputError(
            f"The questionnaire has {len(protocol.statements)} statements, "
            f"but {len(answers)} answers were given."
        )
    for number, answer in enumerate(answers, start=1):
        if answer is not None and (isinstance(answer, bool) or answer not in SCALE):
            raise InputError(f"Answer {number} must be 1 to 5, not {answer!r}.")


def contradictions(answers: Answers, state: State) -> tuple[int, ...]:
    """Return the statements whose answer does not go with a state."""
    return tuple(
        number
        for number, answer in enumerate(answers, start=1)
        if answer is not None
        and number in state.expected_answers
        and not state.expected_answers[number].holds(answer)
    )


def talking_points(answers: Answers, protocol: Protocol) -> tuple[int, ...]:
    """Return the statements whose answer misses the recommendation."""
    return tuple(
        statement.number
        for statement, answer in zip(protocol.statements, answers, strict=False)
        if answer is not None and not statement.recommended.holds(answer)
    )


def ruled_out(answers: Answers, protocol: Protocol) -> set[int]:
    return {
        state.number
        for state in protocol.states
        if set(state.ruled_out_by) & set(contradictions(answers, state))
    }
