import pytest

from agency.models import EventType
from complaints.models import Event
from dispatch.tests.room import NORTH, SOUTH


def test_units_that_cannot_go_are_named_and_the_rest_go(room):
    room.working("1A1")
    room.units("1A2", "1A3")
    room.do("N", "O.1A3")
    event = room.call()
    assert room.refused("N", "D..1A1.1A3", event) == "*DISP: NONE ERR: 1A1 1A3"
    assert room.do("N", "d .1a1.1A2.1A2.9X9", event)["message"] == "DISP: 1A2 ERR: 1A1 9X9"


def test_a_command_takes_thirty_units_and_an_event_two_hundred(room):
    names = [f"1A{n}" for n in range(201)]
    room.units(*names)
    event = room.call()
    assert "AT MOST 30 UNITS" in room.refused("N", "D.." + ".".join(names[:31]), event)
    for start in range(0, 199, 30):
        room.do("N", "D.." + ".".join(names[:199][start : start + 30]), event)
    answer = room.do("N", "D..1A199.1A200", event)
    assert answer["message"] == "DISP: 1A199 ERR: 1A200 (LIMIT OF 200 UNITS)"
    assert answer["event"]["units"] == names[:200]


def test_dispatch_saves_the_displayed_form_but_not_another_events(room):
    room.units("1A1", "1A2")
    shown, other = room.call(), room.call()
    assert room.do("N", "D..1A1", shown, VEH="VAN")["event"]["form"]["VEH"] == "VAN"
    answer = room.do("N", f"D.{other['number']}.1A2", shown, WPN="BAT")
    assert (answer["saved"], answer["event"]["form"]["WPN"]) == (False, "")


def test_a_refused_dispatch_keeps_no_edit_and_makes_no_event(room):
    event = room.call()
    room.refused("N", "D..9X9", event, RE="KEPT ON THE SCREEN")
    room.refused("N", "D..9X9", LOC=NORTH, TYPE="SUSP")
    assert room.show(event)["remarks"] == []
    assert Event.objects.count() == 1


def test_an_on_view_event_opens_in_the_first_units_area(room):
    room.units("3S1", area="S")
    room.units("1A1", "1A2")
    event = room.do("N", "D..3S1.1A1", LOC=NORTH, TYPE="DRUNK")["event"]
    assert (event["area"], event["precedence"], event["kind"]) == ("S", 8, "on_view")
    assert room.statuses("S") == {"3S1": "at_scene"}
    assert room.do("N", "D..1A2", LOC=NORTH, TYPE="HELP")["event"]["precedence"] == 0


def test_arriving_is_all_or_nothing_and_keeps_the_first_time(room):
    room.working("1A1")
    room.units("1A2")
    assert room.refused("N", "A.1A1.1A2") == "*1A2 IS NOT ASSIGNED"
    assert room.statuses()["1A1"] == "dispatched"
    first, again = (room.do("N", "A.1A1")["event"]["assignments"] for _ in range(2))
    assert first == again and first[0]["arrived_at"]


def test_an_assigned_unit_cannot_slip_off_its_event(room):
    event = room.working("1A1")
    for line in ("AV.1A1", "O.1A1", "LO.1A1", "L 1A1", "AD.1A1.931"):
        assert "CLEAR OR FREE IT FIRST" in room.refused("N", line)
    for line in ("CA", "DU", "IN"):
        assert "HAS UNITS" in room.refused("N", line, event)


def test_freeing_the_only_unit_makes_the_event_wait_and_tells_its_dispatcher(room):
    room.working("1A1")
    event = room.do("S", "F.1A1")["event"]
    assert (event["state"], event["alert"]) == ("waiting", "1A1 FREED BY S")
    assert room.statuses() == {"1A1": "available"}


def test_last_unit_cannot_clear_as_backup_when_nobody_gave_a_disposition(room):
    room.working("1A1", "1A2")
    room.do("N", "C.1A1.X")
    assert "NOBODY GAVE A MIR CODE" in room.refused("N", "C.1A2.X")


def test_the_last_unit_to_give_a_code_is_primary_and_the_event_gets_one_case(room):
    room.working("1A1", "1A2", "1A3")
    case = room.do("N", "C.1A1.051C")["event"]["case_number"]
    room.do("N", "C.1A2.052A")
    event = room.do("S", "C.1A3.X")["event"]
    assert (event["closed_as"], event["mir"], event["units"]) == ("cleared", "052", [])
    assert case.endswith("-000001") and event["case_number"] == case
    assert Event.objects.get().primary_unit == "1A2"
    assert set(room.statuses().values()) == {"available"}


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("050C", "HEADING: USE 051 052"),
        ("055C", "NO MIR CODE 055"),
        ("051D", "NO DISPOSITION D"),
        ("051", "INVALID"),
        ("051X", "X ALONE"),
        ("", "NEEDS A MIR CODE"),
    ],
)
def test_a_clear_needs_a_usable_code(room, code, cause):
    room.working("1A1")
    assert cause in room.refused("N", f"C.1A1.{code}")


def test_an_unverified_event_needs_a_beat_to_close_and_the_refusal_uses_no_case_number(room):
    room.working("1A1", LOC="THE JETTY")
    assert "NEEDS A BEAT" in room.refused("N", "C.1A1.330C")
    event = room.do("N", "C.1A1.330C.2")["event"]
    assert (event["beat"], event["case_number"][3:]) == ("02", "000001")


