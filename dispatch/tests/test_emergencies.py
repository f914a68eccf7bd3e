"""The room knows where each unit last was, and who is in trouble."""

from datetime import timedelta

import pytest
from django.utils import timezone

from agency.models import Alert, EventType, JournalEntry
from complaints.models import Counter, Event
from dispatch.emergencies.actions import follow_fixes
from dispatch.tests.replica import Replica
from dispatch.tests.room import FAR_NORTH, NORTH, SOUTH
from dispatch.tests.test_location import record_fix
from dispatch.units.queries import unit_named


def row(room, name="1A1"):
    return next(unit for unit in room.do("N", "US")["units"] if unit["id"] == name)


def places(room):
    return [(one["source"], one["text"]) for one in row(room)["last_known"]]


def helps():
    return [(e.place, e.state) for e in Event.objects.filter(type="HELP").order_by("pk")]


def test_a_stop_away_from_the_call_is_where_the_emergency_is(room):
    call = room.working("1A1")
    room.do("N", "A.1A1")
    room.do("N", f"TS.1A1.7ABC123.{SOUTH}")
    assert room.do("N", "EM.1A1")["message"] == "EMERGENCY SENT FOR 1A1, HELP EVENT 0002"
    assert places(room) == [("location", "950 TERN WAY"), ("event", "110 KELP AVE")]
    assert "950 TERN WAY (AS REPORTED, 0 S AGO)" in Alert.objects.get().text
    assert helps() == [("950 TERN WAY", "queued")]
    assert room.show(call)["form"]["LOC"] == NORTH


def test_a_units_own_location_is_kept_as_typed_and_ends_on_arriving_or_clearing(room):
    room.working("1A1")
    for ending in ("A.1A1", "C.1A1.282K"):
        assert "NOT ON THE MAP" in room.do("N", "UL.1A1.Behind the pier")["message"]
        assert row(room)["location"]["text"] == "Behind the pier"
        room.do("N", ending)
        assert row(room)["location"] is None


@pytest.mark.parametrize("status", ["E", "A"])
def test_a_unit_in_trouble_on_its_call_needs_no_second_event(room, status):
    room.working("1A1")
    room.do("N", f"{status}.1A1")
    room.do("N", "EM.1A1")
    assert helps() == [] and places(room)[0][1].endswith("110 KELP AVE")


def test_the_newest_place_comes_first_and_the_boards_follow_the_fix(room):
    room.units("1A1")
    board = Replica(room.users["S"])
    room.do("N", f"UL.1A1.{SOUTH}")
    record_fix(unit_named("1A1"), 33.6002, -118.1)
    room.do("N", "EM.1A1")
    assert [source for source, _ in places(room)] == ["fix", "location"]
    [(place, _)] = helps()
    assert place.endswith("KELP AVE") and places(room)[0][1] == f"NEAR {place}"
    unit = unit_named("1A1")
    unit.fix.lat, unit.fix.at = 33.6038, timezone.now() + timedelta(seconds=2)
    unit.fix.save()
    follow_fixes()
    board.assert_current()
    assert board.rows["unit"]["1A1"]["last_known"][0]["lat"] == 33.6038
    assert helps() == [(place, "queued")]


def test_acknowledging_only_silences(fire):
    fire.units("1A1")
    fire.do("N", "EM.1A1")
    fire.do("F", "EM.E1")
    fire.do("N", "AK.1A1")
    assert row(fire)["in_trouble"] and not row(fire)["emergency_at"]
    assert "1A1" not in str(fire.do("N", "REC", fire.call())["lines"])
    burning = fire.call("R", TYPE="FIRE S", DPT="F")
    assert "FOR E1 (IN TROUBLE)" in str(fire.do("F", "REC", burning)["lines"])
    assert [e.dept for e in Event.objects.filter(type="HELP").order_by("pk")] == ["P", "F", "P"]


@pytest.mark.parametrize("ending", ["EO.1A1", "LO.1A1"])
def test_help_follows_the_unit_and_is_cancelled_only_if_nobody_was_sent(room, ending):
    room.units("1A1", "1A2")
    room.do("N", "AD.1A1.931")
    room.do("N", "EM.1A1")
    assert helps() == [("UNKNOWN", "queued")]
    for line in (f"UL.1A1.{FAR_NORTH}", "EM.1A1", "AK.1A1", "C.1A1"):
        room.do("N", line)
    assert helps() == [("290 KELP AVE", "queued")]
    assert room.do("N", ending)["message"].endswith("0002 CANCELLED")
    number = Event.objects.get(type="HELP").pk
    steps = JournalEntry.objects.filter(subjects__contains=[f"event:{number}"])
    assert {"declare_emergency", "locate_unit", "acknowledge_emergency"} < {s.action for s in steps}

    room.units("1A3")
    for line in ("EM.1A3", "D.3.1A2"):
        room.do("N", line)
    assert room.do("N", "EO.1A3")["message"].endswith("HELP EVENT 0003 STAYS OPEN")


def test_nothing_about_the_help_event_refuses_the_alarm(room):
    room.units("1A1", "1A2")
    board = Replica(room.users["N"])
    EventType.objects.filter(pk="HELP").delete()
    assert "HELP EVENT" in room.do("N", "EM.1A1")["message"]
    Counter.objects.update(last=999_999)
    assert room.do("N", "EM.1A2")["message"] == "EMERGENCY SENT FOR 1A2"
    assert row(room, "1A2")["in_trouble"]
    board.assert_current()


def test_an_officer_in_no_unit_can_still_call_for_help(room):
    room.hire("walker", "42", "officer")
    for _ in range(2):
        assert room.do("walker", "EM")["message"].startswith("EMERGENCY SENT AS EVENT 0001")
    assert room.do("S", "ES")["events"][0]["precedence"] == 0
    assert "OFFICER 42" in Alert.objects.get().text


def test_the_last_known_place_follows_a_corrected_address(room):
    call = room.working("1A1")
    for line in ("A.1A1", "EM.1A1"):
        room.do("N", line)
    room.do("N", "UP", call, LOC=SOUTH)
    assert places(room) == [("event", "950 TERN WAY")]


def test_help_goes_to_a_stops_corrected_place(room):
    room.units("1A1")
    stop = room.do("N", f"TS.1A1.ABC123.{NORTH}")["event"]
    room.do("N", "UP", stop, LOC=SOUTH)
    room.do("N", "EM.1A1")
    assert helps() == [("950 TERN WAY", "queued")]
    room.do("N", "UP", stop, LOC=FAR_NORTH)
    assert helps() == [("290 KELP AVE", "queued")]


def test_only_arriving_puts_a_unit_back_at_its_call(room):
    room.working("1A1")
    for line in ("A.1A1", f"TS.1A1.ABC123.{SOUTH}", "I.1A1", "EM.1A1"):
        room.do("N", line)
    assert helps() == [("950 TERN WAY", "queued")]
    room.do("N", "A.1A1")
    assert places(room) == [("event", "110 KELP AVE")]
    assert helps() == [("110 KELP AVE", "queued")]


def test_a_unit_on_its_own_help_event_moves_it_on_every_board(room):
    room.units("1A1")
    board = Replica(room.users["S"])
    for line in ("EM.1A1", "D.1.1A1", f"TS.1A1.ABC123.{SOUTH}"):
        room.do("N", line)
    assert helps() == [("950 TERN WAY", "dispatched")]
    board.assert_current()
