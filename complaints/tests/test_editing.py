from datetime import timedelta

from django.utils import timezone

from agency.models import JournalEntry
from complaints.models import Event
from dispatch.tests.room import NORTH, SOUTH
from dispatch.timers.actions import newly_overdue


def test_edits_to_different_fields_merge(room):
    event = room.call()
    room.do("CD", "UP", event, version=event["version"], SUSP="TALL")
    form = room.do("N", "UP", event, version=event["version"], VEH="VAN")["event"]["form"]
    assert (form["SUSP"], form["VEH"]) == ("TALL", "VAN")


def test_edits_to_the_same_field_are_refused_showing_both_and_saving_nothing(room):
    event = room.call()
    room.do("CD", "UP", event, version=event["version"], SUSP="TALL")
    status, answer = room.send("N", "UP", event, version=event["version"], SUSP="SHORT", RE="NO")
    assert status == 409
    assert answer["conflicts"] == {"SUSP": {"yours": "SHORT", "theirs": "TALL"}}
    assert "TALL" in answer["message"] and "SHORT" in answer["message"]
    assert room.show(event)["remarks"] == []


def test_two_operators_who_typed_the_same_do_not_collide(room):
    event = room.call()
    room.do("CD", "UP", event, version=event["version"], WPN="KNIFE")
    assert room.do("N", "UP", event, version=event["version"], WPN="KNIFE")["saved"]


def test_a_stale_screen_cannot_undo_a_raised_precedence(room):
    event = room.call()
    room.do("CD", "UP.0", event)
    assert "PREC" in room.refused("N", "R.3.S", event, version=event["version"])


def test_a_remark_by_anyone_alerts_the_dispatcher_until_displayed(room):
    event = room.call()
    assert room.do("P2", "UP", event, RE="NOW RUNNING")["event"]["alert"] == "REMARK FROM P2"
    assert room.show(event, "S")["alert"] == "REMARK FROM P2"
    seen = room.show(event, "N")
    assert seen["alert"] == "" and seen["seen_at"]
    assert [(r["position"], r["author"], r["text"]) for r in seen["remarks"]] == [
        ("P2", "705", "NOW RUNNING")
    ]


def test_the_old_beat_never_follows_an_event_to_a_new_place(room):
    event = room.call()
    assert room.do("N", "UP", event, LOC=SOUTH)["event"]["beat"] == "03"
    assert room.do("N", "UP", event, LOC="THE JETTY")["event"]["beat"] == ""


def test_a_required_field_cannot_be_blanked(room):
    event = room.call()
    assert "LOC IS REQUIRED" in room.refused("N", "UP", event, LOC=" ")
    assert "TYPE IS REQUIRED" in room.refused("N", "UP", event, TYPE="")


def test_a_duplicate_hands_over_everything_and_replaces_nothing(room):
    stays = room.call("R.3.N", WPN="KNIFE", NAM="CALLER ONE")
    second = room.call("R.1.N", TYPE="ASLT*", WPN="BAT", VEH="VAN", PHN="555-0102", RE="TWO MORE")
    closed = room.do("N", f"DU.{stays['number'][-4:]}", second)["event"]
    assert (closed["closed_as"], closed["duplicate_of"]) == ("duplicate", stays["number"])
    stays = room.show(stays)
    assert (stays["precedence"], stays["form"]["TYPE"]) == (1, "SUSP*")
    assert (stays["form"]["WPN"], stays["form"]["VEH"]) == ("KNIFE / BAT", "VAN")
    assert (stays["form"]["NAM"], stays["form"]["PHN"]) == ("CALLER ONE", "")
    assert "555-0102" in stays["form"]["RE"] and "TWO MORE" in stays["form"]["RE"]


def test_an_event_cannot_duplicate_itself_or_a_closed_one(room):
    event, gone = room.call(), room.call()
    room.do("N", "CANC", gone)
    assert "ITSELF" in room.refused("N", f"DU.{event['number']}", event)
    assert "CLOSED" in room.refused("N", f"DUPL.{gone['number']}", event)


def test_a_writer_can_file_a_new_form_as_information(room):
    event = room.do("P1", "IN", LOC="CITY WIDE", TYPE="SVC P", RE="ASKED FOR HOURS")["event"]
    assert (event["closed_as"], event["area"]) == ("information", "P1")
    assert "NO EVENT IS DISPLAYED" in room.refused("P1", "IN")


def test_a_closed_event_takes_no_edit_until_it_is_reopened(room):
    event = room.call()
    room.do("N", "CA", event)
    assert "CLOSED" in room.refused("N", "UP", event, RE="LATE")
    assert "BELONGS TO AREA N" in room.refused("S", f"RO.{event['number']}")
    assert room.do("CD", f"RO.{event['number']}")["event"]["state"] == "waiting"
    room.do("N", "UP", event, RE="LATE")


def test_a_second_call_closed_from_its_new_form_hands_over_its_types_precedence(room):
    first = room.call("R.3.N")
    room.do("P2", f"DU.{first['number']}", LOC=NORTH, TYPE="SHOTS")
    assert room.show(first)["precedence"] == 0


def test_no_later_news_hides_an_unread_change_of_address(room):
    event, second = room.working("1A1"), room.call("R.3.S")
    room.do("CD", "UP", event, LOC=SOUTH)
    room.do("P1", "UP", event, RE="STILL THERE")
    room.do("S", f"DU.{event['number']}", second)
    room.do("S", "F.1A1")
    assert room.show(event)["alert"] == "LOCATION CHANGED BY CD; 1A1 FREED BY S"
    assert room.show(event, "N")["alert"] == ""


def test_a_reopened_call_sounds_if_critical_and_its_timer_starts_again(room):
    event = room.call("R.0.N")
    room.do("N", "CA", event)
    Event.objects.update(routed_at=timezone.now() - timedelta(days=1))
    room.do("CD", f"RO.{event['number']}")
    assert "PRECEDENCE 0: 0001" in JournalEntry.objects.latest("seq").body
    assert not newly_overdue(timezone.now())
