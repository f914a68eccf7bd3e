"""Pre-empting, exchanging, holding, passing, clearing everyone and undoing a close."""

from datetime import timedelta

import pytest
from django.db.models import F

from complaints.models import Event
from dispatch.tests.replica import Replica
from dispatch.tests.room import NORTH, SOUTH
from dispatch.tests.test_car_changes import told
from reports.calls import mirror
from reports.models import Call


def test_a_pre_empted_call_waits_with_its_first_time_and_is_offered_but_never_sent(room):
    room.hire("car", "81A1", "officer")
    parking, shots = room.working("1A1", TYPE="PARK"), room.call(LOC=SOUTH, TYPE="SHOTS")
    assert room.do("N", "PE.2.1A1")["message"] == "DISP: 1A1, 0001 WAITS, HELD FOR 1A1"
    left = room.show(parking)
    assert (left["state"], left["routed_at"]) == ("waiting", parking["routed_at"])
    assert told(room) == ["NEW CALL: 0002 SHOTS. YOU ARE OFF 0001"]
    room.do("car", "A.1A1", shots)
    offer = room.do("N", "C.1A1.245I")["lines"]
    assert offer == ["HELD FOR 1A1: 0001 PARK 110 KELP AVE (D.0001.1A1)"]
    assert told(room)[-1].startswith("HELD FOR YOU: 0001")
    assert room.statuses() == {"1A1": "available"} and "NOW CLEAR" in room.show(parking)["alert"]
    assert room.do("N", "D.1.1A1")["event"]["held_for"] is None
    mirror.refresh()
    first = Event.objects.get(pk=parking["number"]).assignments.first().dispatched_at
    assert Call.objects.get(number=parking["number"]).dispatched == first


def test_an_urgent_call_names_nearer_cars_that_could_be_pre_empted(room):
    room.working("1A1", TYPE="PARK")
    room.working("1A2")
    room.units("1A3", "1A4")
    room.units("2A1", area="S")
    for line in ("TR.1A2.JAIL", "AD.1A3.931", f"TS.1A4.4ABC123.{NORTH}"):
        room.do("N", line)
    assert "PE." not in str(room.do("N", "REC", room.call())["lines"])
    shots = room.call("R.0.N", TYPE="SHOTS")
    answer = room.do("N", "REC", shots)
    assert answer["message"].startswith("RECOMMEND 2A1")
    heading, parking, meal = answer["lines"][-3:]
    assert heading == f"BUSY, BUT COULD BE PRE-EMPTED: PE.{shots['number'][-4:]}.1A1"
    assert "ON 0001 PARKING" in parking and "1A3" in meal and "MEAL" in meal


def test_backup_turns_a_car_that_is_already_on_its_way_to_the_event(room):
    room.hire("car", "81A2", "officer")
    room.working("1A1", "1A2")
    room.do("N", f"UL.1A1.{SOUTH}")
    assert room.do("N", "BU.1A1.1A2")["message"] == "TURNED: 1A2, BACKING 1A1 AT 950 TERN WAY"
    assert told(room) == ["BACK UP 1A1 AT 950 TERN WAY"]


def test_pre_empting_ends_a_break_and_takes_two_units_off_one_call(room):
    room.working("1A1", "1A2")
    room.units("1A3", "1A4")
    for line in ("AD.1A3.931", "O.1A4"):
        room.do("N", line)
    board, shots = Replica(room.users["S"]), room.call(TYPE="SHOTS")
    answer = room.do("N", "PE..1A1.1A2.1A3.1A4", shots)
    assert answer["message"] == "DISP: 1A1 1A2 1A3 1A4, 0001 WAITS, HELD FOR 1A2"
    assert Event.objects.get(type="931").closed_as == "cancelled"
    board.assert_current()


@pytest.mark.parametrize("state", ["EM.1A1", "TR.1A1.THE JAIL"])
@pytest.mark.parametrize("line", ["PE.2.1A2.1A1", "X.1A2.1A1", "CE.1.282K"])
def test_no_wholesale_move_takes_a_unit_that_is_in_trouble_or_transporting(room, state, line):
    room.working("1A0", "1A1")
    room.units("1A2")
    room.call()
    room.do("N", state)
    before = room.statuses()
    assert room.refused("N", line).startswith("*1A1 IS ")
    assert room.statuses() == before


def test_an_exchange_swaps_events_and_one_unit_may_be_idle(room):
    first, second = room.working("1A1"), room.working("1A2", LOC=SOUTH)
    room.units("1A3")
    assert room.do("N", "X.1A1.1A2")["message"] == "EXCHANGED: 1A1 TO 0002, 1A2 TO 0001"
    assert room.do("N", "X.1A3.1A1")["message"] == "EXCHANGED: 1A3 TO 0002, 1A1 AVAILABLE"
    assert [room.show(event)["units"] for event in (first, second)] == [["1A2"], ["1A3"]]
    assert "DIFFERENT EVENTS" in room.refused("N", "X.1A2.1A2")


def test_a_hold_ends_by_release_or_the_units_log_off_and_leads_the_recommendation(room):
    room.units("1A1", "1A2")
    event = room.call()
    assert room.do("N", "H.1.1A2")["event"]["held_for"] == "1A2"
    assert room.do("N", "REC.1")["message"] == "RECOMMEND 1A2"
    assert room.do("N", "H.1")["event"]["held_for"] is None
    room.do("N", "H.1.1A2")
    assert room.do("N", "LO.1A2")["message"] == "LOGGED OFF 1A2, 0001 NO LONGER HELD"
    assert room.show(event)["held_for"] is None


def test_an_event_is_passed_with_its_units_but_never_out_of_its_department(fire):
    fire.hire("car", "81A1", "officer")
    fire.working("1A1")
    assert "BELONGS TO AREA N" in fire.refused("S", "PA.1.S")
    assert "OTHER DEPARTMENT" in fire.refused("N", "PA.1.F")
    passed = fire.do("N", "PA.1.S")["event"]
    assert (passed["area"], passed["units"], passed["alert"]) == ("S", ["1A1"], "PASSED FROM N")
    fire.do("S", "CH.1.TAC 2")
    assert told(fire) == ["THE CALL IS NOW WITH AREA S", "CHANNEL: TAC 2"]


def test_clearing_everyone_makes_the_first_unit_dispatched_primary(room):
    room.working("1A2", "1A1", "1A3")
    assert "NEEDS A MIR CODE" in room.refused("N", "CE.1")
    answer = room.do("N", "CE.1.052C")
    assert answer["message"].startswith("CLEARED: 1A2 1A1 1A3, OCA ")
    assert [one["ending"] for one in answer["event"]["assignments"]] == ["cleared", *["backup"] * 2]
    assert Event.objects.get().primary_unit == "1A2"


def test_a_dispatcher_undoes_the_own_areas_close_for_fifteen_minutes(room):
    room.working("1A1")
    room.do("N", "C.1A1.282K")
    assert "BELONGS TO AREA N" in room.refused("S", "RO.1")
    assert room.do("N", "RO.1")["lines"] == ["D..1A1 SENDS BACK WHOEVER CLEARED LAST"]
    room.do("N", "CA", room.show({"number": "1"}))
    Event.objects.update(closed_at=F("closed_at") - timedelta(minutes=16))
    assert "ASK A SUPERVISOR" in room.refused("N", "RO.1")
    room.do("CD", "RO.1")
