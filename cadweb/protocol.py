"""Uvicorn's HTTP, with limits on a request's size and time. It has none of its own.

This is the only module that touches uvicorn's private parts: its protocol class and that class's
state. They are used for safety, not for speed.
"""

import asyncio
from typing import Any

import orjson
from uvicorn.protocols.http.httptools_impl import STATUS_LINE, HttpToolsProtocol

from cadweb.handler import LARGEST_BODY

#: The request line and the headers together.
LARGEST_HEAD = 64 * 1024
HEAD_SECONDS = 20
#: A body gets this long, and a second more for each BODY_BYTES_A_SECOND that has come.
BODY_SECONDS = 30
BODY_BYTES_A_SECOND = 32 * 1024

_TOO_LARGE = 431, f"The request's headers are larger than {LARGEST_HEAD >> 10} KB."
_TOO_SLOW = 408, "The request took too long to arrive."


class LimitedHttp(HttpToolsProtocol):
    #: The bytes read since the parser last finished with something. It may be keeping them all.
    _unparsed = 0
    #: How much of the body has come. None outside a body.
    _body: int | None = None
    #: Whether a request has begun and not ended.
    _arriving = False
    _oversized = False
    _timer: asyncio.TimerHandle | None = None

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self._close_when_idle()

    def _close_when_idle(self) -> None:
        self._unset_keepalive_if_required()
        self.timeout_keep_alive_task = self.loop.call_later(
            self.timeout_keep_alive, self.timeout_keep_alive_handler
        )

    def connection_lost(self, exc: Exception | None) -> None:
        self._stop_timer()
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        self._arriving = True
        self._unparsed += len(data)
        super().data_received(data)
        if self._unparsed > LARGEST_HEAD:
            self._refuse(*_TOO_LARGE)
        elif self._arriving and self._timer is None and self in self.connections:
            seconds = HEAD_SECONDS if self._body is None else BODY_SECONDS
            self._timer = self.loop.call_later(seconds, self._time_is_up, 0)

    def on_message_begin(self) -> None:
        self._arriving = True
        self._unset_keepalive_if_required()
        super().on_message_begin()

    def on_headers_complete(self) -> None:
        size = len(self.url) + sum(len(name) + len(value) + 4 for name, value in self.headers)
        if size > LARGEST_HEAD:
            self._oversized = True
            raise OverflowError  # the only way to stop the parser; it ends in send_400_response
        self._stop_timer()
        self._unparsed = self._body = 0
        super().on_headers_complete()

    def on_header(self, name: bytes, value: bytes) -> None:
        # A trailer would join the headers after they were measured, and no view reads one.
        if self._body is None:
            super().on_header(name, value)

    def on_body(self, body: bytes) -> None:
        self._unparsed, self._body = 0, (self._body or 0) + len(body)
        super().on_body(body)

    def on_message_complete(self) -> None:
        self._stop_timer()
        self._unparsed, self._body, self._arriving = 0, None, False
        super().on_message_complete()
        if self.cycle and self.cycle.response_complete and not self.parser.should_upgrade():
            # It was answered early, and the rest of its body has since stopped the idle timer.
            self._close_when_idle()

    def send_400_response(self, msg: str) -> None:
        if self._oversized:
            self._refuse(*_TOO_LARGE)
        else:
            super().send_400_response(msg)

    def _time_is_up(self, counted: int) -> None:
        come = min(self._body or 0, LARGEST_BODY)
        if come > counted:
            earned = (come - counted) / BODY_BYTES_A_SECOND
            self._timer = self.loop.call_later(earned, self._time_is_up, come)
        else:
            self._refuse(*_TOO_SLOW)

    def _stop_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _refuse(self, status: int, message: str) -> None:
        if self.transport.is_closing():
            return
        if self._body is None or not (self.cycle and self.cycle.response_started):
            body = orjson.dumps({"ok": False, "message": message})
            head = b"content-type: application/json\r\ncontent-length: %d\r\nconnection: close\r\n"
            self.transport.write(STATUS_LINE[status] + head % len(body) + b"\r\n" + body)
        self.transport.close()
