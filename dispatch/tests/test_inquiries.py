import threading
from datetime import timedelta

import pytest
from django.utils import timezone

from addressing.lists.queries import reads
from agency.models import Alert, JournalEntry
from cadweb import environment
from cadweb.errors import SetupError
from dispatch.inquiries import forwarding
from dispatch.inquiries.local import is_named
from dispatch.live import watchdog
from dispatch.models import Inquiry, Message
from dispatch.tests.room import NORTH, Room, load
from dispatch.tests.switch import Switch

LISTS = """kind,number,street,name,reference,born,charge
warrant,110,KELP AVE,"SUBJECT, ONE",W-1,1980-03-04,Burglary
gun,110,KELP AVE,"OWNER, TWO",SN-77,,
"""


@pytest.fixture
def switch(settings):
    with Switch() as server:
        settings.SWITCH_URL, settings.SWITCH_TOKEN = server.url, "secret"
        yield server
    settle()


@pytest.fixture
def wired(transactional_db, switch):
    """A room whose commits are real, so that the connector's threads see them."""
    return Room()


def settle():
    for thread in threading.enumerate():
        if thread.name == "switch":
            thread.join(20)


def mail(to):
    """What has come since the last look."""
    found = list(Message.objects.filter(recipient=to, read_at=None))
    Message.objects.filter(recipient=to).update(read_at=timezone.now())
    return found


def answer(room, line, who="N"):
    room.do(who, line)
    settle()
    [message] = mail(who)
    return message


def in_a_car(room, name="1A1", area="N", **more):
    room.hire(name, f"8{name}", "officer", **more)
    room.units(name, area=area)


def time_runs_out():
    Inquiry.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    watchdog.tick()


def test_a_warrant_is_a_hit_that_alerts_the_supervisor_and_is_journalled_as_read(room):
    load("lists", LISTS)
    message = answer(room, "qn.subject.one.3/4/1980")
    assert message.text.startswith("HIT: NAME SUBJECT, ONE BORN 1980-03-04")
    assert "CHARGE Burglary" in message.text and "STATE: NOT CHECKED" in message.text
    assert message.urgent and message.police_only and Alert.objects.get().police_only
    assert reads(user="N").count() == 1
    assert not JournalEntry.objects.filter(message__contains="SUBJECT").exists()
    assert "CONFIRM IDENTITY" in answer(room, "QN.SUBJECT.O").text
    assert "NOT A THEFT REPORT: SN-77" in answer(room, "QG.sn 77.ACME").text


def test_a_namesake_or_a_gun_owner_is_shown_but_is_no_hit(room):
    load("lists", LISTS)
    for line, shown in (("QN.SUBJECT.ONE.19810304", "OTHER BIRTH"), ("QN.OWNER.TWO", "SN-77")):
        message = answer(room, line)
        assert message.text.startswith("STATE NOT CHECKED: NAME") and shown in message.text
    assert not Alert.objects.exists()


@pytest.mark.parametrize(
    ("listed", "last", "first", "same"),
    [
        ("ONE A SUBJECT JR", "SUBJECT", "ONE", True),
        ("DE LA SUBJECT, ONE", "DELASUBJECT", "ONE", True),
        ("OTHER-SUBJECT, ONE", "SUBJECT", "ONE", True),
        ("SUBJECT, O", "SUBJECT", "ONE", True),
        ("SUBJECT", "SUBJECT", "ONE", True),
        ("SUBJECT, TWO O", "SUBJECT", "ONE", False),
        ("SUBJECTS, ONE", "SUBJECT", "ONE", False),
        ("ONE, SUBJECT", "SUBJECT", "ONE", False),
    ],
)
def test_a_name_is_found_however_the_list_spells_it(listed, last, first, same):
    assert is_named(listed, last, first) == same


def test_writers_and_fire_staff_run_no_checks_and_a_slip_is_refused(room):
    load("areas", "area,kind,dept\nF,radio,F")
    room.hire("F", "706", "dispatcher", dept="F")
    room.do("F", "LT.706.F")
    for who in ("P1", "F"):
        for line in ("QN.A.B", "QV.ABC", "QG.1", "QA.1", "TS.1A1.ABC.HERE", "HL", "HL.V.A.WHY"):
            room.refused(who, line, status=403)
    assert "BIRTH DATE 02/30/1980" in room.refused("N", "QN.A.B.02/30/1980")
    assert "FIRST NAME MISSING" in room.refused("N", "QN.A")
    assert not Inquiry.objects.exists()


