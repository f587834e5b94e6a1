"""An edit changes one or two days, so what was found for the others is taken from the last time."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Concatenate, Generic, ParamSpec, TypeVar
from weakref import WeakKeyDictionary, ref

Result = TypeVar("Result")
Source = TypeVar("Source")
Rest = ParamSpec("Rest")
Work = Callable[Concatenate[Source, Rest], Result]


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


def cached_with_source(
    most: int,
) -> Callable[[Work[Source, Rest, Result]], Work[Source, Rest, Result]]:
    """Like `lru_cache`, but results go with the first argument, and must not refer to it."""

    def decorate(work: Work[Source, Rest, Result]) -> Work[Source, Rest, Result]:
        caches: WeakKeyDictionary[Source, Callable[..., Result]] = WeakKeyDictionary()

        def cached(source: Source, /, *rest: Rest.args, **named: Rest.kwargs) -> Result:
            if source not in caches:
                caches[source] = lru_cache(most)(_on_weak(work, ref(source)))
            return caches[source](*rest, **named)

        return cached

    return decorate


def _on_weak(work: Callable[..., Result], source: Callable[[], object]) -> Callable[..., Result]:
    return lambda *rest, **named: work(source(), *rest, **named)
