"""The analysis's findings as JSON: codes and values, which no language or rewording changes."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

import numpy as np

from analysis.messages import Joined, Message

# What a file's reader remarked on. It is stored with the beats, as a sentence.
READER = "recording.remark"


def codes_json(findings: Iterable[str]) -> list[dict[str, Any]]:
    """Return one entry for each sentence, in the same order."""
    return [
        _coded(finding)
        if isinstance(finding, Message) and finding.code
        else {"code": READER, "values": {"text": str(finding)}}
        for finding in findings
    ]


def _coded(finding: Message) -> dict[str, Any]:
    return {"code": finding.code, "values": {k: _value(v) for k, v in finding.values.items()}}


def _value(value: object) -> object:
    if isinstance(value, Joined):
        return [_value(item) for item in value.values["items"]]
    if isinstance(value, Message) and value.code:
        return _coded(value)
    if isinstance(value, Message) and "name" in value.values:  # a label inside a sentence
        return _value(value.values["name"])
    if isinstance(value, date):
        return value.isoformat(timespec="seconds") if isinstance(value, datetime) else str(value)
    return value.item() if isinstance(value, np.generic) else value
