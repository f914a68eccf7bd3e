import asyncio
from contextlib import suppress
from typing import Any, ClassVar
from urllib.parse import parse_qs

from channels.consumer import get_handler_name
from channels.exceptions import StopConsumer
from channels.generic.websocket import AsyncWebsocketConsumer
from django.db import Error as DatabaseError

from agency.actors import WATCHERS, Actor
from agency.models import Role
from dispatch.live import access, frames
from dispatch.live.followers import REVOKED, TRY_AGAIN, Car, CarWithSurroundings, Follower
from dispatch.live.hub import hub
from dispatch.live.threads import Lane
from dispatch.mobile.queries import field_view
from dispatch.mobile.surroundings import Surroundings

MOST_BATCHED = 20

joining = Lane("join", threads=2)
viewing = Lane("field")
looking = Lane("around")


class Consumer(AsyncWebsocketConsumer):  # type: ignore[misc]
    # No channel of its own: the hub feeds it, so it works while Redis is away.
    channel_layer_alias = "none"

    async def dispatch(self, message: dict[str, Any]) -> None:
        # Channels would hop to a thread for each message, to tidy connections that we never open.
        await getattr(self, get_handler_name(message))(message)

    async def websocket_disconnect(self, message: dict[str, Any]) -> None:
        raise StopConsumer


class NoSuchSocket(Consumer):
    async def connect(self) -> None:
        await self.close()


class SignedInConsumer(Consumer):
    roles: ClassVar[tuple[str, ...]]
    for_walls: ClassVar[bool] = False
    follower: Follower | None = None
    pump: asyncio.Task[None] | None = None

    @classmethod
    def admits(cls, credential: access.Credential) -> bool:
        return credential.user.role in cls.roles and (cls.for_walls or not credential.user.wall)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            if self.follower:
                hub.followers.discard(self.follower)
            if self.pump:
                self.pump.cancel()

    async def connect(self) -> None:
        headers = {k.decode("latin-1"): v.decode("latin-1") for k, v in self.scope["headers"]}
        if "authorization" not in headers and not access.same_origin(headers):
            await self.close()
            return
        await self.accept()
        self.pump = asyncio.create_task(self._serve(headers))

    async def _serve(self, headers: dict[str, str]) -> None:
        # Sending to a socket that has just gone raises; its disconnect is already on the way.
        with suppress(OSError, RuntimeError):
            try:
                credential = await joining.run(access.identify, headers)
                if credential and self.admits(credential):
                    await hub.ready.wait()
                    code = await self.follow(credential)
                else:
                    code = REVOKED
            except DatabaseError:
                code = TRY_AGAIN
            await self.close(code)

    async def follow(self, credential: access.Credential) -> int:
        """Join the hub before reading, so that nothing falls between. Returns the close code."""
        raise NotImplementedError


class ConsoleConsumer(SignedInConsumer):
    roles = WATCHERS
    for_walls = True

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        if self.follower and text_data and '"here"' in text_data[:40]:
            hub.heard.add(self.follower.credential.user.pk)

    async def follow(self, credential: access.Credential) -> int:
        follower = self.follower = Follower(credential)
        hub.followers.add(follower)
        query = parse_qs(self.scope["query_string"].decode("latin-1"))
        after, digest, batch = (query.get(name, [""])[0] for name in ("after", "hash", "batch"))
        seen = int(after) if after.isascii() and after.isdecimal() and len(after) < 19 else None
        start, missed = await joining.run(frames.catch_up, follower.audience, seen, digest)
        for frame in (*missed, frames.heartbeat(start, stalled=hub.stalled)):
            await self.send(frame)
        while follower.close_code is None:
            await follower.wake.wait()
            follower.wake.clear()
            while follower.unsent:
                due = follower.next_frames(MOST_BATCHED if batch == "1" else 1, after=start)
                if due:
                    await self.base_send({"type": "websocket.send", "text": "\n".join(due)})
        return follower.close_code


class FieldConsumer(SignedInConsumer):
    roles = (Role.OFFICER,)

    async def follow(self, credential: access.Credential) -> int:
        # A program that does not ask for `around` frames may not expect them.
        asked = parse_qs(self.scope["query_string"].decode("latin-1")).get("around") == ["1"]
        wide = CarWithSurroundings(credential) if asked else None
        car = self.follower = wide or Car(credential)
        hub.followers.add(car)
        # The car's own job never waits for this.
        look = asyncio.create_task(looking.run(Surroundings)) if wide else None
        if look:
            look.add_done_callback(lambda _: car.wake.set())
        while car.close_code is None:
            if car.stale:
                view = await viewing.run(field_view, Actor.of(credential.user))
                car.has_read(view)
                await self.send(frames.field(view))
            elif wide and look and look.done():
                wide.has_looked(look.result())
                look = None
            elif wide and (news := wide.news()):
                await self.send(frames.around(news))
            elif car.unsent:
                await self.send(car.unsent.popleft()[1])
            else:
                await car.wake.wait()
                car.wake.clear()
        return car.close_code
