"""A scheduled call is no event until its time, and then becomes one exactly once."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, time, timedelta
from itertools import islice
from threading import Barrier
from zoneinfo import ZoneInfo

import pytest
from django.db import connection
from django.utils import timezone

from agency.actors import Actor
from agency.alerts.actions import open_alerts
from agency.errors import Refusal
from agency.models import EventType
from complaints.form import Edit
from complaints.models import Event
from dispatch.language import Key, split
from dispatch.live import watchdog
from dispatch.scheduled.actions import Weekly, schedule_call
from dispatch.scheduled.models import ScheduledCall
from dispatch.scheduled.opening import open_due_calls, open_scheduled
from dispatch.scheduled.times import next_moment, repeats
from dispatch.tests.room import NORTH, SOUTH, Room

ZONE = ZoneInfo("America/Los_Angeles")


def at(text):
    return datetime.fromisoformat(text).astimezone(ZoneInfo("UTC"))


def read(typed, now):
    verb, text = split(f"SC.{typed}", Key.SEND)
    return next_moment(verb.parse(text, Key.SEND).when, at(now), ZONE)


def schedule(room, line="SC.+30", **form):
    room.do("P1", line, **{"LOC": NORTH, "TYPE": "SUSP"} | form)
    return ScheduledCall.objects.latest("id")


def come_due():
    ScheduledCall.objects.update(due_at=timezone.now())


@pytest.mark.parametrize(
    ("typed", "now", "due"),
    [
        ("8:00", "2026-12-20 07:59-08:00", "2026-12-20 08:00-08:00"),
        ("0800", "2026-12-20 08:00-08:00", "2026-12-21 08:00-08:00"),
        ("1/2 08:00", "2026-12-31 23:00-08:00", "2027-01-02 08:00-08:00"),
        ("12/19/27 08:00", "2026-12-20 07:00-08:00", "2027-12-19 08:00-08:00"),
        ("02:30", "2026-03-08 01:00-08:00", "2026-03-08 03:30-07:00"),
        ("01:30", "2026-11-01 00:00-07:00", "2026-11-01 01:30-07:00"),
        ("01:30", "2026-11-01 01:10-08:00", "2026-11-01 01:30-08:00"),
        ("+30", "2026-11-01 01:45-07:00", "2026-11-01 01:15-08:00"),
    ],
)
def test_a_time_means_its_next_coming_on_the_agencys_clock(typed, now, due):
    assert read(typed, now) == at(due)


@pytest.mark.parametrize(
    "typed", ["24:00", "800", "+0", "2/30 08:00", "0/0 08:00", "12/19 08:00", "1/1/2026 08:00"]
)
def test_a_time_that_is_wrong_or_past_is_refused(typed):
    with pytest.raises(Refusal):
        read(typed, "2026-12-20 07:00-08:00")


def test_a_daily_call_comes_once_a_day_while_the_clocks_change():
    def three(clock, after):
        moments = islice(repeats(clock, range(7), at(after), None, ZONE), 3)
        return [f"{moment.astimezone(ZONE):%d %H:%M}" for moment in moments]

    assert three(time(1, 30), "2026-10-31 00:00-07:00") == ["31 01:30", "01 01:30", "02 01:30"]
    assert three(time(2, 30), "2026-03-07 00:00-08:00") == ["07 02:30", "08 03:30", "09 02:30"]


def test_a_call_waits_for_its_time_and_a_canceled_one_never_comes(room):
    answer = room.do("P1", "SC.+30.1", LOC=NORTH, TYPE="SUSP*", RE="GATE CODE 12", NAM="A CALLER")
    assert (answer["show"], answer["saved"], answer["event"]) == ("form", True, None)
    room.do("P2", f"SX.{schedule(room, LOC=SOUTH).pk}")
    watchdog.tick()
    [line] = room.do("N", "SC")["lines"]
    assert "110 KELP AVE" in line and not Event.objects.exists()
    come_due()
    watchdog.tick()
    watchdog.tick()
    [event] = Event.objects.all()
    assert (event.area_id, event.state, event.precedence, event.hazard) == ("N", "queued", 1, True)
    assert (event.nam, event.taken_by) == ("A CALLER", "704")
    assert event.remarks.get().text.endswith("BY 704; GATE CODE 12")
    assert room.do("N", "SC")["lines"] == [] and not open_alerts()


def test_what_could_not_be_routed_is_not_scheduled(room):
    assert "LOC IS REQUIRED" in room.refused("P1", "SC.+5", TYPE="SUSP")
    assert "NO AREA" in room.refused("P1", "SC.+5", LOC="THE JETTY", TYPE="SUSP")
    assert "EVENT ALREADY" in room.refused("P1", "SC.+5", room.call())
    assert schedule(room, "SC.+5.S", LOC="THE JETTY").area == "S"


def test_a_retired_type_or_a_lost_address_does_not_drop_the_call(fire):
    call = schedule(fire, DPT="C")
    EventType.objects.filter(code="SUSP").update(retired=True)
    ScheduledCall.objects.update(form=call.form | {"LOC": "110 RENAMED"})
    come_due()
    open_due_calls()
    police, twin = Event.objects.order_by("number")
    assert (police.area_id, twin.area.dept) == ("N", "F")
    for told in (police.remarks.get().text, open_alerts().get().text):
        assert "WAS 110 KELP AVE AND NO LONGER VERIFIES" in told and "NO LONGER IN USE" in told


def test_a_repeating_call_that_was_missed_many_times_makes_one_event(room):
    local = timezone.now().astimezone(ZONE) + timedelta(hours=12)
    daily = Weekly(time(local.hour), range(7), local.date())
    edit = Edit.of({"LOC": NORTH, "TYPE": "SUSP"})
    due = schedule_call(actor=room.actor("P1"), edit=edit, when=daily).subject.due_at
    ScheduledCall.objects.update(due_at=due.astimezone(ZONE) - timedelta(days=9))
    open_due_calls()
    open_due_calls()
    assert "STANDS FOR 9 TIMES" in Event.objects.get().remarks.get().text
    assert ScheduledCall.objects.get(ended_at=None).due_at == due


def test_a_call_that_cannot_open_alerts_the_supervisor_and_holds_up_no_other(room):
    broken, _ = schedule(room), schedule(room, LOC=SOUTH)
    ScheduledCall.objects.filter(pk=broken.pk).update(form={"LOC": NORTH, "DPT": "Z"})
    come_due()
    for _ in range(2):
        with pytest.raises(Refusal):
            open_due_calls()
    assert Event.objects.get().area_id == "S" and "DID NOT OPEN" in open_alerts().get().text
    room.do("CD", f"SX.{broken.pk}")
    assert not open_alerts()


def test_processes_that_find_the_same_call_due_open_it_once(transactional_db):
    call, together = schedule(Room()), Barrier(3)

    def open_it(_):
        timer, edit = Actor.system("timer"), Edit.of(call.form)
        together.wait(10)
        try:
            return open_scheduled(actor=timer, key=call.pk, due_at=call.due_at, edit=edit).subject
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as pool:
        assert [event for event in pool.map(open_it, range(3)) if event] == [Event.objects.get()]
