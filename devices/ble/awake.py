"""Ask the system not to sleep. Each way ends by itself if the process dies."""

import asyncio
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

ANSWER_S = 3.0


@contextmanager
def staying_awake() -> Iterator[bool]:
    """Yield whether the system agreed. Enter and leave on one thread, as Windows requires."""
    with ExitStack() as undo:
        try:
            agreed = _ask(undo)
        except Exception:  # no bus, no such service, or a refusal: the recording goes on
            agreed = False
        yield agreed


if sys.platform == "win32":
    import ctypes

    CONTINUOUS, SYSTEM_REQUIRED = 0x80000000, 0x1

    def _ask(undo: ExitStack) -> bool:
        set_state = ctypes.windll.kernel32.SetThreadExecutionState
        undo.callback(set_state, ctypes.c_uint(CONTINUOUS))
        return bool(set_state(ctypes.c_uint(CONTINUOUS | SYSTEM_REQUIRED)))

elif sys.platform == "darwin":
    import subprocess

    def _ask(undo: ExitStack) -> bool:
        child = undo.enter_context(subprocess.Popen(["caffeinate", "-i", "-w", str(os.getpid())]))
        undo.callback(child.terminate)
        return True

else:

    def _ask(undo: ExitStack) -> bool:
        locks = asyncio.run(asyncio.wait_for(_inhibit(), ANSWER_S))
        for lock in locks:
            undo.callback(os.close, lock)
        return bool(locks)

    async def _inhibit() -> list[int]:
        """Return logind's lock, a file descriptor that holds for as long as it is open."""
        from dbus_fast import BusType, Message
        from dbus_fast.aio import MessageBus

        bus = await MessageBus(bus_type=BusType.SYSTEM, negotiate_unix_fd=True).connect()
        try:
            request = Message(  # untranslated
                "org.freedesktop.login1",
                "/org/freedesktop/login1",
                "org.freedesktop.login1.Manager",
                "Inhibit",
                signature="ssss",
                body=["sleep", "Restwell", "Recording heartbeats", "block"],
            )
            return list((await bus.call(request)).unix_fds)
        finally:
            bus.disconnect()
            await bus.wait_for_disconnect()  # type: ignore[no-untyped-call]
