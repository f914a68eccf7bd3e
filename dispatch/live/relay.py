"""Passes journal entries between the web processes over Redis, a little sooner than polling."""

import asyncio
import math
import time
import uuid
from collections.abc import Callable
from contextlib import suppress

from channels.layers import get_channel_layer

from agency.journal import feed
from agency.journal.record import Json

#: Another web process counts as gone when it has not greeted for this long.
SILENT_SECONDS = 10


class Relay:
    def __init__(self) -> None:
        self._name = uuid.uuid4().hex
        self._greeted_at = -math.inf

    @property
    def has_company(self) -> bool:
        """A lone process would only be telling itself, at a tenth of each command's cost."""
        return time.monotonic() - self._greeted_at < SILENT_SECONDS

    async def greet(self) -> None:
        await feed.send({"seq": 0, "greeting": self._name})

    async def listen(self, offer: Callable[[Json], None]) -> None:
        layer = get_channel_layer()
        try:
            channel = await layer.new_channel()
            await layer.group_add(feed.GROUP, channel)
        except Exception:
            await layer.flush()
            raise
        while True:
            message = await layer.receive(channel)
            if "greeting" not in message:
                offer(message)
            elif message["greeting"] != self._name:
                self._greeted_at = time.monotonic()

    async def close(self) -> None:
        with suppress(Exception):
            await asyncio.wait_for(get_channel_layer().flush(), 1)
