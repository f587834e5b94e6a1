"""Run a piece of work with bleak, and put its failures in plain words."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from typing import TypeVar

from bleak.exc import BleakBluetoothNotAvailableError, BleakDBusError
from bleak.exc import BleakBluetoothNotAvailableReason as Reason

from analysis.messages import message_of, phrase
from devices.ble import problems
from devices.ble.problems import StrapError

T = TypeVar("T")
POLL_S = 0.1

REASONS = {
    Reason.POWERED_OFF: problems.SWITCHED_OFF,
    Reason.DENIED_BY_USER: problems.NO_PERMISSION,
    Reason.DENIED_BY_SYSTEM: problems.NO_PERMISSION,
    Reason.DENIED_BY_UNKNOWN: problems.NO_PERMISSION,
}
DBUS_ERRORS = {
    "org.freedesktop.DBus.Error.ServiceUnknown": problems.NO_SERVICE,
    "org.freedesktop.DBus.Error.NameHasNoOwner": problems.NO_SERVICE,
    "org.freedesktop.systemd1.NoSuchUnit": problems.NO_SERVICE,
    "org.freedesktop.DBus.Error.AccessDenied": problems.NO_PERMISSION,
    "org.bluez.Error.NotAuthorized": problems.NO_PERMISSION,
    "org.bluez.Error.NotReady": problems.SWITCHED_OFF,
}

# With no handler, Python would print these libraries' logs among the messages for the user.
for _library in ("bleak", "dbus_fast"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


def run(work: Callable[[], Awaitable[T]], give_up: Callable[[], bool] = lambda: False) -> T | None:
    """Return the work's result, or None if it was given up. Any failure is a `StrapError`.

    Each call has an event loop of its own, because bleak keeps its picture of BlueZ for the life
    of a loop: after BlueZ has restarted, that picture would show a dead link as live for ever.
    """

    async def supervise() -> T | None:
        task = asyncio.ensure_future(work())
        while not task.done() and not give_up():
            await asyncio.wait([task], timeout=POLL_S)
        task.cancel()
        await asyncio.wait([task])
        return None if task.cancelled() else task.result()

    try:
        return asyncio.run(supervise())
    except StrapError:
        raise
    except Exception as error:  # each system's Bluetooth raises errors of its own
        raise StrapError(explain(error)) from error


def explain(error: Exception) -> str:
    if isinstance(error, BleakBluetoothNotAvailableError):
        return REASONS.get(error.reason, problems.NO_BLUETOOTH)
    if isinstance(error, BleakDBusError) and error.dbus_error in DBUS_ERRORS:
        return DBUS_ERRORS[error.dbus_error]
    if isinstance(error, PermissionError):
        return problems.NO_PERMISSION
    if isinstance(error, FileNotFoundError | ConnectionRefusedError):
        return problems.NO_SERVICE
    detail = message_of(error) or type(error).__name__
    return phrase(
        "The Bluetooth connection failed ({detail}). Bring the strap closer. If it goes on, "
        "switch Bluetooth off and on, or remove the strap in the computer's settings and pair it "
        "again.",
        detail=phrase("no answer") if isinstance(error, TimeoutError) else detail,
    )
