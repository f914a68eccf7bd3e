from datetime import UTC, datetime

import pytest
from django.utils import timezone

from complaints.models import Counter, Event
from dispatch.tests.replica import Replica
from dispatch.tests.room import FAR_NORTH, NORTH, SOUTH


def test_bare_route_takes_precedence_from_the_type_and_area_from_the_beat(room):
    event = room.call("R", LOC=SOUTH, TYPE="acc i")
    assert (event["precedence"], event["area"], event["beat"]) == (1, "S", "03")
    assert (event["state"], event["form"]["TYPE"]) == ("queued", "ACC I")


def test_a_typed_beat_wins_over_the_geofile_and_regains_its_zero(room):
    event = room.call("R.2", BEAT="3")
    assert (event["beat"], event["area"]) == ("03", "S")


@pytest.mark.parametrize(
    ("line", "form", "cause", "field"),
    [
        ("R.2.N", {"TYPE": "SUSP"}, "LOC IS REQUIRED", "LOC"),
        ("R.2.N", {"LOC": NORTH}, "TYPE IS REQUIRED", "TYPE"),
        ("R.2.N", {"LOC": NORTH, "TYPE": "*"}, "TYPE IS REQUIRED", "TYPE"),
        ("R.2.N", {"LOC": NORTH, "TYPE": "DRAGON"}, "NO TYPE DRAGON", "TYPE"),
        ("R.2.N", {"LOC": NORTH, "TYPE": "SUSP", "DPT": "Z"}, "DPT MUST BE", "DPT"),
        ("R.2.W", {"LOC": NORTH, "TYPE": "SUSP"}, "NO AREA W", ""),
        ("R.8.N", {"LOC": NORTH, "TYPE": "SUSP"}, "PRECEDENCE 8 INVALID", ""),
        ("R.2", {"LOC": "THE JETTY", "TYPE": "SUSP"}, "NAME THE AREA", ""),
    ],
)
def test_a_refused_call_names_the_cause_and_uses_no_number(room, line, form, cause, field):
    status, answer = room.send("P1", line, **form)
    assert (status, answer["field"], answer["saved"]) == (409, field, False)
    assert cause in answer["message"]
    assert room.call()["number"].endswith("-000001")


def test_a_typed_address_is_never_replaced_by_a_nearby_one(room):
    event = room.call(LOC="110 Kelb Ave")
    assert event["form"]["LOC"] == "110 Kelb Ave"
    assert (event["location"]["status"], event["location"]["lat"]) == ("invalid", None)
    assert event["beat"] == ""
    assert "110 KELP AVE" in event["location"]["suggestions"]


def test_a_street_and_its_cross_street_in_their_own_fields_verify(room):
    event = room.call(LOC="KELP", XST="DUNE")
    assert event["location"]["label"] == "KELP AVE & DUNE ST"
    assert event["form"]["LOC"] == "KELP"


def test_a_weapon_call_is_a_hazard_with_or_without_its_star(room):
    assert room.call(TYPE="WEAPN")["form"]["TYPE"] == "WEAPN*"
    assert room.call(TYPE="BURG *")["form"]["TYPE"] == "BURG*"
    assert room.call(TYPE="BURG")["hazard"] is False


def test_the_queue_gives_the_most_urgent_then_the_oldest(room):
    calls = [room.call(f"R.{precedence}.N")["number"] for precedence in (4, 1, 1, 0)]
    taken = [room.do("N", "", key="QUEUE")["event"]["number"] for _ in calls]
    assert taken == [calls[3], calls[1], calls[2], calls[0]]
    assert room.do("N", "Q")["message"] == "QUEUE EMPTY"


def test_a_setting_gives_the_queue_in_order_of_arrival(room):
    room.set(queue_in_arrival_order=True)
    first = room.call("R.4.N")
    room.call("R.1.N")
    assert room.do("N", "Q")["event"]["number"] == first["number"]


def test_the_summary_puts_calls_without_units_first(room):
    worked = room.working("1A1")
    room.do("N", "UP.1", worked)
    slow, quick = room.call("R.4.N"), room.call("R.2.N")
    assert room.summary("N") == [quick["number"], slow["number"], worked["number"]]
    assert room.summary("S") == []
    assert room.summary("S", "ES.N") == room.summary("N")


