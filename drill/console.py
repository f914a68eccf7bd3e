"""A console's socket and its copy of the board, kept as the browser keeps it."""

import threading
import time
from collections import deque
from contextlib import suppress
from random import Random
from typing import Any

import orjson
from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

from dispatch.tests.changes import Rows, apply
from drill.load import Api

# The figures of frontend/static/frontend/js/link/socket.js.
SILENCE_SECONDS = 5
RETRY_SECONDS = 0.7


class Console:
    def __init__(self, api: Api, seed: int) -> None:
        self.api, self._random = api, Random(seed)
        #: The latest boards by number, so that one can be compared while the load goes on.
        self.boards: deque[tuple[int, Rows]] = deque(maxlen=100)
        self._place = ""
        self._stop = threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._run, daemon=True).start()

    def stop(self) -> None:
        self._stop.set()

    def has_shown(self, snapshot: Any) -> bool:
        return (snapshot["seq"], snapshot["rows"]) in list(self.boards)

    def _run(self) -> None:
        while not self._stop.is_set():
            with suppress(OSError, WebSocketException):
                self._follow()
            time.sleep(RETRY_SECONDS * (0.5 + self._random.random()))

    def _follow(self) -> None:
        with connect(
            f"ws://127.0.0.1:{self.api.port}/ws/v1/live{self._place}",
            additional_headers={"Authorization": f"Bearer {self.api.token}"},
            proxy=None,
            max_size=None,
            open_timeout=SILENCE_SECONDS,
            close_timeout=0,
        ) as socket:
            while not self._stop.is_set():
                frame = orjson.loads(socket.recv(SILENCE_SECONDS))
                if frame["type"] == "snapshot":
                    self._show(frame, frame["rows"])
                elif frame["type"] == "change" and frame["seq"] > self.boards[-1][0]:
                    if frame["after"] > self.boards[-1][0]:
                        return
                    rows = {kind: dict(table) for kind, table in self.boards[-1][1].items()}
                    apply(rows, frame)
                    self._show(frame, rows)

    def _show(self, frame: Any, rows: Rows) -> None:
        self.boards.append((frame["seq"], rows))
        self._place = f"?after={frame['seq']}&hash={frame['hash']}"
