"""The small data files that the screens come with."""

import json
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from analysis.errors import RestwellError
from analysis.messages import message

FORMAT = 1


@cache
def shipped(name: str) -> dict[str, Any]:
    try:
        text = (files("resources") / "screening" / name).read_text(encoding="utf-8")
        content: dict[str, Any] = (tomllib if name.endswith(".toml") else json).loads(text)
    except (OSError, ValueError) as error:
        raise RestwellError(message("install.unreadable", name=name)) from error
    if content.get("format") != FORMAT:
        raise RestwellError(message("install.other_version", name=name))
    return content
