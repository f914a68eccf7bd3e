from random import Random

import pytest

from agency.errors import BadInput
from agency.models import JournalEntry
from complaints.models import Event
from dispatch.fire.models import RunCard
from dispatch.fire.queries import turnout
from dispatch.tests.replica import Replica
from dispatch.tests.room import FAR_NORTH, NORTH, SOUTH, load
from dispatch.tests.test_lists import add


def combined(room, **form):
    police = room.call("R", **{"DPT": "C", "TYPE": "FIRE S"} | form)
    return police, room.show({"number": police["twin"]})


def card(event):
    called = turnout(Event.objects.get(pk=event["number"]))
    return called and {unit.name: reason for unit, reason in called.companies}


def test_a_fire_routes_by_its_box_and_closes_without_a_beat(fire):
    assert fire.call("R", DPT="F", LOC=SOUTH)["area"] == "F2"
    assert "NO FIRE BOX" in fire.refused("P1", "R", DPT="F", LOC="THE JETTY", TYPE="FIRE O")
    event = fire.call("R.1.F", DPT="F", LOC="THE JETTY")
    fire.do("F", "D..E1", event)
    assert fire.do("F", "C.E1.713K")["event"]["state"] == "closed"


def test_a_joint_powers_call_goes_to_fire_alone_and_never_flags(fire):
    head = "street,left_from,left_to,right_from,right_to,city_code,fire_district,geometry\n"
    load("streets", head + 'KELP AVE,100,198,101,199,FV,23,"LINESTRING (-118 33.6, -118 33.61)"')
    fire.hire("clerk", "41", "records")
    add(fire, "medical", NORTH)
    for dept in "FC":
        event = fire.call("R", DPT=dept, CITY="FV")
        assert (event["area"], event["twin"], event["location"]["flags"]) == ("F2", None, "-" * 8)


def test_each_alarm_calls_its_companies_and_the_next_stands_in_for_a_busy_one(fire):
    event = fire.call("R", DPT="F", TYPE="FIRE S")
    fire.do("F", "O.L1")
    assert card(event) == {
        "E1": "FIRST ALARM, BOX 21",
        "E2": "FIRST ALARM, BOX 21",
        "L2": "FIRST ALARM, BOX 21, FOR L1 (OUT OF SERVICE)",
    }
    fire.do("F", "D..E1.E2.L2", event)
    fire.do("F", "AV.L1")
    assert card(event) == {}
    assert fire.do("F", "AL", event)["message"] == "SECOND ALARM ON 0001, CARD CALLS FOR L1 E3"
    [notice] = JournalEntry.objects.latest("seq").content["notices"]
    assert notice["areas"] == ["CD", "F", "F2"]
    fire.do("F", "C.E1.711K")
    assert list(card(event)) == ["L1", "E3"]
    assert "BACK TO FIRST" in fire.do("F", "AL.1.1")["message"]
    fire.do("F", "AL.1.4")
    assert "ALREADY AT FOURTH" in fire.refused("F", "AL.1")
    assert "BELONGS TO AREA F" in fire.refused("N", "AL.1.2")


def test_a_card_that_cannot_be_filled_says_which_companies_it_lacks(fire):
    event = fire.call("R", DPT="F", TYPE="FIRE S")
    fire.do("F", "O.E3.E4.L2")
    assert fire.do("F", "AL", event)["message"].endswith("FOR E1 E2 L1, SHORT OF E3 L2")
    fire.do("F", "D..E1.E2.L1", event)
    assert fire.do("F", "AL", event)["message"] == "THIRD ALARM ON 0001, SHORT OF E3 L2 E4"
    assert "SHORT OF E3 L2 E4" in fire.do("F", "REC", event)["lines"]


@pytest.mark.parametrize("form", [{}, {"DPT": "F", "TYPE": "AID"}, {"DPT": "F", "LOC": SOUTH}])
def test_no_card_applies_to_a_police_call_a_sick_person_or_a_box_without_one(fire, form):
    assert card(fire.call("R", **form)) is None


def test_run_cards_update_in_place_and_a_bad_one_changes_nothing(fire):
    load("runcards", "box,first\n21,e4\n22,E1")
    with pytest.raises(BadInput, match="Row 3: E1 is on the card twice"):
        load("runcards", "box,first,second\n21,E2,\n23,E1,E1")
    assert {c.box: c.first + c.second for c in RunCard.objects.all()} == {
        "21": ["E4"],
        "22": ["E1"],
    }


def test_a_combined_call_is_two_events_that_share_place_and_remarks(fire):
    answer = fire.do("P1", "R", DPT="C", LOC=NORTH, TYPE="FIRE S", RE="SMOKE")
    assert (answer["message"], answer["duplicates"]) == ("ROUTED 0001 TO N, FIRE 0002 TO F", [])
    police, twin = answer["event"], fire.do("F", "Q")["event"]
    assert (twin["twin"], twin["dept"], twin["form"]["DPT"]) == (police["number"], "F", "C")

    fire.do("F", "UP", twin, LOC=FAR_NORTH)
    fire.do("F", "UP", twin, RE="FLAMES")
    seen = fire.show(police)
    assert (seen["location"]["label"], seen["beat"]) == ("290 KELP AVE", "02")
    assert seen["alert"] == "LOCATION CHANGED BY F: LOC BEAT; REMARK FROM F"
    assert [remark["text"] for remark in seen["remarks"]] == ["SMOKE", "FLAMES"]
    assert "CHANGED SINCE" in fire.refused("N", "UP", police, version=police["version"], LOC=SOUTH)

    fire.do("N", "UP.0", police, WPN="RIFLE", TYPE="ARSON*")
    seen = fire.show(twin)
    assert (seen["form"]["WPN"], seen["form"]["TYPE"], seen["precedence"]) == (
        "RIFLE",
        "FIRE S*",
        1,
    )
    assert "ITS FIRE EVENT IS 0002" in fire.refused("N", "AL", police)
    assert "NOT A DUPLICATE" in fire.refused("N", "DU.2", police)
    assert "FIRE SIDE" in fire.refused("N", "R.1.F", police)