def test_precedence_0_sounds_everywhere_and_others_may_send_but_not_edit(room):
    board = Replica(room.users["S"])
    event = room.call("R.0.N", TYPE="ROBB")
    [notice] = board.follow()
    assert (notice["tone"], notice["areas"]) == ("alert", ["CD", "N", "S"])
    assert room.summary("S") == room.summary("CD") == [event["number"]]
    assert room.summary("P2") == []
    assert room.do("S", "Q")["message"] == "QUEUE EMPTY"
    assert "BELONGS TO AREA N" in room.refused("S", "UP", event, WPN="GUN")
    room.units("3S1", area="S")
    assert room.do("S", "D..3S1", event)["event"]["units"] == ["3S1"]


def test_an_event_sent_back_for_detail_keeps_its_number_and_urgency(room):
    event = room.call("R.1.N", TYPE="PARK")
    room.do("N", "R..P1", event, RE="WHICH HOUSE?")
    assert room.do("P1", "Q")["event"]["number"] == event["number"]
    again = room.do("P1", "R", event, RE="THE BLUE ONE")["event"]
    assert (again["area"], again["precedence"], again["state"]) == ("N", 1, "queued")
    assert Event.objects.count() == 1


def test_an_event_with_units_cannot_be_rerouted(room):
    assert "HAS UNITS" in room.refused("N", "R.3.S", room.working("1A1"))


def test_a_call_within_150_metres_is_offered_as_a_duplicate_and_still_routes(room):
    first = room.call()
    assert room.do("P2", "R", LOC="130 KELP", TYPE="SUSP")["duplicates"] == [first["number"]]
    assert room.do("P2", "R", LOC=FAR_NORTH, TYPE="SUSP")["duplicates"] == []
    assert len(room.summary("N")) == 3


def test_four_digits_that_fit_two_open_events_are_refused_naming_both(room):
    first = room.call()
    Counter.objects.update(last=10_000)
    second = room.call()
    message = room.refused("N", "EN.0001")
    assert first["number"] in message and second["number"] in message


def test_numbers_start_again_at_the_agencys_midnight_not_at_utcs(room, monkeypatch):
    def number_at(*utc):
        monkeypatch.setattr(timezone, "now", lambda: datetime(*utc, tzinfo=UTC))
        return room.call()["number"]

    assert number_at(2031, 1, 1, 7, 59, 58) == "30-000001"
    assert number_at(2031, 1, 1, 7, 59, 59) == "30-000002"
    assert number_at(2031, 1, 1, 8, 0, 0) == "31-000001"


@pytest.mark.parametrize(
    ("day", "hours", "shown"),
    [((2030, 3, 10), (9, 10), ["01:30", "03:30"]), ((2030, 11, 3), (8, 9), ["01:30", "01:30"])],
)
def test_remarks_keep_local_time_and_order_when_the_clocks_change(
    room, monkeypatch, day, hours, shown
):
    event = room.call()
    for hour in hours:
        monkeypatch.setattr(timezone, "now", lambda h=hour: datetime(*day, h, 30, tzinfo=UTC))
        room.do("N", "UP", event, RE=f"AT {hour} UTC")
    lines = room.show(event)["form"]["RE"].splitlines()
    assert lines == [f"{t} N/701 AT {h} UTC" for t, h in zip(shown, hours, strict=True)]


def test_a_writer_can_hand_back_a_call_that_got_units_while_it_was_out_for_detail(room):
    room.units("1A1")
    event = room.call()
    room.do("N", "R.3.P1", event)
    room.do("N", "D..1A1", event)
    assert "HAS UNITS" in room.refused("P1", "R.3.P2", event)
    back = room.do("P1", "R", event, LOC=FAR_NORTH)["event"]
    assert (back["area"], back["state"], back["units"]) == ("N", "dispatched", ["1A1"])
    assert back["alert"] == "LOCATION CHANGED BY P1: LOC BEAT; ROUTED BACK BY P1"


def test_the_shortest_whole_number_names_its_event(room):
    number = room.call()["number"]
    assert room.do("N", f"EN.{number[:2]}-1")["event"]["number"] == number
    assert room.do("N", f"CK.{number[:2]}-1")["message"] == "CHECKED 0001"
