"""Backups, holds, notes and crews, where one feature meets another."""

import pytest
from django.utils import timezone

from agency.journal.record import stamp
from dispatch.emergencies.actions import declare_emergency
from dispatch.mobile.queries import field_view
from dispatch.mobile.route import goal_of
from dispatch.tests.replica import Replica
from dispatch.tests.room import FAR_NORTH, NORTH, SOUTH, load
from dispatch.tests.test_car_changes import told
from dispatch.tests.test_emergencies import row
from dispatch.tests.test_timeline import send
from dispatch.units.queries import unit_named


def remarks(room, number):
    return [one["text"] for one in room.show({"number": number})["remarks"]]


def test_a_late_note_on_a_duplicate_reaches_each_side_of_the_call_that_stays_once(fire):
    stays, duplicate = fire.call(DPT="C"), fire.call()
    fire.do("N", f"DU.{stays['number']}", duplicate)
    assert fire.do("P1", "N.3.HE HAS A GUN")["message"].endswith("CLOSED, AND ON 0001 0002")
    for number in ("1", "2"):
        assert remarks(fire, number).count("FROM 0003: HE HAS A GUN") == 1
    assert fire.show(stays)["alert"] == "REMARK FROM P1"


def test_a_late_note_reaches_the_open_twin_and_reopening_does_not_repeat_it(fire):
    fire.do("N", "CA", fire.call(DPT="C"))
    send(fire, "N.1.HE HAS A GUN")
    assert remarks(fire, "2") == ["HE HAS A GUN"]
    send(fire, "RO.1", "N.1.STILL THERE")
    assert remarks(fire, "1") == remarks(fire, "2") == ["HE HAS A GUN", "STILL THERE"]


def test_a_reopened_side_has_the_address_that_its_twin_corrected_before_closing(fire):
    police = fire.call(DPT="C")
    fire.do("F", "CA", {"number": police["twin"]})
    fire.do("N", "CA", police, LOC=FAR_NORTH, WPN="KNIFE")
    for who, line in (("F", "RO.2"), ("N", "RO.1")):
        form = fire.do(who, line)["event"]["form"]
        assert (form["LOC"], form["WPN"]) == (FAR_NORTH, "KNIFE")


def test_a_fire_companys_crew_reads_no_hit_or_check_whatever_their_accounts_say(fire):
    fire.hire("engine", "8E1", "officer")
    fire.call(VEH="7HOT777")
    send(fire, "HL.V.7HOT777.GETAWAY", "HL.V.8HOT888.GETAWAY", "D.1.E1")
    send(fire, "NV.1.SUSPECT.7HOT777", "NQ.1.V1")
    assert "GETAWAY" in str(fire.do("N", "NL.1"))
    for line in ("NL.E1", "N.E1.SAW 8HOT888", "A.E1"):
        assert "GETAWAY" not in str(fire.do("engine", line)), line
    event = field_view(fire.actor("engine"))["event"]
    assert (event["hits"], event["vehicles"][0]["check"]) == (["HIT"], None)


def test_a_fire_companys_crew_reads_no_police_list_text(fire, client):
    load("lists", "kind,number,street,name,reference,text\nwarrant,110,KELP AVE,JOHN DOE,W-77,X")
    call = fire.working("1A1")
    send(fire, "D.1.E1")
    for serial, reads in (("81A1", True), ("8E1", False)):
        client.force_login(fire.hire(serial, serial, "officer"))
        answer = client.get(f"/api/v1/events/{call['number']}/lists")
        assert (answer.status_code, "JOHN DOE" in answer.text) == (200, reads)


def test_any_call_sign_can_be_pre_empted(room):
    room.working("SIERRA1")
    room.call()
    assert room.do("N", "PE.2.SIERRA1")["event"]["units"] == ["SIERRA1"]


@pytest.mark.parametrize(
    ("before", "after", "place"),
    [
        (f"SG.1A1.{FAR_NORTH}", "A.1A1", "110 KELP AVE"),
        ("E.1A1", f"SG.1A1.{FAR_NORTH}", "290 KELP AVE"),
        (f"TR.1A1.{SOUTH}", "TA.1A1", "950 TERN WAY"),
    ],
)
def test_backup_follows_a_unit_that_stages_or_arrives(room, before, after, place):
    room.hire("car", "81A2", "officer")
    room.working("1A1")
    room.units("1A2")
    send(room, before)
    warned = any("HAS LEFT THERE" in line for line in room.do("N", "BU.1A1.1A2")["lines"])
    assert warned == before.startswith("TR")
    send(room, after)
    assert told(room) == [f"BACK UP 1A1 AT {place}"]


