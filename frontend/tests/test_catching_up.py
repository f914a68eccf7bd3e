"""After an outage: late calls, paper cards, and the log."""

import re
from datetime import UTC, date, datetime, timedelta
from uuid import uuid4
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from agency.journal.record import stamp
from complaints.models import Event
from dispatch.failure.times import read_time
from dispatch.tests.replica import Replica
from dispatch.tests.room import NORTH, Room
from reports.calls import mirror
from reports.models import Call

ZONE = ZoneInfo("America/Los_Angeles")
DAY = timezone.localdate(timezone=ZONE) - timedelta(days=2)
CARD = {"day": DAY, "received": "2350", "TYPE": "susp", "LOC": NORTH, "DPT": "P"}
FIRST = {"unit0": "2b3", "officers0": "4411", "dispatched0": "2355", "arrived0": "0004"}
CLEARED = FIRST | {"cleared0": "0030", "code": "052c"}


@pytest.fixture
def room(db):
    return Room()


@pytest.fixture
def enter(room, client):
    def post(fields, path="/outage/cards"):
        """The refusals, as text. Empty if it was saved."""
        client.force_login(room.users["N"])
        answer = client.post(path, {"form_id": uuid4(), "ending": "cleared"} | fields)
        return "" if answer.status_code == 302 else answer.context["form"].errors.as_text()

    return post


@pytest.fixture
def send_late(room, client):
    def send(key="", **members):
        client.force_login(room.users["P1"])
        body = {"command": "R", "form": {"LOC": NORTH, "TYPE": "SUSP", "RE": "prowler"}} | members
        headers = {"Idempotency-Key": key}
        return client.post("/api/v1/commands", body, "application/json", headers=headers).json()

    return send


def ago(**span):
    return stamp(timezone.now() - timedelta(**span))


def test_a_late_call_keeps_its_times_and_is_taken_once(room, send_late):
    times = {"opened_at": ago(minutes=21), "taken_at": ago(minutes=20)}
    first = send_late("k", **times)
    event = first["event"]
    assert [event["opened_at"], event["routed_at"]] == list(times.values())
    assert (event["late"], event["state"]) == (True, "queued")
    assert event["remarks"][0]["at"] == times["taken_at"]
    assert send_late("k", taken_at=ago(minutes=5), handled=True) == first
    assert Event.objects.count() == 1
    assert send_late(taken_at=ago(hours=-1))["event"]["routed_at"] <= ago()
    assert "30 DAYS" in send_late(taken_at=ago(days=31))["message"]
    assert "NEW FORM" in send_late(command="CA", handled=True)["message"]


def test_a_call_handled_by_hand_stays_off_the_queue_until_its_card(room, send_late, enter, client):
    taken = datetime(DAY.year, DAY.month, DAY.day, 23, 50, 37, tzinfo=ZONE)
    number = send_late(taken_at=taken.isoformat(), handled=True)["event"]["number"]
    assert room.summary("N") == []
    client.force_login(room.users["N"])
    assert number in client.get("/outage/cards").text
    assert enter(CLEARED | {"dispatched0": "2350"}, f"/outage/cards/{number}") == ""
    event = Event.objects.get()
    assert (event.closed_as, event.assignments.get().dispatched_at) == ("cleared", taken)
    assert "TAKES NO CARD" in enter(CLEARED, f"/outage/cards/{number}")


def test_a_card_counts_in_reports_once_and_leaves_the_board_alone(room, enter):
    room.units("2B3")
    board = Replica(room.users["N"])
    before = board.fresh()[1]
    mirror.refresh()
    card = CARD | CLEARED | {"form_id": uuid4(), "case_number": "26-900001"}
    assert enter(card) == enter(card) == ""
    assert "ENTERED ALREADY" in enter(CARD | CLEARED)
    board.assert_current()
    assert board.rows == before
    mirror.refresh()
    call = Call.objects.get()
    assert (call.day, call.hour, call.case_number, call.first_unit) == (DAY, 23, "26-900001", "2B3")
    assert call.arrived - call.received == timedelta(minutes=14)
    assert call.cleared - call.received == timedelta(minutes=40)
    assert Event.objects.get().late


def test_a_faulty_card_is_refused_with_its_cause(enter):
    for change, cause in (
        ({"arrived0": "2351"}, "must follow 23:55"),
        ({"day": DAY + timedelta(days=4)}, "future"),
        ({"day": "0001-01-01"}, "30 DAYS"),
        ({"day": "9999-12-31"}, "received"),
        ({"received": "2460"}, "24-hour"),
        ({"cleared0": ""}, "CLEAR TIME"),
        ({"officers0": ""}, "NOT LOGGED ON"),
        ({"code": ""}, "NEEDS A MIR"),
        ({"unit0": ""}, "needed"),
        ({"LOC": "\0"}, "Null"),
    ):
        assert cause in enter(CARD | CLEARED | change)
    assert not Event.objects.exists()


def test_997_holds_a_unit_until_its_open_card_is_entered_and_999z_clears(room, enter):
    room.working("2B3")
    assert "CLOSED" in room.do("N", "C.2B3.999Z")["message"]
    assert "NEEDS A PLACE" in room.refused("N", "AD.2B3.997")
    room.do("N", f"AD.2B3.997.{NORTH}")
    assert room.statuses() == {"2B3": "out"}
    board = Replica(room.users["N"])
    assert enter(CARD | FIRST | {"ending": "open", "RE": "two men"}) == ""
    board.assert_current()
    [event] = board.rows["event"].values()
    assert (event["type"], event["state"], event["late"]) == ("SUSP", "dispatched", True)
    assert room.statuses() == {"2B3": "at_scene"}
    assert "CLOSED" in room.do("N", "C.2B3.052C")["message"]


def test_a_time_on_a_night_when_the_clocks_change_is_never_guessed():
    def read(text, after):
        return read_time(text, ZONE, datetime(2027, 1, 1, tzinfo=UTC), after)

    with pytest.raises(ValueError, match="skipped"):
        read("0230", date(2026, 3, 8))
    with pytest.raises(ValueError, match="0130 PDT or 0130 PST"):
        read("0130", date(2026, 11, 1))
    first = read("0150 pdt", date(2026, 11, 1))
    assert read("0110", first) - first == timedelta(minutes=20)
    spring = read("0155", date(2026, 3, 8))
    assert read("3:05", spring) - spring == timedelta(minutes=10)
    assert read("2026-03-09 0155", spring) - spring == timedelta(hours=23)


def test_the_log_has_an_event_as_first_routed_and_in_full_when_closed(room, client):
    event = room.call(VEH="red van")
    room.call(VEH="moped")
    room.units("2B3")
    room.do("N", "D..2B3", event, VEH="<b>blue van", RE="gone north")
    room.do("N", "C.2B3.052C")
    client.force_login(room.users["N"])
    _, routed, other, closed = client.get("/log?export=1").text.split("\n\n")
    assert "ROUTED" in routed and "red van" in routed and "gone north" not in routed
    assert "CLOSED CLEARED 052C" in closed and "blue van" in closed and "gone north" in closed
    assert re.search(r"UNIT 2B3  DISPATCHED \S+  CLEARED \S+  052C", closed)
    found = client.get("/log?q=blue").text
    assert "&lt;b&gt;blue van" in found and "moped" in other and "moped" not in found