def test_an_idle_unit_goes_on_a_stop_and_its_hit_reaches_its_dispatcher_once(room):
    in_a_car(room)
    room.do("S", "HL.V.1abc-123.Getaway car. Armed")
    assert "NEEDS A PLACE" in room.refused("1A1", "TS.1A1.1ABC123")
    for _ in range(2):
        event = room.do("1A1", f"TS.1A1.1ABC 123/NV.{NORTH}", id="once")["event"]
    assert (event["form"]["TYPE"], event["form"]["VEH"]) == ("990", "1ABC123/NV")
    for to in ("1A1", "N"):
        [message] = mail(to)
        assert message.text.startswith("HIT: PLATE 1ABC123 NV FOR 1A1") and "Armed" in message.text
    assert not answer(room, "QA.1ABC123").urgent
    room.do("N", "HX.V.1ABC123")
    assert not answer(room, "QV.1ABC123").urgent


def test_a_unit_on_an_event_stays_on_it_through_a_stop_and_stops_for_no_other_unit(room):
    room.hire("1A1", "81A1", "officer")
    call = room.working("1A1", "1A2")
    room.refused("1A1", "TS.1A2.ABC.HERE", status=403)
    room.do("1A1", "TS.1A1.ABC.KELP & DUNE")
    event = room.show(call)
    assert event["units"] == ["1A1", "1A2"] and event["alert"] == "CAR STOP BY 1A1"
    assert "1A1 CAR STOP, PLATE ABC AT KELP & DUNE" in event["form"]["RE"]
    assert len(mail("1A1")) == 1 and not mail("N")


def test_only_a_sound_answer_from_the_switch_reads_as_no_hit(wired, switch, monkeypatch):
    monkeypatch.setenv("http_proxy", switch.url)
    assert answer(wired, "QV.CLEAN.NV").text.startswith("NO HIT: PLATE CLEAN NV")
    [(path, token, question)] = switch.asked
    assert (path, token) == ("/check?agency=1", "Bearer secret")
    assert question["terms"] == {"plate": "CLEAN", "state": "NV"}
    faults = "ERROR MOVED GARBAGE EMPTY LIST NULL ZERO NOID OTHER HUGE HANGUP"
    for cue in faults.split():
        message = answer(wired, f"QV.{cue}")
        assert message.text.startswith("NO ANSWER FROM THE STATE"), cue
    assert len(switch.asked) == 1 + len(faults.split()) and not Alert.objects.exists()
    hit = answer(wired, "QV.STOLEN")
    assert hit.urgent and hit.text.endswith("STATE: HIT\n  STOLEN VEHICLE \n  ARMED")
    assert Alert.objects.count() == 1

    wired.do("N", "HL.V.CLEAN.Wanted here")
    wired.do("N", "QV.CLEAN")
    settle()
    assert [(m.text[:4], m.urgent) for m in mail("N")] == [("HIT:", True), ("HIT:", False)]


def test_a_switch_that_is_down_is_no_answer(wired, switch):
    switch.shutdown()
    switch.server_close()
    assert "NO ANSWER, THE SWITCH COULD NOT BE REACHED" in answer(wired, "QA.1").text


def test_silence_ends_in_no_answer_and_a_late_hit_still_arrives(
    wired, switch, settings, monkeypatch
):
    in_a_car(wired)
    wired.do("1A1", "QV.SLOW")
    watchdog.tick()
    assert not mail("1A1")
    time_runs_out()
    watchdog.tick()
    [silence] = mail("1A1")
    assert silence.text.startswith("NO ANSWER")
    wired.do("N", "LO.1A1")
    switch.release.set()
    settle()
    [late] = mail("N")
    assert late.urgent and "HIT (LATE ANSWER)" in late.text and Alert.objects.count() == 1

    switch.release.clear()
    settings.SWITCH_TIMEOUT = 0.3
    monkeypatch.setattr(forwarding, "LATE_SECONDS", 0)
    assert answer(wired, "QV.DRIP").text.startswith("NO ANSWER")


def test_an_inquiry_whose_process_died_before_asking_ends_in_no_answer(room, switch):
    # This test's transaction never commits, so the question is never sent.
    room.do("N", "QV.STOLEN")
    time_runs_out()
    assert mail("N")[0].text.startswith("NO ANSWER") and not switch.asked


@pytest.mark.parametrize(
    "url",
    ["http://switch.invalid/", "file:///x", "https://a:b@localhost", "https://", "https://h:x"],
)
def test_the_switch_is_reached_under_tls_or_on_this_host(url, monkeypatch):
    monkeypatch.setenv("CADWEB_SWITCH_URL", url)
    with pytest.raises(SetupError, match="CADWEB_SWITCH_URL"):
        environment.switch_url()
