"""Dispatchers who work calls without pause, and send a command again until it is answered."""

import http.client
import itertools
import threading
import time
import uuid
from dataclasses import dataclass
from random import Random
from typing import Any

import orjson

PAUSE_SECONDS = 0.3
RETRY_SECONDS = 0.25
ANSWER_SECONDS = 10
#: These stay on the board, where a console that missed one would show it to the end.
LEFT_WAITING_ONE_IN = 5


@dataclass(frozen=True)
class Api:
    port: int
    token: str

    def request(self, path: str, body: Any = None, key: str = "") -> tuple[int, Any]:
        """Status 0 means that no answer came."""
        headers = {
            "Authorization": f"Bearer {self.token}",
            "Content-Type": "application/json",
            "Idempotency-Key": key,
        }
        link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=ANSWER_SECONDS)
        try:
            link.request("POST" if body else "GET", path, body and orjson.dumps(body), headers)
            answer = link.getresponse()
            data = answer.read()
            is_json = "json" in answer.headers.get("Content-Type", "")
            return answer.status, orjson.loads(data) if is_json else {"message": "(not JSON)"}
        except (OSError, http.client.HTTPException, orjson.JSONDecodeError):
            return 0, {"message": "(no answer)"}
        finally:
            link.close()


class Ended(Exception):
    """A dispatcher can go no further."""


class Load:
    def __init__(self, api: Api, units: list[str]) -> None:
        self.api = api
        #: What each acknowledged command must have left in the database, as `ledger` spells it.
        self.acknowledged: list[str] = []
        #: The status and message of each attempt that had to be made again.
        self.unconfirmed: list[tuple[int, str]] = []
        self.faults: list[str] = []
        self.longest_wait = 0.0
        self.sending = threading.Event()
        self._finish, self._abandon = threading.Event(), threading.Event()
        self._threads = [threading.Thread(target=self._work, args=[u], daemon=True) for u in units]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def finish(self, seconds: float = 60) -> None:
        """Let each command in flight get its answer, so that none is left in doubt."""
        self._finish.set()
        deadline = time.monotonic() + seconds
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))
        if any(thread.is_alive() for thread in self._threads):
            self.faults.append("a command was never answered")
        self._abandon.set()

    def _work(self, unit: str) -> None:
        random = Random(unit)

        def do(leaves: str, line: str, event: str | None = None, **form: str) -> Any:
            if self._finish.wait(random.uniform(0, PAUSE_SECONDS)):
                raise Ended
            answer = self._send({"command": line, "event": event, "form": form})
            self.acknowledged.append(leaves.format(number=(answer["event"] or {}).get("number")))
            return answer

        try:
            for count in itertools.count(1):
                call, more = f"CALL {count} FOR {unit}", f"MORE ON {count} FOR {unit}"
                routed = do(f"{{number}} {call}", "R.3.N", LOC="THE JETTY", TYPE="SUSP", RE=call)
                number = routed["event"]["number"]
                do(f"{number} {more}", "UP", number, RE=more)
                if count % LEFT_WAITING_ONE_IN:
                    do(f"{number} {unit} dispatched", f"D.{number}.{unit}")
                    do(f"{number} {unit} arrived", f"A.{unit}")
                    do(f"{number} {unit} cleared", f"C.{unit}.051C.01")
        except Ended:
            pass

    def _send(self, body: dict[str, Any]) -> Any:
        key, began = str(uuid.uuid4()), time.monotonic()
        while not self._abandon.is_set():
            self.sending.set()
            status, answer = self.api.request("/api/v1/commands", body, key)
            if status == 200:
                self.longest_wait = max(self.longest_wait, time.monotonic() - began)
                return answer
            if 400 <= status < 500:
                # Every line is valid, unless an earlier one was lost or this one has acted twice.
                self.faults.append(f"{body['command']} was refused: {answer['message']}")
                break
            self.unconfirmed.append((status, answer["message"]))
            time.sleep(RETRY_SECONDS)
        raise Ended
