"""What there is to tell a person, before anybody has chosen their language.

The analysis gives a code and its values. The English for each code is in
`resources/texts/findings.toml`, and `app.text.language` puts a message into the reader's language.
"""

import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import cache
from importlib.resources import files
from typing import Any, Self

# A name, then perhaps `!r` for quotes, and a number's format or a date's Unicode pattern.
BLANK = re.compile(r"\{(\w+)(!r)?(?::([^{}]*))?\}")
# As a format: a name or label as it is written inside a sentence.
LOWER = "lower"
Show = Callable[[Any, str], str]


class Message(str):
    """A code with its values. It is also its English sentence, for JSON, storage and scripts.

    Attributes:
        code: Empty for a `phrase`, which is known by its template.
        template: The English with its blanks. With a `plural`, `values["count"]` chooses.
    """

    code: str
    template: str
    plural: str
    values: Mapping[str, Any]

    def __new__(
        cls,
        template: str,
        values: Mapping[str, Any] | None = None,
        code: str = "",
        plural: str = "",
    ) -> Self:
        values = values or {}
        chosen = plural if plural and values.get("count") != 1 else template
        self = super().__new__(cls, fill(chosen, values, in_english))
        self.code, self.template, self.plural, self.values = code, template, plural, values
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.template, self.values, self.code, self.plural

    def filled(self, **values: Any) -> "Message":
        return Message(self.template, {**self.values, **values}, self.code, self.plural)


class Joined(Message):
    """Several messages or names in a row. `values["items"]` holds them."""

    def __new__(cls, items: Iterable[Any], separator: str = ", ") -> Self:
        items = tuple(items)
        self = str.__new__(cls, separator.join(map(str, items)))
        self.code, self.template, self.plural, self.values = "", separator, "", {"items": items}
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.values["items"], self.template


def message(code: str, /, **values: Any) -> Message:
    entry = english()[code]
    if isinstance(entry, str):
        return Message(entry, values, code)
    return Message(entry[0], values, code, entry[1])


def phrase(template: str, /, **values: Any) -> Message:
    """Mark English for translation when it is shown: in a constant, a reader or the store."""
    return Message(template, values)


def phrase_n(singular: str, plural: str, count: int, /, **values: Any) -> Message:
    return Message(singular, {"count": count, **values}, plural=plural)


def lowered(name: str) -> Message:
    """Return a name or a label as it is written inside a sentence."""
    return Message("{name:lower}", {"name": name})


def with_values(text: str, **values: Any) -> Message:
    """Fill the blanks of a protocol's text, which a caller may have given as a plain string."""
    return (text if isinstance(text, Message) else Message(text)).filled(**values)


def message_of(error: BaseException) -> str:
    """Return an error's text, as a `Message` if it was raised with one."""
    own = getattr(error, "message", None) or (error.args[0] if len(error.args) == 1 else None)
    return own if isinstance(own, Message) else str(error)


def fill(template: str, values: Mapping[str, Any], show: Show) -> str:
    """Fill the blanks that have a value. Nothing else in a template or a value is markup."""

    def shown(blank: re.Match[str]) -> str:
        if blank[1] not in values:
            return blank[0]
        return repr(values[blank[1]]) if blank[2] else show(values[blank[1]], blank[3] or "")

    return BLANK.sub(shown, template) if values else template


def in_english(value: Any, spec: str) -> str:
    if spec == LOWER:
        return str(value).lower()
    return format_moment(value, spec, "en") if isinstance(value, date) else format(value, spec)


def format_moment(moment: date, pattern: str, locale: Any) -> str:
    from babel.dates import parse_pattern  # slow to import, and many runs show no date

    return parse_pattern(pattern or "yyyy-MM-dd").apply(moment, locale)


@cache
def english() -> dict[str, str | list[str]]:
    """Return each code's template, or its singular and its plural."""
    text = (files("resources") / "texts/findings.toml").read_text(encoding="utf-8")
    return {
        f"{group}.{k}": v for group, table in tomllib.loads(text).items() for k, v in table.items()
    }