def test_backup_is_told_that_its_unit_has_left_with_a_prisoner(room):
    room.hire("car", "81A2", "officer")
    room.working("1A1")
    room.units("1A2")
    send(room, "BU.1A1.1A2", f"TR.1A1.{SOUTH}")
    assert told(room) == ["1A1 HAS LEFT FOR 950 TERN WAY"]


def test_backup_is_routed_to_a_stops_corrected_place(room):
    room.units("1A1", "1A2")
    stop, board = room.do("N", f"TS.1A1.1ABC123.{NORTH}")["event"], Replica(room.users["N"])
    send(room, "BU.1A1.1A2")
    place = room.do("N", "UP", stop, LOC=SOUTH)["event"]["location"]
    assert goal_of(unit_named("1A2")) == pytest.approx((place["lon"], place["lat"]))
    board.assert_current()


def test_a_unit_that_replaces_a_backup_goes_where_the_backup_was_going(room):
    room.hire("car", "81A3", "officer")
    room.working("1A1")
    room.units("1A2", "1A3")
    send(room, f"UL.1A1.{SOUTH}", "BU.1A1.1A2", "X.1A2.1A3")
    assert told(room) == ["BACK UP 1A1 AT 950 TERN WAY"]


def test_backup_for_a_unit_in_trouble_goes_to_its_newest_place(room):
    room.units("1A1", "1A2")
    send(room, f"UL.1A1.{NORTH}")
    fix = {"source": "fix", "text": SOUTH, "loc": SOUTH, "lat": 33.59, "lon": -118.0976}
    fix |= {"sure": True, "at": stamp(timezone.now())}
    declare_emergency(actor=room.actor("N").seated(), unit=unit_named("1A1"), fix=fix)
    assert room.do("N", "BU.1A1.1A2")["message"].endswith("BACKING 1A1 AT 950 TERN WAY")


def test_a_mistyped_odometer_is_refused_and_a_corrected_one_moves_no_unit(room):
    room.working("1A1")
    for typed in ("41230.55", "41,230", "41230000"):
        assert f"ODOMETER {typed} INVALID" in room.refused("N", f"TR.1A1.JAIL.{typed}")
    send(room, "TR.1A1.JAIL.100", "TA.1A1.160", "UL.1A1.THE CLINIC", "TA.1A1.106")
    assert row(room)["location"]["text"] == "THE CLINIC"


@pytest.mark.parametrize("line", ["H.2", "H.2.1A2", "D.2.1A2", "CA"])
def test_a_car_is_no_longer_offered_a_call_whose_hold_has_ended(room, line):
    room.hire("car", "81A1", "officer")
    room.working("1A1")
    room.units("1A2")
    held = room.call()
    send(room, "H.2.1A1", "A.1A1", "C.1A1.282K")
    assert told(room)[0].startswith("HELD FOR YOU")
    room.do("N", line, held)
    assert told(room) == []


def test_a_unit_in_trouble_is_offered_its_held_call_only_once_that_is_over(room):
    room.working("1A1")
    room.call()
    send(room, "H.2.1A1", "A.1A1", "EM.1A1")
    assert room.do("N", "C.1A1.282K")["lines"] == []
    assert room.do("N", "EO.1A1")["lines"][0].startswith("HELD FOR 1A1: 0002")


@pytest.mark.parametrize(("line", "form"), [("UP", {"DPT": "F"}), ("R.F", {})])
def test_a_hold_follows_a_duplicate_but_never_crosses_to_the_other_department(fire, line, form):
    fire.units("1A1")
    stays, duplicate = fire.call(), fire.call()
    send(fire, "H.2.1A1")
    fire.do("N", "DU.1", duplicate)
    assert fire.show(stays)["held_for"] == "1A1"
    moved = fire.do("N", line, stays, **form)["event"]
    assert (moved["area"], moved["held_for"]) == ("F", None)


def test_a_relief_patrols_the_beats_of_its_own_roster_line(room):
    load("roster", "watch,unit,area,officers,beats\nNIGHT,1A1,N,901,02")
    room.units("1A1")
    send(room, "BT.1A1.01", "LW.NIGHT")
    assert row(room)["beats"] == ["02"]


def test_a_transport_does_not_send_help_back_to_where_the_call_began(room):
    room.working("1A1")
    send(room, f"UL.1A1.{FAR_NORTH}", "EM.1A1", f"TR.1A1.{SOUTH}")
    assert unit_named("1A1").last_known[0]["text"] == "290 KELP AVE"
