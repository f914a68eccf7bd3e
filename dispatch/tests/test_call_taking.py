"""The call taker keeps the call, and anybody adds a note in one line."""

import pytest

from agency.models import JournalEntry
from dispatch.tests.room import SOUTH
from dispatch.tests.test_car_changes import told


def test_a_writer_corrects_a_routed_call_and_its_dispatcher_and_car_are_told_what_changed(room):
    room.hire("car", "81A1", "officer")
    call = room.working("1A1")
    event = room.do("P2", "UP.1", call, LOC=SOUTH, WPN="KNIFE")["event"]
    assert event["alert"] == "LOCATION CHANGED BY P2: LOC WPN PREC"
    assert told(room) == ["NEW ADDRESS: 950 TERN WAY", "WEAPON: KNIFE", "MORE URGENT: PRECEDENCE 1"]
    assert "UP SAVES YOUR CHANGES" in room.refused("P1", "R", call, WPN="GUN")
    assert "BELONGS TO AREA N" in room.refused("S", "UP", call, WPN="GUN")


@pytest.mark.parametrize(
    ("line", "form"),
    [
        ("UP.4", {}),
        ("UP", {"TYPE": "FIRE S"}),
        ("UP", {"DPT": "P"}),
        ("UP", {"DPT": ""}),
        ("UP", {"LOC": "110/KELP/-----/APT ----/DPT P/RD --/"}),
    ],
)
def test_a_writer_takes_nothing_away(fire, line, form):
    call = fire.call(TYPE="FIRE S*", DPT="C")
    fire.do("F", "CA", {"number": call["twin"]})
    assert "ONLY ITS DISPATCHER" in fire.refused("P1", line, call, **form)


def test_a_writers_new_type_keeps_the_hazard_and_brings_its_urgency_and_department(fire):
    event = fire.do("P1", "UP", fire.call(TYPE="SUSP*"), TYPE="SHOTS")["event"]
    assert (event["form"]["TYPE"], event["precedence"]) == ("SHOTS*", 0)
    event = fire.do("P1", "UP", event, DPT="F")["event"]
    assert (event["area"], event["form"]["DPT"]) == ("N", "C")
    assert fire.summary("F").count(event["twin"]) == 1


def test_a_note_finds_its_event_by_unit_number_or_display_and_leaves_the_display(room):
    first, second = room.working("1A1"), room.working("2")
    for line, on in (("N.1A1.ONE. NORTH.", second), ("N.1.TWO", second), ("N..THREE", first)):
        assert room.do("N", line, on)["show"] == ""
    room.do("P1", "N.2.A UNIT ON DUTY WINS")
    texts = [[one["text"] for one in room.show(event)["remarks"]] for event in (first, second)]
    assert texts == [["1A1: ONE. NORTH.", "TWO", "THREE"], ["2: A UNIT ON DUTY WINS"]]


def test_a_closed_event_takes_a_late_note_and_an_idle_unit_keeps_one_in_its_history(room):
    room.working("1A1")
    for line in ("C.1A1.282K", "HL.V.7HOT777.GETAWAY", "N.1A1.CAR HAS A FLAT"):
        room.do("N", line)
    assert "CAR HAS A FLAT" in JournalEntry.objects.filter(subjects=["unit:1A1"]).last().body
    answer = room.do("P1", "N.1.HE DROVE 7HOT777")
    assert answer["event"]["remarks"][0]["late"] and answer["lines"] == ["HIT"]


def test_an_officer_adds_a_late_note_only_to_a_call_that_was_theirs(room):
    room.hire("car", "81A1", "officer")
    theirs, other = room.working("1A1"), room.call()
    room.do("car", "C.1A1.282K")
    assert room.do("car", f"N.{theirs['number']}.THE GATE CODE IS WRONG")["event"] is None
    assert [one["late"] for one in room.show(theirs)["remarks"]] == [True]
    assert room.send("car", f"N.{other['number']}.TEXT").status == 403


@pytest.mark.parametrize("raised_already", [False, True])
def test_a_writers_urgency_reaches_both_sides_of_a_call(fire, raised_already):
    call = fire.call(DPT="C")
    if raised_already:
        fire.do("N", "UP.0", call)
    assert "0002 IS NOW AT PRECEDENCE 0" in fire.do("P1", "UP.0", call, WPN="GUN")["message"]
    for number in (call["number"], call["twin"]):
        side = fire.show({"number": number})
        assert (side["precedence"], side["form"]["WPN"]) == (0, "GUN")


def test_an_unread_weapon_outlasts_later_news(room):
    call = room.working("1A1")
    for form in ({"WPN": "KNIFE"}, {"PHN": "555-0100"}, {"RE": "MORE"}):
        event = room.do("P1", "UP", {"number": call["number"]}, **form)["event"]
    assert event["alert"] == "CHANGED BY P1: WPN PHN; REMARK FROM P1"
