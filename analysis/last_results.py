"""An edit changes one or two days, so what was found for the others is taken from the last time."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

Result = TypeVar("Result")


class LastResults(Generic[Result]):
    """The last result in each place, such as a day's number, for as long as its source lives."""

    def __init__(self) -> None:
        self._known: WeakKeyDictionary[object, dict[Hashable, tuple[object, Result]]]
        self._known = WeakKeyDictionary()

    def get(
        self, source: object, place: Hashable, basis: object, work: Callable[[], Result]
    ) -> Result:
        """`basis` is all that `work` depends on, apart from `source`, which never changes."""
        known = self._known.setdefault(source, {})
        if (last := known.get(place)) is None or last[0] != basis:
            last = known[place] = basis, work()
        return last[1]
