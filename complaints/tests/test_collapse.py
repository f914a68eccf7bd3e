from datetime import timedelta

import pytest
from django.db.models import F

from agency.areas.actions import settle_cover
from agency.models import Area, ServiceClock
from dispatch.live import watchdog
from dispatch.tests.replica import Replica


@pytest.fixture
def wait(room):
    """Let seconds of service pass, with these positions' consoles answering."""

    def wait(seconds, *heard):
        ServiceClock.objects.update(seconds=F("seconds") + seconds)
        watchdog.tick([room.users[who].pk for who in heard])

    watchdog.tick()
    return wait


def test_a_call_to_an_empty_chair_is_worked_by_the_chief(room):
    room.hire("CD2", "706", "dispatcher")
    room.do("CD", "LO.CD")
    room.do("CD2", "LT.706.CD")
    room.do("N", "LO.N")
    routed = room.do("P1", "R", LOC="110 KELP", TYPE="SUSP")
    assert routed["message"] == "ROUTED 0001 TO N: NO OPERATOR, SHOWN AT CD"
    assert room.summary("CD2") == [routed["event"]["number"]]
    room.do("CD2", "UP.1", room.do("CD2", "Q")["event"])
    room.refused("S", "UP.2", routed["event"])


def test_with_no_chief_every_radio_position_covers(room):
    for who in ("CD", "P2"):
        room.do(who, f"LO.{who}")
    event = room.call("R.3.P2")
    assert room.summary("N") == room.summary("S") == [event["number"]]


def test_a_named_alternate_comes_before_the_chief_and_a_ring_of_them_ends(room):
    Area.objects.filter(name="N").update(alternate="S")
    Area.objects.filter(name="S").update(alternate="N")
    settle_cover()
    room.do("N", "LO.N")
    assert Area.objects.get(name="N").covered_by == ["S"]
    room.do("S", "LO.S")
    assert Area.objects.get(name="N").covered_by == ["CD"]


def test_the_sender_is_told_when_no_dispatcher_is_on_at_all(room):
    for who in ("N", "S", "CD"):
        room.do(who, f"LO.{who}")
    assert "NO DISPATCHER IS LOGGED ON" in room.do("P1", "R.2.N", LOC="X", TYPE="SUSP")["message"]


def test_a_vacant_area_warns_at_two_minutes_and_collapses_at_three(room, wait):
    event = room.call()
    room.do("N", "LO.N")
    board = Replica(room.users["S"])
    wait(115)
    assert board.follow() == []
    wait(10)
    assert [(n["text"][:22], n["areas"]) for n in board.follow()] == [
        ("AREA N HAS NO OPERATOR", [])
    ]
    assert room.show(event)["state"] == "queued"
    wait(60)
    assert [n["text"] for n in board.follow()] == ["AREA N HAS COLLAPSED, COVERED BY CD"]
    assert room.show(event)["state"] == "waiting"
    room.call()
    assert [n["text"] for n in board.follow()] == ["0002 SUSP ROUTED TO COLLAPSED AREA N"]
    room.do("N", "LT.701.N")
    room.call()
    assert board.follow() == []
    board.assert_current()


def test_a_silent_console_counts_as_nobody_and_resumes_by_itself(room, wait):
    room.do("N", "LT.701.N", console=True)
    wait(50, "N")
    wait(50)
    assert Area.objects.get(name="N").staffed
    wait(15)
    assert room.summary("CD") == [] and room.call()["number"] in room.summary("CD")
    wait(1, "N")
    assert Area.objects.get(name="N").staffed
    assert room.summary("CD") == []


def test_a_log_on_through_the_api_holds_until_log_off(room, wait):
    wait(100_000)
    assert all(area.staffed for area in Area.objects.all())


def test_time_when_the_server_was_down_never_counts(room, wait):
    room.do("N", "LT.701.N", console=True)
    before = ServiceClock.read()
    ServiceClock.objects.update(ticked_at=F("ticked_at") - timedelta(hours=1))
    watchdog.tick()
    assert ServiceClock.read() == before
    ServiceClock.objects.update(ticked_at=F("ticked_at") - timedelta(seconds=2))
    watchdog.tick()
    assert ServiceClock.read() == pytest.approx(before + 2)
