"""Serves HTTP under ASGI with one thread hop a request.

Django's own handler starts a thread for each request and crosses to it and back for every
middleware, signal and view. Our views are synchronous, so the whole stack runs in one crossing.
"""

import asyncio
import re
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any

from django.core import signals
from django.core.exceptions import RequestAborted, RequestDataTooBig
from django.http import HttpResponseBase, JsonResponse, StreamingHttpResponse
from prometheus_client import Histogram

from agency.django_private import SteppedHandler
from agency.signin.headers import HEADERS

#: Each kind of request has threads of its own, so that slow pages leave some for commands.
LANES = {"command": 10, "console": 6, "page": 6, "health": 1}
THREADS = sum(LANES.values())
_PATHS = re.compile(
    r"""(?P<command>/api/v1/(commands|alarms)$)
    | (?P<health>/healthz$)
    | (?P<page>/api/v1/(report|schema|docs|metrics|map|field/route))
    | (?P<console>/api/v1/|/static/|/(calls|dispatch|mobile|supervisor|monitor)$)""",
    re.VERBOSE,
)
# A body is received whole before anyone asks who sent it, so even an upload needs a ceiling.
LARGEST_BODY = 32 * 1024 * 1024

REQUESTS = Histogram(
    "cadweb_request_seconds",
    "Time to answer a request",
    ["route", "status"],
    buckets=(0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5),
)


def lane_of(path: str) -> str:
    found = _PATHS.match(path)
    return str(found.lastgroup) if found else "page"


class HttpHandler(SteppedHandler):
    def __init__(self) -> None:
        super().__init__()
        self._threads = {name: ThreadPoolExecutor(size, name) for name, size in LANES.items()}

    async def __call__(
        self,
        scope: Any,
        receive: Callable[[], Awaitable[Any]],
        send: Callable[[Any], Awaitable[None]],
    ) -> None:
        received = 0

        async def receive_within_limit() -> Any:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > LARGEST_BODY:
                raise RequestDataTooBig
            return message

        try:
            declared = next((v for name, v in scope["headers"] if name == b"content-length"), b"")
            # The parser has refused a length that is no number, or that overflows 64 bits.
            if int(declared.lstrip(b"0") or 0) > LARGEST_BODY:
                raise RequestDataTooBig
            with await self.take_body(receive_within_limit) as body:
                loop, threads = asyncio.get_running_loop(), self._threads[lane_of(scope["path"])]
                response = await loop.run_in_executor(threads, self._respond, scope, body)
        except RequestAborted:
            return
        except RequestDataTooBig:
            message = f"The request is larger than {LARGEST_BODY >> 20} MB."
            response = JsonResponse({"ok": False, "message": message}, status=413, headers=HEADERS)
        await self.deliver(response, send)

    def _respond(self, scope: dict[str, Any], body: IO[bytes]) -> HttpResponseBase:
        began = time.perf_counter()
        signals.request_started.send(sender=type(self), scope=scope)
        request, response = self.answer(scope, body)
        try:
            if isinstance(response, StreamingHttpResponse) and not response.is_async:
                response.streaming_content = _replay(list(response))
        finally:
            # Also returns this thread's database connection to the pool.
            response.close()
        match = request and request.resolver_match
        REQUESTS.labels(match.route if match else "", response.status_code).observe(
            time.perf_counter() - began
        )
        return response


async def _replay(chunks: list[bytes]) -> AsyncIterator[bytes]:
    for chunk in chunks:
        yield chunk
