"""Give a protocol the safeguards that its file leaves out, as the default protocol has them.

Nothing here goes by wording alone: a practice may have translated or reworded any text.
"""

from collections.abc import Sequence
from dataclasses import replace

from analysis.protocol.conditions import Condition
from analysis.protocol.model import Protocol, State, Statement


def with_referrals(protocol: Protocol, default: Protocol) -> Protocol:
    """Find the default's referring states by their name or points, or else by their place."""
    numbers: set[int] = set()
    for model in (state for state in default.states if state.refer):
        alike = [
            state
            for state in protocol.states
            if state.name == model.name or _points(protocol, state) == _points(default, model)
        ]
        placed = [s for s in protocol.states if (s.number, s.light) == (model.number, model.light)]
        numbers |= {state.number for state in alike or placed}
    states = tuple(replace(state, refer=state.number in numbers) for state in protocol.states)
    return replace(protocol, states=states)


def with_topics(protocol: Protocol, default: Protocol) -> Protocol:
    """Know a statement by its text, or by the answers that each state expects to it."""

    def topic(statement: Statement) -> str:
        for model in default.statements:
            if statement.text == model.text or _rules(protocol, statement) == _rules(
                default, model
            ):
                return model.topic
        return ""

    return replace(
        protocol, statements=tuple(replace(s, topic=topic(s)) for s in protocol.statements)
    )


def with_variants(protocol: Protocol, default: Protocol, stated: Sequence[bool]) -> Protocol:
    """A state that keeps the default's words gets the variants that go with those words."""
    variants = {_words(model): model.variants for model in default.states}
    states = tuple(
        state if own else replace(state, variants=variants.get(_words(state), ()))
        for state, own in zip(protocol.states, stated, strict=True)
    )
    return replace(protocol, states=states)


def _words(state: State) -> object:
    return state.name, state.light, state.feedback, state.advice


def _points(protocol: Protocol, state: State) -> object:
    return {
        variable.name: [band.points[state.number - 1] for band in variable.bands]
        for variable in protocol.variables
    }


def _rules(protocol: Protocol, statement: Statement) -> object:
    expected = (state.expected_answers.get(statement.number) for state in protocol.states)
    return [rule and _bare(rule) for rule in (statement.recommended, *expected)]


def _bare(condition: Condition) -> Condition:
    return replace(condition, text="")
