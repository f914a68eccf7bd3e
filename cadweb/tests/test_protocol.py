"""The limits on a request, on a real uvicorn. The time limits are shortened."""

import socket
import threading
from contextlib import contextmanager

import pytest
import uvicorn

from cadweb import handler, protocol
from cadweb.tests.installation import wait_for

GET = b"GET /nowhere HTTP/1.1\r\nHost: localhost\r\n"
POST = b"POST /nowhere HTTP/1.1\r\nHost: localhost\r\n"
CHUNKED = POST + b"Transfer-Encoding: chunked\r\n\r\n"


@pytest.fixture
def pages(monkeypatch):
    """Answers at once, but holds a request for /reports until this is set."""
    free = threading.Event()

    def respond(self, scope, body):
        if scope["path"] == "/reports":
            free.wait(60)
        return handler.JsonResponse({})

    monkeypatch.setattr(handler.HttpHandler, "_respond", respond)
    yield free
    free.set()


@pytest.fixture
def send(pages, monkeypatch):
    for name in ("HEAD_SECONDS", "BODY_SECONDS"):
        monkeypatch.setattr(protocol, name, 0.3)
    with serving(protocol.LimitedHttp) as send:
        yield send
        pages.set()


@contextmanager
def serving(http):
    options = {"http": http, "lifespan": "off", "log_config": None, "date_header": False}
    server = uvicorn.Server(uvicorn.Config(handler.HttpHandler(), interface="asgi3", **options))
    listener, links = socket.create_server(("127.0.0.1", 0)), []
    thread = threading.Thread(target=server.run, args=[[listener]])
    thread.start()
    wait_for(lambda: server.started, "uvicorn")

    def send(data):
        links.append(link := socket.create_connection(listener.getsockname(), 30))
        link.sendall(data)
        return link

    try:
        yield send
    finally:
        for link in links:
            link.close()
        server.should_exit = True
        thread.join()


def status(link):
    return int(link.recv(12, socket.MSG_WAITALL)[9:])


@pytest.mark.parametrize(
    ("sent", "answer"),
    [
        (GET + b"Cookie: " + b"x" * 60_000 + b"\r\n\r\n", 200),
        (GET + b"Cookie: " + b"x" * 66_000 + b"\r\n\r\n", 431),
        (GET + b"Cookie: " + b"x" * 66_000, 431),
        (GET + b"A: b\r\n" * 11_000, 431),
        (POST + b"Content-Length: %d\r\n\r\n" % (handler.LARGEST_BODY + 1), 413),
        (POST + b"Content-Length: 900000\r\n\r\n" + b"x" * 900_000, 200),
        (CHUNKED + b"1\r\nx\r\n" * 20_000 + b"0\r\n\r\n", 200),
        (GET, 408),
        (b"\r\n", 408),
        (POST + b"Content-Length: 10\r\n\r\nhalf", 408),
    ],
    ids=lambda value: value if isinstance(value, int) else len(value),
)
def test_a_request_that_is_too_large_or_too_slow_is_told_so(send, sent, answer):
    assert status(send(sent)) == answer


def test_slow_pages_leave_threads_for_commands_consoles_and_health(send, pages):
    slow = [send(GET.replace(b"nowhere", b"reports") + b"\r\n") for _ in range(handler.THREADS)]
    for path in (b"api/v1/commands", b"api/v1/calls/check", b"dispatch", b"healthz"):
        assert status(send(GET.replace(b"nowhere", path) + b"\r\n")) == 200
    assert status(send(GET)) == 408, "by now the slow ones have outlasted the time limits"
    pages.set()
    assert {status(link) for link in slow} == {200}


def test_requests_within_the_limits_are_answered_as_by_uvicorn_alone(pages):
    last = GET + b"Connection: close\r\n\r\n"
    talks = [
        last,
        POST + b"Content-Length: 4\r\n\r\nbody" + last,
        CHUNKED + b"1\r\nx\r\n0\r\nTrailer: t\r\n\r\n" + last,
        b"NOT HTTP\r\n\r\n",
    ]

    def answers(http):
        with serving(http) as send:
            return [send(talk).makefile("rb").read() for talk in talks]

    ours = answers(protocol.LimitedHttp)
    assert ours == answers("httptools")
    assert [answer.count(b"HTTP/1.1 200") for answer in ours] == [1, 2, 2, 0]
