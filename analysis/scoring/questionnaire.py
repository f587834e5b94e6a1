"""Compare what the client feels with what was measured."""

from collections.abc import Mapping, Sequence

from analysis.errors import InputError
from analysis.messages import message
from analysis.protocol.model import Protocol, State

# From 1 (fully disagree) to 5 (fully agree), in the order of the statements; None is unanswered.
Answers = tuple[int | None, ...]
SCALE = range(1, 6)


def check_answers(answers: Answers, protocol: Protocol) -> None:
    if answers and len(answers) != len(protocol.statements):
        raise InputError(
            message("input.answer_count", statements=len(protocol.statements), answers=len(answers))
        )
    for number, answer in enumerate(answers, start=1):
        if answer is not None and (isinstance(answer, bool) or answer not in SCALE):
            raise InputError(message("input.answer", number=number, answer=answer))


def statement_keys(protocol: Protocol) -> list[str]:
    """Return what each answer belongs to: the statement's text, numbered if it is repeated."""
    texts = [str(statement.text) for statement in protocol.statements]
    return [
        f"{text} ({n + 1})" if (n := texts[:i].count(text)) else text
        for i, text in enumerate(texts)
    ]


def by_statement(answers: Sequence[int | None], keys: Sequence[str]) -> dict[str, int]:
    return {key: answer for key, answer in zip(keys, answers, strict=False) if answer is not None}


def sort_answers(given: Mapping[str, int], protocol: Protocol) -> tuple[Answers, dict[str, int]]:
    """Return the answers to a protocol's statements, and those to statements that it lacks."""
    keys = statement_keys(protocol)
    answers = tuple(given.get(key) for key in keys)
    return answers if any(answers) else (), {key: a for key, a in given.items() if key not in keys}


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
