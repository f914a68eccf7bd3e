"""Staging, transports, backup and a change of crew."""

import pytest

from complaints.models import Event
from dispatch.models import Unit
from dispatch.tests.replica import Replica
from dispatch.tests.room import FAR_NORTH, NORTH, SOUTH, load
from dispatch.tests.test_car_changes import told
from dispatch.tests.test_emergencies import helps, places, row
from dispatch.tests.test_language import parse
from reports.calls import mirror
from reports.models import Call, Stint


def test_staging_is_no_arrival_and_help_goes_to_the_staging_place(room):
    room.working("1A1")
    assert room.do("N", f"SG.1A1.{FAR_NORTH}")["message"] == "STAGED: 1A1 AT 290 KELP AVE"
    mirror.refresh()
    assert Call.objects.get().arrived is None
    room.do("N", "EM.1A1")
    assert helps() == [("290 KELP AVE", "queued")]


@pytest.mark.parametrize(
    ("typed", "place", "odometer"),
    [
        ("COUNTY JAIL.41230", "COUNTY JAIL", "41230"),
        ("St. Mary's.41230.5", "St. Mary's", "41230.5"),
        ("110 KELP AVE.", "110 KELP AVE", ""),
        ("STATION 5", "STATION 5", ""),
    ],
)
def test_a_destination_keeps_its_periods_and_an_odometer_its_tenths(typed, place, odometer):
    command = parse(f"TR.1A1.{typed}")
    assert (command.place, command.odometer) == (place, odometer)


def test_a_transport_keeps_its_mileage_and_ends_at_its_destination(room):
    room.working("1A1")
    assert "NOT TRANSPORTING" in room.refused("N", "TA.1A1")
    for line in ("A.1A1", "TR.1A1.THE JAIL.41230", "EM.1A1"):
        room.do("N", line)
    assert places(room) == [("event", "LEAVING 110 KELP AVE FOR THE JAIL")]
    room.do("N", f"TR.1A1.{SOUTH}")
    assert "BELOW THE 41230" in room.refused("N", "TA.1A1.230")
    arrived = room.do("N", "TA.1A1.41236.5")["message"]
    assert arrived == "AT DESTINATION: 1A1 AT 950 TERN WAY, ODOMETER 41236.5 (6.5 MILES)"
    assert helps() == [("950 TERN WAY", "queued")]
    room.do("N", "C.1A1.190A")
    assert row(room)["destination"] is None


def test_backup_goes_to_the_unit_and_follows_it_until_it_arrives(room):
    room.hire("car", "81A2", "officer")
    call = room.working("1A1")
    room.units("1A2")
    room.do("N", f"UL.1A1.{FAR_NORTH}")
    answer = room.do("N", "BU.1A1.1A2")
    assert answer["message"] == "DISP: 1A2, BACKING 1A1 AT 290 KELP AVE"
    assert answer["event"]["number"] == call["number"]
    room.do("N", f"UL.1A1.{SOUTH}")
    assert told(room) == ["BACK UP 1A1 AT 950 TERN WAY"]
    room.do("car", "A.1A2")
    room.do("N", f"UL.1A1.{NORTH}")
    assert row(room, "1A2")["location"]["text"] == "950 TERN WAY"


def test_backing_up_an_idle_unit_opens_an_event_where_it_is(room):
    room.units("1A1", "1A2", "1A3", "1A4")
    room.do("N", f"AD.1A1.931.{SOUTH}")
    event = room.do("N", "BU.1A1.1A2")["event"]
    assert (event["type"], event["units"]) == ("SVC S", ["1A1", "1A2"])
    assert event["location"]["label"] == "950 TERN WAY"
    assert room.send("N", "BU.1A3.1A2").body["lines"][0].startswith("1A2 IS ON 0002")
    assert "NOBODY KNOWS WHERE 1A3 IS" in room.do("N", "BU.1A3.1A4")["lines"][0]
    assert Event.objects.count() == 3


def test_backup_for_a_unit_in_trouble_joins_its_help_event(room):
    room.units("1A1", "1A2")
    room.do("N", "EM.1A1")
    assert room.do("N", "BU.1A1.1A2")["event"]["type"] == "HELP"


def test_backup_for_a_unit_in_trouble_may_come_from_its_own_call(room):
    room.working("1A1")
    room.units("1A2")
    for line in ("D.1.1A2", "A.1A2", f"UL.1A1.{SOUTH}", "EM.1A1"):
        room.do("N", line)
    event = room.do("N", "BU.1A1.1A2")["event"]
    assert (event["type"], event["units"]) == ("HELP", ["1A2"])
    assert room.show({"number": "1"})["units"] == ["1A1"]


def test_a_new_crew_takes_over_the_call_and_the_messages_and_each_crew_keeps_its_time(room):
    room.hire("old", "81A1", "officer")
    room.hire("new", "2400", "officer")
    call, board = room.working("1A1"), Replica(room.users["N"])
    for line in ("A.1A1", "MS.1A1.CALL RECORDS", "CR.1A1.2400.2401"):
        room.do("N", line)
    board.assert_current()
    assert room.statuses() == {"1A1": "at_scene"}
    room.refused("old", "I.1A1", status=403)
    assert "CALL RECORDS" in str(room.do("new", "RM")["lines"])
    room.do("new", "C.1A1.282K", call)
    mirror.refresh()
    crews = dict(Unit.objects.values_list("pk", "officers"))
    stints = [(crews[one.tour], one.role) for one in Stint.objects.order_by("id")]
    assert stints == [(["81A1"], "freed"), (["2400", "2401"], "primary")]
    assert Call.objects.get().units == 1


def test_a_new_watch_relieves_the_call_signs_that_are_still_on_unless_they_cannot_stop(room):
    lines = [f"NIGHT,1A{n},N,90{n}" for n in range(1, 6)]
    load("roster", "\n".join(["watch,unit,area,officers", *lines]))
    room.working("1A1", "1A2", "1A3")
    room.units("1A4")
    for line in ("TR.1A2.THE JAIL", "EM.1A3"):
        room.do("N", line)
    assert room.do("N", "LW.NIGHT")["message"].endswith("3 LOGGED ON ERR: 1A2 1A3")
    crews = [unit["officers"] for unit in room.do("N", "US")["units"]]
    assert crews == [["901"], ["81A2"], ["81A3"], ["904"], ["905"]]
