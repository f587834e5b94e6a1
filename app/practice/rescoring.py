"""Put a measurement under another protocol. Answers stay with the statements that were asked."""

from dataclasses import replace
from typing import Any

from analysis.scoring.questionnaire import by_statement, sort_answers, statement_keys
from app.practice.receiving import answer_key
from app.store.worksheet import Worksheet, protocol_of


def with_protocol(sheet: Worksheet, text: str) -> Worksheet:
    """An answer whose statement the new protocol lacks is set aside, and returns with it."""
    old, new = (statement_keys(protocol_of(each)) for each in (sheet.protocol, text))
    given = sheet.unasked | by_statement(sheet.inputs.answers, old)
    answers, unasked = sort_answers(given, protocol_of(text))
    renumbered = {
        answer_key(number): answer_key(new.index(key) + 1) if key in new else None
        for number, key in enumerate(old, start=1)
    }

    def moved(values: dict[str, Any]) -> dict[str, Any]:
        return {name: value for was, value in values.items() if (name := renumbered.get(was, was))}

    received = {k: moved(v) if k in ("taken", "offered") else v for k, v in sheet.received.items()}
    inputs = replace(sheet.inputs, answers=answers)
    return replace(sheet, inputs=inputs, protocol=text, received=received, unasked=unasked)
