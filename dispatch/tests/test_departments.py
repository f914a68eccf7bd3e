"""A need for help is never dropped."""

import pytest

from agency.codes.queries import casualty_types_without_fire
from agency.models import EventType
from dispatch.tests.replica import Replica
from dispatch.tests.room import NORTH
from dispatch.tests.test_lists import add


def rows(room, who):
    return [(e["type"], e["precedence"], e["state"]) for e in room.do(who, "ES")["events"]]


@pytest.mark.parametrize("dept", [{"DPT": "F"}, {"DPT": "C"}, {}])
def test_a_burning_car_closed_into_a_crash_reaches_fire(fire, dept):
    crash = fire.call(TYPE="ACC N")
    form = {"LOC": NORTH, "TYPE": "FIRE V", "RE": "NOW BURNING"} | dept
    answer = fire.do("P2", f"DU.{crash['number']}", **form)
    assert answer["message"] == "CLOSED 0002 DUPLICATE OF 0001, FIRE 0003 TO F"
    theirs = fire.do("F", "Q")["event"]
    assert (theirs["type"], theirs["precedence"], theirs["twin"]) == ("FIRE V", 1, crash["number"])
    assert "NOW BURNING" in theirs["form"]["RE"]


def test_a_shooting_closed_into_a_medical_call_reaches_police(fire):
    aid = fire.call("R", TYPE="AID", DPT="F")
    shots = fire.call("R", TYPE="SHOTS")
    assert "POLICE 0003 TO N" in fire.do("N", f"DU.{aid['number']}", shots)["message"]
    assert ("SHOTS", 0, "queued") in rows(fire, "N")


def test_a_dpt_that_the_operator_gave_wins_over_the_type(fire):
    crash = fire.call(TYPE="ACC N")
    fire.do("P2", f"DU.{crash['number']}", LOC=NORTH, TYPE="FIRE V", DPT="P")
    fire.do("N", "UP", crash, TYPE="FIRE S", DPT="P")
    assert not fire.call(TYPE="FIRE S", DPT="P")["warning"]
    assert rows(fire, "F") == []


def test_a_twin_is_alerted_with_the_new_type_and_reopened_if_it_has_closed(fire):
    board = Replica(fire.users["F"])
    police = fire.call("R.3", TYPE="ACC I", DPT="C")
    answer = fire.do("P2", f"DU.{police['number']}", LOC=NORTH, TYPE="FIRE V", RE="SMOKE")
    assert answer["message"].endswith("FIRE 0002 ALERTED")
    twin = fire.show({"number": police["twin"]})
    assert twin["alert"].startswith("NOW REPORTED AS FIRE V") and twin["precedence"] == 1
    fire.do("F", f"D.{twin['number']}.E1")
    fire.do("F", "C.E1.712K")
    answer = fire.do("N", "UP", police, TYPE="FIRE S", RE="IT HAS REACHED THE HOUSE")
    assert answer["message"] == "UPDATED 0001, FIRE REOPENED 0002 TO F"
    board.assert_current()
    again = fire.do("F", "Q")["event"]
    assert again["type"] == "FIRE S" and "REACHED THE HOUSE" in again["form"]["RE"]


@pytest.mark.parametrize("line", ["UP", "R", "R.1.S", "D..1A1"])
def test_a_police_event_retyped_as_a_fire_reaches_fire_with_its_own_hazards(fire, line):
    fire.units("1A1")
    fire.hire("clerk", "900", "records", dept="C")
    add(fire, "hazmat")
    event = fire.call()
    assert ", FIRE 0002 TO F" in fire.do("N", line, event, TYPE="FIRE S")["message"]
    theirs = fire.do("F", "Q")["event"]
    assert (theirs["type"], theirs["precedence"]) == ("FIRE S", 1)
    assert "H" in theirs["location"]["flags"]


def test_a_fire_event_retyped_as_a_crime_reaches_police(fire):
    fire.do("F", "UP", fire.call("R", TYPE="AID", DPT="F"), TYPE="ASLT")
    assert rows(fire, "N") == [("ASLT", 1, "queued")]


def test_retyping_and_routing_to_fire_by_name_passes_the_event_itself(fire):
    assert fire.do("N", "R.1.F", fire.call(), TYPE="FIRE V")["message"] == "ROUTED 0001 TO F"


@pytest.mark.parametrize("line", ["R.1.N", "RD.1A1", "D..1A1"])
def test_a_fire_call_sent_to_a_police_area_out_of_habit_reaches_fire_too(fire, line):
    fire.units("1A1")
    assert "FIRE 0002 TO F" in fire.do("N", line, LOC=NORTH, TYPE="AID", DPT="F")["message"]
    assert rows(fire, "F") == [("AID", 1, "queued")]


def test_a_car_that_comes_upon_a_fire_calls_fire(fire):
    fire.units("1A1")
    assert fire.do("N", f"OV.1A1.FIRE V.{NORTH}")["message"].endswith("FIRE 0002 TO F")


def test_changing_dpt_to_the_other_side_gets_the_event_there(fire):
    assert fire.do("N", "UP", fire.call(), DPT="F")["message"].endswith("ROUTED 0001 TO F")
    worked = fire.working("1A1")
    assert fire.do("N", "UP", worked, DPT="F")["message"].endswith("FIRE 0003 TO F")
    assert fire.summary("N") == [worked["number"]]


def test_a_fire_type_with_no_dpt_stays_with_police_and_is_marked_until_somebody_decides(fire):
    answer = fire.do("P1", "R", LOC=NORTH, TYPE="FIRE S")
    first, second = answer["event"], fire.call(TYPE="SICK")
    assert answer["message"] == "ROUTED 0001 TO N, FIRE NOT NOTIFIED"
    assert (first["dept"], first["alert"]) == ("P", "FIRE NOT NOTIFIED")
    assert fire.do("N", "Q")["event"]["warning"] == "FIRE NOT NOTIFIED"
    assert fire.do("N", "UP", second, DPT="P")["event"]["warning"] == ""
    assert rows(fire, "F") == []
    assert fire.do("N", "UP", first, DPT="C")["event"]["warning"] == ""
    assert rows(fire, "F") == [("FIRE S", 1, "queued")]


def test_a_duplicate_of_no_named_event_cannot_be_the_only_word_of_a_fire(fire):
    form = {"LOC": NORTH, "TYPE": "FIRE V", "DPT": "F"}
    assert fire.do("P1", "DU", **form)["message"].endswith("FIRE NOT NOTIFIED")
    fire.call(TYPE="ACC N")
    assert "AS IN DU.0002" in fire.refused("P1", "DU", **form)


def test_set_up_lists_the_casualty_types_that_an_older_installation_sends_to_police(room, client):
    assert casualty_types_without_fire() == []
    assert {t.dept for t in EventType.objects.filter(pk__in=["ACC I", "SUIC", "EXPLO"])} == {"C"}
    EventType.objects.filter(pk="ACC I").update(dept="")
    client.force_login(room.hire("admin", "1", "admin"))
    assert "ACC I (injury crash)" in client.get("/setup").text


def test_a_crime_sent_to_fire_with_no_dpt_is_marked(fire):
    assert fire.call("R.1.F", TYPE="ASLT")["warning"] == "POLICE NOT NOTIFIED"


def test_fire_gets_a_queued_event_when_a_police_car_is_sent_with_the_change_of_dpt(fire):
    fire.units("1A1")
    fire.do("N", "D..1A1", fire.call(TYPE="ACC N"), TYPE="FIRE V", DPT="F")
    assert rows(fire, "F") == [("FIRE V", 1, "queued")]
