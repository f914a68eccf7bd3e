"""Messages, emergencies and timers, and what a car may see and do."""

from datetime import timedelta

import pytest
from django.db.models import F

from agency.models import JournalEntry
from complaints.models import Event
from dispatch.live import frames, watchdog
from dispatch.messages.actions import mark_delivered
from dispatch.mobile.queries import field_view, interests, touched
from dispatch.models import TimeLimit, Unit
from dispatch.tests.replica import Replica
from dispatch.tests.room import NORTH


@pytest.fixture
def cars(room):
    for name in ("1A", "2A"):
        room.hire(name, f"8{name}", "officer")
    room.units("1A", "2A")
    return room


def age(minutes):
    back = timedelta(minutes=minutes)
    Unit.objects.update(status_at=F("status_at") - back, checked_at=F("checked_at") - back)
    Event.objects.update(routed_at=F("routed_at") - back, checked_at=F("checked_at") - back)
    watchdog.tick()
    units = Unit.objects.filter(overdue=True).values_list("name", flat=True)
    return sorted([*units, *(str(event) for event in Event.objects.filter(overdue=True))])


def test_an_officer_can_neither_read_another_units_event_nor_change_its_status(cars):
    event = cars.do("N", f"D.{cars.call(RE='SECRET')['number']}.1A")["event"]
    lines = ["ER.1A", f"EN.{event['number']}", "DR.1A", "A.1A", "C.1A.051C", "M.1A", "EM.1A"]
    for line in [*lines, "RC.1A", "OV.1A.SUSP.X", "AD.1A.931", "ES", "Q", "AK.1A", "CK.1A"]:
        cars.refused("2A", line, status=403)
    cars.refused("2A", "UP", event, status=403, RE="NOT MINE")
    assert field_view(cars.actor("2A"))["event"] is None
    assert "SECRET" in field_view(cars.actor("1A"))["event"]["form"]["RE"]
    assert cars.statuses()["1A"] == "dispatched"


def test_a_late_report_is_not_applied_to_the_units_next_event(cars):
    first = cars.do("N", f"D.{cars.call()['number']}.1A")["event"]
    cars.do("N", "F.1A")
    cars.do("N", f"D.{cars.call()['number']}.1A")
    for line in ("A.1A", "C.1A.051C"):
        assert "IS NOW ON 0002" in cars.refused("1A", line, first)


def test_whatever_changes_a_cars_view_wakes_it_and_other_work_does_not(cars):
    def woken(who, line, on=None, **form):
        before = field_view(cars.actor("1A"))
        cars.do(who, line, on, **form)
        rows = [row for entry in frames.entries_after(before["seq"]) for row in entry["rows"]]
        changed = before | {"seq": 0} != field_view(cars.actor("1A")) | {"seq": 0}
        assert changed == bool(interests("81A", before) & touched(rows)), line
        return changed

    mine, other = cars.call(), cars.call()
    assert not woken("N", f"D.{other['number']}.2A")
    assert woken("N", f"D.{mine['number']}.1A")
    assert woken("P1", "UP", mine, RE="GETAWAY CAR")
    assert not woken("P1", "UP", other, RE="ELSEWHERE")
    assert woken("N", "MS.1A.HELLO") and not woken("N", "MS.2A.HELLO")
    assert woken("1A", "MS..BACK") and woken("N", "RM")
    assert woken("N", "F.1A") and woken("N", "LO.1A") and woken("N", "LR.9Z.N.81A")


def test_q_gives_events_before_messages_unless_the_setting_asks_for_arrival_order(cars):
    for in_order, expected in ((False, ["EVENT", "MESSAGE"]), (True, ["MESSAGE", "EVENT"])):
        cars.set(queue_in_arrival_order=in_order)
        cars.do("1A", "MS..Need a tow. Now.")
        cars.call()
        answers = [cars.do("N", "Q") for _ in range(3)]
        assert [a["message"].split()[0] for a in answers] == [*expected, "QUEUE"]
        assert "  Need a tow. Now." in answers[expected.index("MESSAGE")]["lines"]


