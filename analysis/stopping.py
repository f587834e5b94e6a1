"""Stop long work whose result is no longer wanted."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

_unwanted: ContextVar[Event | None] = ContextVar("unwanted", default=None)


class Stopped(BaseException):
    """No `Exception`, so that no handler takes it for a fault of the data."""


@contextmanager
def stopped_by(unwanted: Event) -> Iterator[None]:
    """Once the event is set, this thread's next `stop_if_unwanted` raises `Stopped`."""
    token = _unwanted.set(unwanted)
    try:
        yield
    finally:
        _unwanted.reset(token)


def stop_if_unwanted() -> None:
    if (unwanted := _unwanted.get()) and unwanted.is_set():
        raise Stopped