def test_the_sequence_skips_a_recorded_case_number_and_sharers_are_named(room):
    first = room.working("1A1")
    year = first["number"][:2]
    room.working("1A2")
    room.working("1A3")
    assert room.do("N", f"M.1A1.{year}00001")["message"] == f"1A1 ASSIGNED OCA {year}-000001"
    assert room.do("N", "M.1A2")["message"] == f"1A2 ASSIGNED OCA {year}-000002"
    assert room.do("N", "M.1A2")["message"] == f"1A2 ASSIGNED OCA {year}-000002"
    assert "ALREADY HAS" in room.refused("N", f"M.1A2.{year}00009")
    assert first["number"] in room.do("N", f"M.1A3.{year}-000001")["message"]


def test_downtime_needs_a_place_except_for_breaks_and_clears_with_no_code(room):
    room.units("1A1")
    assert "NEEDS A PLACE" in room.refused("N", "AD.1A1.912")
    assert "HEADING" in room.refused("N", "AD.1A1.910.HALL")
    event = room.do("N", "AD.1A1.912.Dept. 4.", TYPE="ANOTHER FORM")["event"]
    assert (event["form"]["LOC"], event["precedence"]) == ("Dept. 4.", 9)
    assert room.statuses() == {"1A1": "out"}
    assert room.do("N", "C.1A1")["event"]["mir"] == "912"


def test_a_freed_meal_break_does_not_wait_for_another_unit(room):
    room.units("1A1")
    room.do("N", "AD.1A1.931")
    assert room.do("N", "F.1A1")["event"]["closed_as"] == "cancelled"


def test_a_traffic_stop_takes_backup_and_needs_a_code_but_no_beat(room):
    room.units("1A1", "1A2")
    stop = room.do("N", "AD.1A1.990.BY THE JETTY")["event"]
    room.do("N", "D..1A2", stop)
    room.do("N", "C.1A2.X")
    room.refused("N", "C.1A1")
    assert room.do("N", "C.1A1.460H")["event"]["state"] == "closed"


def test_a_units_record_keeps_the_comment_and_marks_an_unknown_serial(room):
    assert "NOT ON FILE: 2222" in room.do("N", "LR.1A1.N.701.2222..Rider. Off at 3")["message"]
    record = "\n".join(room.do("N", "DR.1A1")["lines"])
    assert "701, 2222 (NOT ON FILE)" in record and "Rider. Off at 3" in record


def test_a_call_sign_is_on_once_and_can_return_after_log_off(room):
    room.units("1A1")
    assert "ALREADY" in room.refused("S", "LR.1A1.S.1")
    assert "TELEPHONE" in room.refused("N", "LR.1A2.P1.1")
    assert "NAME OF AN AREA" in room.refused("N", "LR.S.N.1")
    room.do("N", "L 1A1")
    room.units("1A1", area="S")
    assert (room.statuses("N"), room.statuses("S")) == ({}, {"1A1": "available"})


def test_a_unit_that_is_out_of_service_can_still_come_upon_something(room):
    room.units("1A1")
    room.do("N", "O.1A1")
    assert room.do("N", f"OV.1A1.ROBB.{NORTH}")["event"]["units"] == ["1A1"]
    assert "IS ASSIGNED TO 0001" in room.refused("N", f"OV.1A1.ROBB.{NORTH}")


def test_a_break_retyped_as_a_crime_needs_a_place_and_a_code_though_the_type_is_a_number(room):
    EventType.objects.create(code="10851", name="Vehicle theft")
    room.units("1A1")
    meal = room.do("N", "AD.1A1.931")["event"]
    assert "LOC IS REQUIRED" in room.refused("N", "UP", meal, TYPE="10851")
    assert room.do("N", "UP", meal, TYPE="10851", LOC=NORTH)["event"]["precedence"] == 8
    assert "NEEDS A MIR CODE" in room.refused("N", "C.1A1")


def test_a_traffic_stop_that_turns_into_a_shooting_shows_at_every_radio_position(room):
    room.units("1A1")
    stop = room.do("N", f"AD.1A1.990.{NORTH}")["event"]
    assert "STAYS AT PRECEDENCE 9" in room.refused("N", "UP.1", stop)
    event = room.do("N", "UP", stop, TYPE="SHOTS")["event"]
    assert (event["kind"], event["precedence"]) == ("on_view", 0)
    assert room.summary("S") == [stop["number"]]


def test_a_telephone_call_is_routed_and_dispatched_in_one_step_at_its_own_urgency(room):
    room.units("1A1")
    event = room.do("N", "RD.1A1", LOC=SOUTH, TYPE="PROWL", PHN="555-0100")["event"]
    assert (event["kind"], event["precedence"], event["area"]) == ("call", 2, "N")
    assert room.statuses() == {"1A1": "dispatched"}
    assert room.refused("N", "RD.1A1", LOC=SOUTH, TYPE="PROWL") == "*DISP: NONE ERR: 1A1"
    assert room.summary("N") == [event["number"]]


def test_each_unit_that_cannot_go_has_its_cause(room):
    busy = room.working("1A1")["number"][-4:]
    room.units("1A2", "1A3")
    room.do("N", "O.1A2")
    causes = [
        f"1A1 IS ON {busy} SUSP 110 KELP AVE",
        "1A2 IS OUT OF SERVICE",
        "9X9 IS NOT LOGGED ON",
    ]
    line = f"D.{room.call()['number']}.1A1.1A2.9X9"
    assert room.send("N", line).body["lines"] == causes
    assert room.do("N", f"{line}.1A3")["lines"] == causes