def test_a_sender_sees_sent_then_delivered_then_read_and_boards_never_hold_the_text(cars):
    board = Replica(cars.users["P1"])
    cars.do("N", "MS.1A.CALL THE DESK")
    board.assert_current()
    [key] = map(int, board.rows["message"])
    assert "DESK" not in str(board.rows)
    mark_delivered(actor=cars.actor("2A"), keys=[key])
    assert cars.do("N", "ML")["lines"][0].endswith("SENT")
    mark_delivered(actor=cars.actor("1A"), keys=[key])
    assert "DELIVERED" in cars.do("N", "ML")["lines"][0]
    cars.refused("2A", f"RM.{key}")
    cars.do("1A", f"RM.{key}")
    assert "READ" in cars.do("N", "ML")["lines"][0]
    board.assert_current()
    assert board.rows["message"] == {}


def test_a_message_to_all_reaches_each_once_and_lapses_at_log_off(cars):
    assert cars.do("N", "MS.ALL.BRIEFING")["message"] == "SENT TO ALL: 6 IN ALL"
    assert cars.do("N", "RM")["message"] == "NO MESSAGES"
    assert cars.do("P2", "RM")["lines"][1] == "  BRIEFING"
    board = Replica(cars.users["N"])
    cars.do("N", "LO.2A")
    board.assert_current()
    assert sorted(row["to"] for row in board.rows["message"].values()) == ["1A", "CD", "P1", "S"]


def test_a_request_to_an_empty_area_reaches_its_cover_once(cars):
    cars.do("N", "LO.N")
    for _ in range(2):
        assert "SHOWN AT CD" in cars.do("1A", "RC.1A")["message"]
    assert cars.do("CD", "Q")["lines"][1] == "  REQUEST RADIO CONTACT"
    assert cars.do("CD", "Q")["message"] == "QUEUE EMPTY"


def test_an_emergency_stands_until_a_dispatcher_acknowledges_it(cars):
    for _ in range(2):
        cars.do("1A", "EM")
    rows = Replica(cars.users["CD"]).rows
    assert rows["unit"]["1A"]["emergency_at"]
    [alert] = rows["alert"].values()
    assert "EMERGENCY" in cars.refused("N", "LO.1A")
    cars.refused("P1", "AK.1A", status=403)
    cars.do("S", "AK.1A")
    view = field_view(cars.actor("1A"))
    assert view["unit"]["emergency_at"] is None
    assert view["messages"][0]["text"] == "YOUR EMERGENCY IS ACKNOWLEDGED"
    cars.do("CD", f"AA.{alert['id']}")
    assert Replica(cars.users["CD"]).rows["alert"] == {}


def test_an_overdue_unit_stays_so_until_checked_and_a_stop_runs_out_sooner(cars):
    cars.do("1A", f"AD.1A.990.{NORTH}")
    cars.do("2A", f"OV.2A.SUSP.{NORTH}")
    assert (age(4), age(2), age(5)) == ([], ["1A"], ["1A", "2A"])
    cars.do("S", "CK.1A")
    assert (
        f"event:{Event.objects.order_by('pk')[0].pk}"
        in JournalEntry.objects.get(action="check_unit").subjects
    )
    cars.do("2A", "I.2A")
    assert (age(4), age(2)) == ([], ["1A"])


def test_a_call_waits_only_as_long_as_its_precedence_or_its_type_allows(cars):
    TimeLimit(status="waiting", type="PARK", minutes=0).save()
    cars.call("R.1.N"), cars.call("R.3.N"), cars.call("R.1.N", TYPE="PARK")
    assert (age(3), age(18)) == (["0001"], ["0001", "0002"])
    assert "BELONGS TO AREA N" in cars.refused("S", "CK.1")
    cars.do("N", "CK.1")
    cars.do("N", "D.2.1A")
    assert (age(1), age(1)) == ([], ["0001"])
