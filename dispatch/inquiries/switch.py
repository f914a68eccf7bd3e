"""The HTTP connector to a state message switch. docs/inquiries.md gives its contract.

`http.client` follows no redirect and reads no proxy variable, so the question and the token go to
the configured address and nowhere else.
"""

import socket
import ssl
from contextlib import closing, suppress
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from threading import Timer
from time import monotonic
from urllib.parse import urlsplit

import orjson

from agency.journal.record import Json

MAX_ANSWER_BYTES = 64 * 1024
MAX_TEXT = 8000


class NoAnswer(Exception):
    """The argument says why, in words for the asker."""


@dataclass(frozen=True)
class Verdict:
    hit: bool
    text: str


def ask(url: str, token: str, question: Json, *, seconds: float) -> Verdict:
    """Anything but a well-formed answer to this very question raises `NoAnswer`."""
    try:
        body = _post(url, token, orjson.dumps(question), seconds)
    except ssl.SSLError:
        raise NoAnswer("THE SECURE CONNECTION TO THE SWITCH FAILED") from None
    except (OSError, HTTPException):
        raise NoAnswer("THE SWITCH COULD NOT BE REACHED, OR HUNG UP") from None
    try:
        answer = orjson.loads(body)
    except orjson.JSONDecodeError:
        answer = None
    match answer:
        case {"id": key} if key != question["id"]:
            raise NoAnswer("THE SWITCH ANSWERED ANOTHER INQUIRY")
        case {"id": _, "hit": bool(hit)}:
            return Verdict(hit, _printable(answer.get("text")))
    raise NoAnswer("THE SWITCH'S ANSWER COULD NOT BE READ")


def _post(url: str, token: str, body: bytes, seconds: float) -> bytes:
    parts, deadline = urlsplit(url), monotonic() + seconds
    kind = HTTPSConnection if parts.scheme == "https" else HTTPConnection
    headers = {"Content-Type": "application/json", "Accept": "application/json"}
    if token:
        headers["Authorization"] = f"Bearer {token}"
    with closing(kind(parts.netloc, timeout=seconds)) as link:
        link.connect()
        # A socket's timeout starts again with each byte, so a trickle would never meet it.
        cutter = Timer(deadline - monotonic(), _cut, [link.sock])
        cutter.daemon = True
        cutter.start()
        try:
            target = parts._replace(scheme="", netloc="", fragment="").geturl()
            link.request("POST", target or "/", body, headers)
            with link.getresponse() as response:
                if response.status != 200:
                    raise NoAnswer(f"THE SWITCH GAVE ERROR {response.status}")
                answer = response.read(MAX_ANSWER_BYTES + 1)
        finally:
            cutter.cancel()
    if len(answer) > MAX_ANSWER_BYTES:
        raise NoAnswer("THE SWITCH'S ANSWER WAS TOO LONG TO READ, AND MAY BE A HIT")
    return answer


def _cut(line: socket.socket) -> None:
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)


def _printable(text: object) -> str:
    """Odd text never costs a hit. PostgreSQL would refuse a NUL."""
    whole = "" if text is None else str(text)
    lines = ("".join(c if c.isprintable() else " " for c in line) for line in whole.splitlines())
    kept = "\n".join(lines).strip()
    return kept if len(kept) <= MAX_TEXT else f"{kept[:MAX_TEXT]}\n(CUT SHORT)"
