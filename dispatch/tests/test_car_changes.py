"""The car is told of all that changes its job."""

import pytest

from dispatch.mobile.queries import field_view
from dispatch.tests.room import NORTH, SOUTH
from dispatch.tests.test_lists import add


@pytest.fixture
def call(room):
    room.hire("car", "81A1", "officer")
    return room.working("1A1")


def told(room, who="car"):
    return [change["text"] for change in field_view(room.actor(who))["changes"]]


@pytest.mark.parametrize(
    ("line", "form", "text"),
    [
        ("F.1A1", {}, "CANCELLED: YOU ARE OFF 0001 SUSP 110 KELP AVE"),
        ("C.1A1.282S", {}, "CANCELLED: YOU ARE OFF 0001 SUSP 110 KELP AVE"),
        ("UP", {"LOC": SOUTH}, "NEW ADDRESS: 950 TERN WAY"),
        ("UP", {"LOC": "the jetty"}, "NEW ADDRESS: the jetty"),
        ("UP", {"LOC": f"{NORTH} #4"}, "NEW ADDRESS: 110 KELP AVE #4"),
        ("UP", {"XST": "DUNE"}, "CROSS STREET: DUNE"),
        ("UP", {"TYPE": "SUSP*"}, "NOW MARKED AS A HAZARD"),
        ("UP", {"TYPE": "BURG"}, "NOW BURG BURGLARY"),
        ("UP", {"WPN": "KNIFE"}, "WEAPON: KNIFE"),
        ("UP.1", {}, "MORE URGENT: PRECEDENCE 1"),
    ],
)
def test_each_change_to_the_job_is_told(room, call, line, form, text):
    room.do("N", line, call, **form)
    assert told(room) == [text]


def test_what_changes_nothing_for_the_car_is_not(room, call):
    room.do("N", "UP.4", call, LOC="110 KELP AVE", NAM="A CALLER")
    room.do("car", "A.1A1")
    room.do("N", "C.1A1.282K")
    assert told(room) == []


def test_changes_that_come_by_a_duplicate_a_list_or_the_other_side_are_told(fire, call):
    fire.do("P2", f"DU.{call['number']}", LOC=NORTH, TYPE="WEAPN", VEH="7HOT777")
    fire.hire("clerk", "900", "records")
    add(fire, "gun")
    fire.do("N", "HL.V.7HOT777.STOLEN")
    assert told(fire) == [
        "NOW MARKED AS A HAZARD",
        "VEHICLE: 7HOT777",
        "MORE URGENT: PRECEDENCE 1",
        "NEW LIST ENTRY AT THE ADDRESS",
        "HIT ON THE HOT LIST",
    ]
    fire.hire("engine", "8E1", "officer", dept="F")
    twin = fire.do("N", "UP", call, DPT="C")["event"]["twin"]
    fire.do("F", f"D.{twin}.E1")
    add(fire, "warrant")
    assert told(fire, "engine") == ["HIT ON THE HOT LIST"]
    fire.do("N", "UP", call, LOC=SOUTH)
    assert told(fire, "engine")[1:] == ["NEW ADDRESS: 950 TERN WAY"]


def test_a_tap_covers_only_what_the_officer_saw(room, call):
    room.do("N", "UP", call, LOC=SOUTH)
    [seen] = field_view(room.actor("car"))["changes"]
    room.do("N", "UP", call, WPN="KNIFE")
    room.do("car", f"SN.1A1.{seen['id']}")
    assert told(room) == ["WEAPON: KNIFE"]


def test_a_car_that_is_sent_back_is_no_longer_told_that_it_is_off(room, call):
    room.do("N", "F.1A1")
    room.do("N", "D..1A1", call)
    assert told(room) == []


def test_a_car_that_is_sent_to_a_hit_is_told_of_it(room):
    room.hire("car", "81A1", "officer")
    room.do("N", "HL.V.7HOT777.STOLEN")
    room.working("1A1", VEH="7HOT777")
    assert told(room) == ["HIT ON THE HOT LIST"]


def test_a_lookouts_hit_is_not_called_the_hot_lists(room):
    room.hire("car", "81A1", "officer")
    room.working("1A1", VEH="7HOT777")
    room.do("N", "BO.GRAY SEDAN 7HOT777")
    assert told(room) == ["HIT ON A LOOKOUT"]
