"""The short form of `make drill`. It asks what is true afterward, never how soon."""

import json
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from cadweb import environment
from cadweb.errors import SetupError
from cadweb.tests.installation import wait_for
from drill import failover, kills
from drill.room import Result, Room, new_town
from drill.servers import replicated

CALL = {"command": "R.3.N", "form": {"LOC": "THE JETTY", "TYPE": "SUSP", "RE": "TEXT"}}


@pytest.fixture(scope="module")
def town():
    with new_town() as town:
        yield town


@pytest.fixture(scope="module")
def room(town):
    """Still running, with its load finished."""
    with town.original.clone() as cad:
        room = Room(cad, town.token)
        with room.working():
            for part in ("web", "redis", "postgres"):
                kills.kill_part(room, part)
            kills.kill_everything(room)
        yield room


@pytest.fixture
def database(room):
    with psycopg.connect(room.database_url, autocommit=True) as database:
        yield database


def test_killing_any_part_loses_and_doubles_nothing(room):
    assert room.result.sound, room.result
    assert room.result.sent_again


def test_the_drill_fails_when_a_row_is_removed_or_doubled_behind_its_back(room, database):
    def recount():
        room.result = Result(recoveries=[0])
        result = room.count_up()
        return result.lost, result.doubled, result.passed

    assert recount() == (0, 0, True)
    database.execute(
        "INSERT INTO complaints_remark (event_id, at, position, author, text) SELECT event_id, at,"
        " position, author, text FROM complaints_remark WHERE text = 'CALL 1 FOR 1A1'"
    )
    assert recount() == (0, 1, False)
    database.execute("DELETE FROM complaints_remark WHERE text = 'CALL 1 FOR 1A1'")
    assert recount() == (1, 0, False)


def test_the_drill_fails_when_a_console_is_wrong_or_late(room, database):
    _, board = room.api.request("/api/v1/board")
    console = room.consoles[0]
    console.boards.append((board["seq"], board["rows"]))
    assert console.has_shown(board)
    database.execute("UPDATE dispatch_unit SET comment = 'NOT JOURNALLED'")
    assert not console.has_shown(room.api.request("/api/v1/board")[1])
    assert not Result(acknowledged=1, recoveries=[1, 5.1]).passed


def test_a_repeat_is_not_acknowledged_before_a_standby_has_the_first(room, database):
    def wait_on(standby):
        database.execute(f"ALTER SYSTEM SET synchronous_standby_names = '{standby}'")
        database.execute("SELECT pg_reload_conf()")

    def waiting():
        return database.execute(
            "SELECT FROM pg_stat_activity JOIN pg_locks USING (pid)"
            " WHERE wait_event = 'SyncRep' AND relation = 'dispatch_receipt'::regclass"
        ).rowcount

    first = room.api.request("/api/v1/commands", CALL, "twice")
    with ThreadPoolExecutor() as threads:
        try:
            wait_on("absent")
            stuck = "SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep'"
            wait_for(lambda: database.execute(stuck).rowcount, "the timers' commit to wait")
            repeat = threads.submit(room.api.request, "/api/v1/commands", CALL, "twice")
            wait_for(lambda: waiting() or repeat.done(), "the repeat to wait")
            assert not repeat.done()
        finally:
            wait_on("")
        assert repeat.result() == first


def test_a_console_whose_last_entry_was_taken_back_gets_a_whole_new_board(room, database):
    def listen(query=""):
        url = f"ws://127.0.0.1:{room.cad.port}/ws/v1/live{query}"
        headers = {"Authorization": f"Bearer {room.api.token}"}
        return connect(url, additional_headers=headers, proxy=None)

    with listen() as socket:
        board = json.loads(socket.recv(30))
        place = f"?after={board['seq']}&hash={board['hash']}"
        with listen(place) as returning:
            assert json.loads(returning.recv(30))["type"] != "snapshot"
        # As on a promoted server that has since given the same number to another entry.
        database.execute("SET session_replication_role = replica")
        database.execute("UPDATE agency_journalentry SET hash = reverse(hash)")
        with pytest.raises(ConnectionClosed, match="1013"):
            for _ in range(30):
                socket.recv(30)
    with listen(place) as returning:
        assert json.loads(returning.recv(30))["type"] == "snapshot"


def test_dispatch_goes_on_alone_on_a_promoted_standby_until_the_old_primary_rejoins(town):
    with town.original.clone() as cad:
        room = Room(cad, town.token)
        with replicated(room, 2) as servers, room.working():
            failover.lose_primary(room, servers, silently=True)
    assert room.result.sound, room.result


def test_a_standbys_name_cannot_carry_sql(monkeypatch):
    monkeypatch.setenv("CADWEB_STANDBYS", 'db1,db2"),*')
    with pytest.raises(SetupError, match="CADWEB_STANDBYS is malformed"):
        environment.standbys()
