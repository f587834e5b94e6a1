"""The small data files that the screens come with."""

import json
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from analysis.errors import RestwellError

FORMAT = 1


@cache
def shipped(name: str) -> dict[str, Any]:
    advice = "Install Restwell again."
    try:
        text = (files("resources") / "screening" / name).read_text(encoding="utf-8")
        content: dict[str, Any] = (tomllib if name.endswith(".toml") else json).loads(text)
    except (OSError, ValueError) as error:
        raise RestwellError(f"Restwell's own file {name} cannot be read. {advice}") from error
    if content.get("format") != FORMAT:
        raise RestwellError(f"Restwell's own file {name} is of another version. {advice}")
    return content
