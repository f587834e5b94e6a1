"""What several formats share: numbers between white space, sections, and JSON."""

import json
import re
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.blocks import Growing
from analysis.messages import phrase
from devices.files import limits
from devices.files.source import CUT_SHORT, Source
from devices.files.tables.numbers import to_numbers

BLOCK = 1 << 22
SPACE = re.compile(r"\s")
JSON_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]')


def to_intervals(source: Source, text: str) -> Floats:
    """Convert numbers that white space separates. A missing one becomes 0, an artefact."""
    limits.check_beats(source.name, max(text.count(s) - text.count(s * 2) for s in " \n") - 1)
    values = Growing()
    done = count = 0
    while done < len(text):
        space = SPACE.search(text, done + BLOCK)
        end = space.end() if space else len(text)
        values.add(
            np.nan_to_num(block := to_numbers(source, text[done:end].split(), "interval", count))
        )
        done, count = end, count + len(block)
    return values.whole()


def section(text: str, name: str) -> str:
    """Return what stands under a heading such as [Params], less the padding of a spreadsheet."""
    heading = re.search(rf"\[{name}\]", text, re.IGNORECASE)
    body = text[heading.end() :].partition("[")[0].replace('"', "") if heading else ""
    return re.sub(r"(?m)[;,]+$", "", body) if ";" in body or "," in body else body


def setting(text: str, name: str) -> str:
    line = re.search(rf'^[ \t"]*{name}[ \t]*=(.*)$', text, re.IGNORECASE | re.MULTILINE)
    return line[1].strip(' \t",;') if line else ""


def is_json(source: Source) -> bool:
    return bool(re.match(r'\s*(\[\s*)?\{\s*"', source.head_text))


def load_json(source: Source) -> Any:
    """Parse JSON. If it breaks off, close what is open."""
    text = source.text
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.pos < text.rfind(",") and "Unterminated" not in error.msg:
                raise
            salvaged = json.loads(_closed(text[: text.rfind(",", 0, error.pos)]))
    except (ValueError, RecursionError) as error:
        raise source.error(
            phrase("its JSON is damaged ({detail})", detail=str(error)[:80])
        ) from None
    source.warn(CUT_SHORT)
    return salvaged


def _closed(text: str) -> str:
    closers = []
    for token in JSON_TOKEN.finditer(text):
        if token[0] in ("[", "{"):
            closers.append("]" if token[0] == "[" else "}")
        elif token[0] in ("]", "}") and closers:
            closers.pop()
    return text + "".join(reversed(closers))


def member(value: Any, *keys: str) -> Any:
    """Follow keys, in any letter case, into nested objects; None where one is absent."""
    for key in keys:
        items = value.items() if isinstance(value, dict) else ()
        value = next((inner for name, inner in items if name.lower() == key), None)
    return value


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []
