"""Checked access to the tables of a protocol file, with errors that say where."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from analysis.errors import ProtocolError


class Fields:
    """One table. Reading a key checks its type; `finish` refuses the keys that nobody read."""

    def __init__(self, table: object) -> None:
        if not isinstance(table, Mapping):
            raise ProtocolError("a table of keys and values is expected")
        self._table: dict[str, Any] = dict(table)

    def __contains__(self, key: str) -> bool:
        return key in self._table

    def remaining(self) -> list[str]:
        return list(self._table)

    def take(self, key: str, default: object = None) -> Any:
        if key not in self._table and default is None:
            raise ProtocolError(f"{key!r} is missing")
        return self._table.pop(key, default)

    def text(self, key: str, default: str | None = None) -> str:
        value = self.take(key, default)
        if not isinstance(value, str):
            raise ProtocolError(f"{key!r} must be text in quotes")
        return " ".join(value.split())

    def number(self, key: str, default: float | None = None) -> float:
        return _number(self.take(key, default), key)

    def flag(self, key: str, default: bool) -> bool:
        value = self.take(key, default)
        if not isinstance(value, bool):
            raise ProtocolError(f"{key!r} must be true or false")
        return value

    def items(self, key: str, default: list[Any] | None = None) -> list[Any]:
        value = self.take(key, default)
        if not isinstance(value, list):
            raise ProtocolError(f"{key!r} must be a list in square brackets")
        return value

    def texts(self, key: str, default: list[str] | None = None) -> tuple[str, ...]:
        return tuple(Fields({key: item}).text(key) for item in self.items(key, default))

    def numbers(self, key: str, default: list[float] | None = None) -> tuple[float, ...]:
        return tuple(_number(item, key) for item in self.items(key, default))

    def finish(self) -> None:
        if self._table:
            raise ProtocolError(f"the key {next(iter(self._table))!r} is not known")


@contextmanager
def section(place: str, table: object) -> Iterator[Fields]:
    try:
        fields = Fields(table)
        yield fields
        fields.finish()
    except ProtocolError as error:
        raise ProtocolError(f"{place}: {error}") from None


def _number(value: object, key: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ProtocolError(f"{key!r} has {value!r} where a number is expected")
    return value
