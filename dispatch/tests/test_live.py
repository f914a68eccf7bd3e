"""The socket, on a real installation."""

import json
import signal
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psycopg
import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from cadweb.tests.installation import Installation
from dispatch.live import sockets as router
from dispatch.tests.replica import apply
from dispatch.tests.room import TOWN


class Site:
    def __init__(self, cad, sockets):
        self.cad, self.sockets, self.tokens = cad, sockets, {}
        (areas := cad.root / "areas.csv").write_text(TOWN["areas"])
        cad.run("import", "areas", areas)
        for name, role in (("1", "dispatcher"), ("2", "complaint")):
            added = cad.run("adduser", name, "--serial", name, "--role", role, "--token")
            self.tokens[name] = {"Authorization": f"Bearer {added.stdout.strip()}"}
        self.send("LT.1.N")

    def request(self, path, body=None):
        headers = self.tokens["1"] | {"Content-Type": "application/json"}
        data = body and json.dumps(body).encode()
        with urllib.request.urlopen(
            urllib.request.Request(self.cad.url + path, data, headers)
        ) as r:
            return json.load(r)

    def send(self, line, **form):
        return self.request("/api/v1/commands", {"command": line, "form": form})

    def call(self):
        return self.send("R.3.N", LOC="THE JETTY", TYPE="SUSP", RE="TEXT")["event"]["number"]

    def listen(self, query="", who="1", **options):
        url = f"ws://127.0.0.1:{self.cad.port}/ws/v1/live{query}"
        headers = self.tokens.get(who)
        return self.sockets.enter_context(
            connect(url, additional_headers=headers, proxy=None, max_queue=None, **options)
        )


@pytest.fixture(scope="module")
def site():
    with Installation() as cad, ExitStack() as sockets:
        yield Site(cad.start(), sockets)


def next_frame(socket, kind):
    for _ in range(60):
        frame = json.loads(socket.recv(timeout=30))
        if frame["type"] == kind:
            return frame
        assert frame["type"] == "beat", frame
    raise AssertionError(f"no {kind} frame came")


def close_code(socket):
    with pytest.raises(ConnectionClosed) as closed:
        next_frame(socket, "none")
    return closed.value.rcvd.code


def test_a_snapshot_plus_the_pushed_changes_is_a_fresh_snapshot(site):
    socket = site.listen()
    board = next_frame(socket, "snapshot")
    site.send("LR.1A1.N.1")
    site.send(f"D.{site.call()}.1A1")
    site.send("C.1A1.051C.01")
    site.call()
    for step in range(1, 6):
        change = next_frame(socket, "change")
        assert change["seq"] == change["after"] + 1 == board["seq"] + step
        apply(board["rows"], change)
    assert board["rows"] == site.request("/api/v1/board")["rows"]


def test_a_rush_reaches_every_socket_in_order_and_in_batches_only_where_asked_for(site):
    first = site.request("/api/v1/board")["seq"] + 1
    sockets = {most: site.listen(query) for most, query in ((1, ""), (20, "?batch=1"))}
    for socket in sockets.values():
        next_frame(socket, "snapshot")
    with ThreadPoolExecutor(8) as room:
        numbers = list(room.map(lambda _: site.call(), range(40)))
    for most, socket in sockets.items():
        changes = []
        while len(changes) < len(numbers):
            lines = socket.recv(timeout=30).split("\n")
            assert len(lines) <= most
            changes += [frame for frame in map(json.loads, lines) if frame["type"] == "change"]
        assert [change["seq"] for change in changes] == list(range(first, first + 40))
        assert [change["rows"][0]["key"] for change in changes] == sorted(numbers)


def test_a_socket_that_was_away_is_sent_just_what_it_missed(site):
    seq = site.request("/api/v1/board")["seq"]
    numbers = [site.call(), site.call()]
    socket = site.listen(f"?after={seq}")
    assert [next_frame(socket, "change")["rows"][0]["key"] for _ in numbers] == numbers
    assert next_frame(socket, "beat")["seq"] == seq + 2


