"""A number names one thing."""

from datetime import timedelta

from django.utils import timezone

from complaints.models import Counter, Event


def closed(room, days=0):
    event = room.call()
    room.do("N", "CA", event)
    then = timezone.now() - timedelta(days=days)
    Event.objects.filter(pk=event["number"]).update(routed_at=then, closed_at=then)
    return event["number"]


def test_four_digits_name_the_open_event_else_the_latest_of_the_past_week(room):
    old = closed(room, days=8)
    assert "NONE IN THE PAST 7 DAYS" in room.refused("N", "EN.0001")
    for last, days in ((10_000, 3), (20_000, 0)):
        Counter.objects.update(last=last)
        recent = closed(room, days)
        assert room.do("N", "EN.0001")["event"]["number"] == recent
    message = room.do("N", f"EN.{old[:2]}-1")["message"]
    assert message.startswith(f"EVENT {old} IS OLD, FROM 2")
    assert message.endswith(f"0001 NOW MEANS EVENT {recent}")
    Counter.objects.update(last=30_000)
    assert room.call()["number"] == room.do("N", "EN.1")["event"]["number"]


def test_a_case_number_is_never_taken_for_an_event_number(room):
    first, second = room.call(), room.working("1A1")
    case = room.do("N", "M.1A1")["event"]["case_number"]
    assert case == first["number"]
    told = room.do("N", f"EN.{case}")["message"]
    assert told == f"EVENT 0001; CASE {case} IS ANOTHER CALL, EVENT {second['number']}"
    assert room.do("P1", f"CN.{case}")["event"]["number"] == second["number"]
    third = room.working("1A2")
    room.do("N", f"M.1A2.{case}")
    shared = room.do("N", f"CN.{case}")
    assert shared["event"] is None
    assert [event["number"] for event in shared["events"]] == [second["number"], third["number"]]
    assert room.refused("N", f"CN.{case[:2]}-9").startswith("*NO CASE")
