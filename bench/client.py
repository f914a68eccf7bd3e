"""A lean HTTP and socket client, so that the measuring takes little of the two cores."""

import asyncio
import re
import time
import uuid
from collections import defaultdict
from typing import Any, Self

import orjson
from websockets.asyncio.client import ClientConnection, connect

from cadweb.tests.installation import Installation

CHANGE = b'{"type":"change","seq":'
EVENT = re.compile(rb'"(?:key|event)":"([0-9]{2}-[0-9]{6})"')


def add_user(cad: Installation, serial: str, role: str) -> str:
    """Returns the new user's token."""
    added = cad.run("adduser", f"bench{serial}", "--serial", serial, "--role", role, "--token")
    return added.stdout.strip()


class Http:
    """One kept-alive connection, as a browser's is."""

    def __init__(self, port: int, token: str) -> None:
        self.port, self.token = port, token

    async def __aenter__(self) -> Self:
        self.reader, self.writer = await asyncio.open_connection("127.0.0.1", self.port)
        return self

    async def __aexit__(self, *_: object) -> None:
        self.writer.close()

    async def request(self, path: str, body: Any = None) -> Any:
        data = b"" if body is None else orjson.dumps(body)
        head = (
            f"{'GET' if body is None else 'POST'} /api/v1/{path} HTTP/1.1\r\nHost: 127.0.0.1\r\n"
            f"Authorization: Bearer {self.token}\r\nIdempotency-Key: {uuid.uuid4()}\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(data)}\r\n\r\n"
        )
        self.writer.write(head.encode() + data)
        reply = (await self.reader.readuntil(b"\r\n\r\n")).lower()
        length = int(reply.partition(b"content-length:")[2].split(b"\r\n")[0] or 0)
        answer = await self.reader.readexactly(length)
        if not reply.startswith(b"http/1.1 2"):
            raise RuntimeError(f"{path} {body}: {answer.decode()[:300]}")
        return answer and orjson.loads(answer)

    async def command(self, line: str, event: str | None = None, **form: str) -> Any:
        return await self.request("commands", {"command": line, "event": event, "form": form})


class Consoles:
    """Many sockets, and the moment when the last of them got each change."""

    def __init__(self, url: str, token: str, count: int) -> None:
        self.url, self.token, self.count = url, token, count
        self.tasks: list[asyncio.Task[None]] = []
        self.sockets: list[ClientConnection] = []
        #: For each change on its way: how many sockets lack it, and the event that it is about.
        self._lacking: dict[bytes, tuple[int, str]] = {}
        self._reached: defaultdict[str, list[float]] = defaultdict(list)
        self.bytes_seen = self.changes_seen = 0

    async def __aenter__(self) -> Self:
        headers = {"Authorization": f"Bearer {self.token}"}
        for _ in range(self.count):
            socket = await connect(
                self.url, additional_headers=headers, proxy=None, max_size=None, ping_interval=None
            )
            self.sockets.append(socket)
            while not (await socket.recv(decode=False)).startswith(b'{"type":"beat"'):
                pass
            self.tasks.append(asyncio.create_task(self._listen(socket)))
        # A timer's entry may have reached only those that were connected by then.
        await asyncio.sleep(0.2)
        self._lacking.clear()
        return self

    async def __aexit__(self, *_: object) -> None:
        for task in self.tasks:
            task.cancel()
        await asyncio.gather(*(socket.close() for socket in self.sockets))

    async def settled(self, *events: str, changes: int = 1) -> None:
        """Wait until these events have had so many changes; with none, until all have arrived."""
        async with asyncio.timeout(60):
            while any(len(self._reached[e]) < changes for e in events) if events else self._lacking:
                await asyncio.sleep(0.005)

    def take(self, event: str) -> list[float]:
        return self._reached.pop(event)

    async def _listen(self, socket: ClientConnection) -> None:
        while True:
            for frame in (await socket.recv(decode=False)).split(b"\n"):
                if frame.startswith(CHANGE):
                    self._count(frame)

    def _count(self, frame: bytes) -> None:
        seq = frame[len(CHANGE) : frame.index(b",", len(CHANGE))]
        known = self._lacking.pop(seq, None)
        lacking, event = known or (self.count, self._about(frame))
        if lacking > 1:
            self._lacking[seq] = lacking - 1, event
        else:
            self._reached[event].append(time.perf_counter())

    def _about(self, frame: bytes) -> str:
        self.bytes_seen, self.changes_seen = self.bytes_seen + len(frame), self.changes_seen + 1
        found = EVENT.search(frame)
        return found[1].decode() if found else ""