@pytest.mark.parametrize("after", ["999999", "junk"])
def test_a_number_that_the_journal_never_gave_gets_a_snapshot(site, after):
    assert json.loads(site.listen(f"?after={after}").recv(timeout=30))["type"] == "snapshot"


def test_an_idle_socket_beats_and_then_hears_another_process(site):
    socket = site.listen()
    next_frame(socket, "snapshot")
    for _ in range(7):
        next_frame(socket, "beat")
    (areas := site.cad.root / "more.csv").write_text("area,kind\nP9,phone\n")
    site.cad.run("import", "areas", areas)
    assert next_frame(socket, "change")["rows"][0]["key"] == "P9"


def test_commands_and_consoles_go_on_while_redis_hangs(site):
    socket = site.listen()
    next_frame(socket, "snapshot")
    site.cad.kill("redis", signal.SIGSTOP)
    try:
        number = site.call()
        assert next_frame(socket, "change")["rows"][0]["key"] == number
        site.cad.run("adduser", "4", "--serial", "4", "--role", "manager", "--token")
        assert next_frame(socket, "change")["rows"] == []
        assert "redis" in site.request("/healthz")["degraded"]
    finally:
        site.cad.kill("redis", signal.SIGCONT)


def test_a_page_from_another_site_cannot_open_the_socket(site):
    with pytest.raises(InvalidStatus, match="403"):
        site.listen(who=None, origin="http://elsewhere.example")


def test_a_revoked_users_socket_closes(site):
    socket = site.listen(who="2")
    next_frame(socket, "snapshot")
    with psycopg.connect(site.cad.database_url) as database:
        database.execute("UPDATE agency_user SET is_active = false WHERE serial = '2'")
    assert close_code(socket) == 4401


SOCKETS = {
    "^ws/v1/live$": {"complaint", "dispatcher", "supervisor", "manager", "admin"},
    "^ws/v1/field$": {"officer"},
}
ALL_ROLES = """
from agency.actions.people import issue_token
from agency.actors import Actor
from agency.models import ApiToken, Role, User
for role in Role.values:
    user = User.objects.create(username=role, serial=role.upper(), role=role)
    print(role, issue_token(actor=Actor.system("test"), token=ApiToken(user=user)).subject)
"""


def test_each_socket_lets_in_its_roles_and_takes_no_order_from_anyone(site):
    assert [str(route.pattern) for route in router.routes] == [*SOCKETS, ""]
    lines = site.cad.run("shell", "--no-imports", "-c", ALL_ROLES).stdout.splitlines()
    tokens = {role: {"Authorization": f"Bearer {token}"} for role, token in map(str.split, lines)}
    messages = ['{"type":"here"}', '{"command":"LO.N"}', "[" * 9000, "\0", b"\xff", ""]
    opened = []
    for pattern, roles in SOCKETS.items():
        for role, headers in (tokens | {"nobody": None}).items():
            url = f"ws://127.0.0.1:{site.cad.port}/{pattern.strip('^$')}"
            socket = connect(url, additional_headers=headers, origin=site.cad.url, proxy=None)
            site.sockets.enter_context(socket)
            if role in roles:
                assert json.loads(socket.recv(timeout=30))["type"] in ("snapshot", "field")
                for message in messages:
                    socket.send(message)
                opened.append(socket)
            else:
                assert close_code(socket) == 4401, (pattern, role)
    for socket in opened:
        assert socket.ping().wait(30)
        socket.close()
    assert site.request("/api/v1/board")["rows"]["area"]["N"]["staffed"]
    assert "Traceback" not in site.cad.output


def test_the_server_logs_nothing_that_was_typed(site):
    site.call()
    site.request("/api/v1/locations/complete?text=JETTY")
    logs = [site.cad.output, *(log.read_text() for log in site.cad.folder.path.glob("logs/*"))]
    assert "JETTY" not in "".join(logs)