def test_one_side_closes_alone_and_catches_up_when_reopened(fire):
    police, twin = combined(fire)
    fire.do("N", "CA", police)
    assert fire.show(twin)["alert"] == "POLICE 0001 CLOSED CANCELLED"
    fire.do("F", "UP", twin, LOC=FAR_NORTH, RE="NEXT BLOCK")
    assert fire.show(police)["form"]["LOC"] == NORTH
    again = fire.do("CD", f"RO.{police['number']}")["event"]
    assert again["form"]["LOC"] == FAR_NORTH and "NEXT BLOCK" in again["form"]["RE"]


@pytest.mark.parametrize(("dept", "who", "other"), [("P", "N", "F"), ("F", "F", "N")])
def test_dpt_c_calls_in_the_other_side_which_alone_can_call_itself_off(fire, dept, who, other):
    event = fire.call("R", DPT=dept, RE="FIRST")
    assert fire.do(who, "UP", event, DPT="C")["message"].endswith(f"0002 TO {other}")
    twin = fire.do(other, "Q")["event"]
    assert "FIRST" in twin["form"]["RE"]
    assert "DPT STAYS C" in fire.refused(who, "UP", event, DPT=dept)
    fire.do(other, "CA", twin)
    assert fire.do(who, "UP", event, DPT=dept)["event"]["twin"] is None


def test_a_combined_on_view_queues_for_the_other_side_even_with_no_beat(fire):
    event = fire.do("F", "D..E1", DPT="C", LOC="THE JETTY", TYPE="FIRE S")["event"]
    twin = fire.show({"number": event["twin"]})
    assert (twin["dept"], twin["area"], twin["state"], twin["precedence"]) == (
        "P",
        "CD",
        "queued",
        1,
    )


def test_both_sides_closing_a_duplicate_carry_its_remark_over_once(fire):
    first, second = combined(fire), combined(fire, RE="CHILD INSIDE")
    for who, stays, duplicate in zip("NF", first, second, strict=True):
        fire.do(who, f"DU.{stays['number']}", duplicate)
    assert [fire.show(event)["form"]["RE"].count("CHILD INSIDE") for event in first] == [1, 1]


def test_a_combined_call_stays_one_event_where_there_is_no_fire_area(room):
    event = room.call("R", DPT="C")
    assert (event["area"], event["twin"], Event.objects.count()) == ("N", None, 1)


def test_the_fire_side_hears_of_no_police_list_but_to_stage(fire):
    fire.hire("clerk", "41", "records")
    _, twin = combined(fire)
    add(fire, "gun", NORTH)
    assert fire.show(twin)["alert"] == ""
    add(fire, "criminal", NORTH)
    assert fire.show(twin)["alert"]
    seen = fire.show(twin, "F")
    assert seen["location"]["flags"] == "-" * 8
    assert [element["list"] for element in seen["list_elements"]] == ["STAGE FOR POLICE"]


def test_random_commands_keep_twins_alike_and_the_fire_screen_current(fire):
    random, board, done = Random(5), Replica(fire.users["F"]), set()
    lines = ("UP", "UP", "UP", "AL", "CA", "RO", "R", "DU.{}", "D..E1", "C.E1.711K")
    edits = ({}, {"RE": "MORE"}, {"LOC": SOUTH}, {"LOC": NORTH}, *({"DPT": d} for d in "PFCC"))
    for step in range(200):
        if step % 25 == 0:
            fire.call("R", DPT=random.choice("PFCC"))
        one, other = random.choices(list(Event.objects.order_by("-pk").values("number")[:4]), k=2)
        line = random.choice(lines)
        if fire.send("CD", line.format(other["number"]), one, **random.choice(edits)).status == 200:
            done.add(line)
        board.assert_current()
        for event in Event.objects.filter(twin__dept="F"):
            twin = event.twin
            assert (event.dept, twin.twin_id) == ("P", event.pk)
            if event.is_open and twin.is_open:
                told = [sorted(e.remarks.values_list("text")) for e in (event, twin)]
                assert (event.location, told[0]) == (twin.location, told[1])
    assert done == set(lines)


def test_the_admin_page_refuses_a_bad_call_sign_and_a_second_card_for_a_box(fire, client):
    client.force_login(fire.hire("admin", "1", "admin"))
    page = "/admin/dispatch/runcard/add/"
    assert "Use capital letters" in client.post(page, {"box": "22", "first": "e1 e!"}).text
    assert "already exists" in client.post(page, {"box": "021", "first": "e1"}).text
    client.post(page, {"box": "22", "first": "e1, l1"})
    assert RunCard.objects.get(box="22").first == ["E1", "L1"]
