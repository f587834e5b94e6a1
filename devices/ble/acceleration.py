"""Start and stop a Polar H10's stream of acceleration."""

import asyncio
from collections.abc import Callable

from bleak import BleakClient

from devices.ble import polar
from devices.ble.journal import RecordKind

REPLY_S = 3.0


class AccelerationStream:
    def __init__(self, client: BleakClient, note: Callable[[RecordKind, bytes], None]) -> None:
        self._client, self._note = client, note
        self._replies = asyncio.Queue[polar.Reply]()
        self._asked_for = False

    async def start(self) -> None:
        """Do nothing where the strap has no such stream."""
        client = self._client
        if not client.services.get_characteristic(polar.CONTROL):
            return
        await client.start_notify(polar.CONTROL, lambda _, data: self._take_reply(bytes(data)))
        offer = await self._ask(polar.GET_SETTINGS)
        if offer and offer.status != polar.SUCCESS:
            return
        if not (settings := polar.choose_settings(offer.parameters if offer else b"")):
            return
        self._note(RecordKind.MOTION_RATE, bytes([settings[polar.RATE_HZ]]))
        await client.start_notify(
            polar.DATA, lambda _, data: self._note(RecordKind.MOTION, bytes(data))
        )
        self._asked_for = True
        reply = await self._ask(polar.START, settings)
        if reply and reply.status == polar.ALREADY_RUNNING:  # at a rate that we do not know
            await self._ask(polar.STOP)
            await self._ask(polar.START, settings)

    async def stop(self) -> None:
        """A stream that is left running drains the battery."""
        if self._asked_for and self._client.is_connected:
            await self._ask(polar.STOP)

    def _take_reply(self, data: bytes) -> None:
        if reply := polar.parse_reply(data):
            self._replies.put_nowait(reply)

    async def _ask(
        self, command: int, settings: dict[int, int] | None = None
    ) -> polar.Reply | None:
        request = polar.request(command, settings)
        try:
            async with asyncio.timeout(REPLY_S):
                await self._client.write_gatt_char(polar.CONTROL, request, response=True)
                while (reply := await self._replies.get()).command != command:
                    pass
                return reply
        except TimeoutError:
            return None
